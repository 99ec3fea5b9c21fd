#include "engine/value_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <charconv>
#include <cmath>

#include "engine/aggregate/exact_sum.hpp"
#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

template <class Number>
Number read_whole_number(std::string_view text) {
  Number value = 0;
  const char* const last = std::to_address(text.end());
  const auto [end, error] = std::from_chars(std::to_address(text.begin()), last, value);
  if (error != std::errc{} || end != last) refuse("{} is not a number", quote(text));
  return value;
}

}  // namespace

std::string cell_text(ValueCell cell, ValueKind kind) {
  if (kind == ValueKind::real) return fmt::format("{}", real_of(cell.front()));
  return cell.size() == 1 ? std::to_string(cell.front()) : fmt::format("{}", fmt::join(cell, " "));
}

Integers read_cell(std::string_view text, ValueKind kind) {
  if (kind == ValueKind::real) return {real_key(read_whole_number<double>(text))};
  if (kind == ValueKind::integer) return {read_whole_number<std::int64_t>(text)};
  Integers numbers;
  if (text.empty()) return numbers;
  for (const std::string_view number : split(text, ' '))
    numbers.push_back(read_whole_number<std::int64_t>(number));
  return numbers;
}

std::string sum_text(const BigInt& sum, ValueKind kind) {
  if (kind != ValueKind::real) return sum.get_str();
  const double value = real_of_units(sum);
  if (!std::isfinite(value)) fail("a sum of reals is beyond 1e308; scale its terms down");
  return fmt::format("{}", value);
}

WitnessLabel label_of(const Witness& witness, const Job& job) {
  const std::string_view text = witness.object;
  // The position of a user's object is its line, so its text starts with its rank.
  if (const std::size_t tab = text.find('\t');
      job.settings.contains("objects") && tab != std::string_view::npos)
    return {.rank = std::string(text.starts_with('-') ? "" : text.substr(0, tab)),
            .object = text.substr(tab + 1)};
  const bool has_rank = job.ranked || (job.finds_classes() && !job.settings.contains("unranked"));
  return {.rank = has_rank ? witness.position.get_str() : "", .object = text};
}

std::vector<ValueKind> witness_kinds(const Job& job) {
  std::vector<ValueKind> kinds;
  for (const std::string& column : job.witness_columns()) kinds.push_back(job.kind_of(column));
  return kinds;
}

std::vector<ValueCell> cells_of(const Witness& witness, std::span<const ValueKind> kinds) {
  std::vector<ValueCell> cells;
  ValueCell rest = witness.with;
  for (const ValueKind kind : kinds) {
    const std::size_t start = kind == ValueKind::array ? 1 : 0;
    cells.push_back(rest.subspan(start, kind == ValueKind::array ? rest.front() : 1));
    rest = rest.subspan(start + cells.back().size());
  }
  return cells;
}

std::vector<Integers> group_of(const Witness& witness, std::span<const ValueKind> kinds) {
  std::vector<Integers> group;
  for (const ValueCell cell : cells_of(witness, kinds))
    group.emplace_back(cell.begin(), cell.end());
  return group;
}

}  // namespace rankwise::detail
