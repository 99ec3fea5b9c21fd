#include "drivers/cli/output/table_json.hpp"

#include <fmt/format.h>

#include "drivers/cli/output/inferences.hpp"
#include "drivers/cli/output/json.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

std::string compact_json(const Json& tree) {
  return tree.dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::string integer_json_text(std::string_view digits) {
  constexpr std::size_t kSafeDigits = 15;
  if (digits == "-") return "null";
  return digits.size() <= kSafeDigits ? std::string(digits)
                                      : compact_json(integer_json(BigInt(std::string(digits))));
}

std::string cell_json_text(std::string_view cell, char kind) {
  if (kind == TextTable::kText) return compact_json(cell);
  if (kind == TextTable::kReal) return std::string(cell);
  if (kind != TextTable::kArray) return integer_json_text(cell);
  if (cell.empty()) return "[]";
  std::vector<std::string> numbers;
  for (const std::string_view number : split(cell, ' '))
    numbers.push_back(integer_json_text(number));
  return '[' + join(numbers, ", ") + ']';
}

const char* json_type_of(char kind) {
  switch (kind) {
    case TextTable::kText: return "text";
    case TextTable::kReal: return "real";
    case TextTable::kArray: return "array";
    default: return "integer";
  }
}

}  // namespace

std::string json_opening(const Job& job) {
  Json head = {
      {"format", "rankwise-tables"}, {"format_version", 1},          {"command", job.command},
      {"family", job.family},        {"parameters", job.parameters}, {"within", job.within},
      {"where", job.where}};
  std::string text = "{\n";
  for (const auto& item : head.items())
    text += fmt::format("  \"{}\": {},\n", item.key(), compact_json(item.value()));
  return text + "  \"tables\": [";
}

std::string json_table_opening(const TextTable& table, bool is_first) {
  Json names = Json::array();
  Json types = Json::array();
  for (const std::string_view name : split(table.header, '\t')) names.push_back(name);
  for (const char kind : table.kinds) types.push_back(json_type_of(kind));
  return fmt::format("{}\n    {{\"columns\": {}, \"types\": {}, \"rows\": [\n", is_first ? "" : ",",
                     compact_json(names), compact_json(types));
}

std::string json_row(const TextTable& table, std::string_view row, bool is_first) {
  const std::vector<std::string_view> cells = table.cells(row);
  // The comma leads, so that a row is a whole line before the next is known.
  std::string text = is_first ? "      [" : "    , [";
  for (std::size_t i = 0; i < cells.size(); ++i)
    (text += i == 0 ? "" : ", ") += cell_json_text(cells[i], table.kinds[i]);
  return text + "]\n";
}

std::string json_closing(bool is_complete, std::string_view summary) {
  return fmt::format("\n  ],\n  \"summary\": {},\n  \"complete\": {}\n}}\n",
                     summary.empty() ? "{}" : summary, is_complete);
}

std::string json_summary(const Result& result) {
  const Job& job = result.job;
  const Tally& tally = result.tally;
  Json tree = Json::object();
  if (job.command != "count" && !job.finds_classes() && !tally.skipped_uncounted)
    tree["visited"] = integer_json(tally.visited);
  if (!job.keeps_top()) tree["matched"] = integer_json(tally.matched);
  if (job.search && job.search->has_objective() && !job.keeps_top() && job.search->groups.empty())
    tree["attained"] = integer_json(tally.findings.count);
  for (const auto& [of, estimate] : inferences(result)) {
    tree["estimates"][of] = {
        {"value", estimate.value}, {"low", estimate.low}, {"high", estimate.high}};
  }
  return compact_json(tree);
}

}  // namespace rankwise::detail
