#include "drivers/cli/output/inferences.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include <array>
#include <cctype>
#include <utility>
#include "engine/expression/program.hpp"
#include "kernels/base/words.hpp"
#include "kernels/families/catalog.hpp"
#include "kernels/families/first_families.hpp"

namespace rankwise::detail {

namespace {

// The names that an expression may read as statistics.
std::vector<std::string> plain_names_in(std::string_view text) {
  constexpr std::array<std::string_view, 7> kKeywords = {"and",  "or",  "not", "if",
                                                         "else", "for", "in"};
  const auto is_in_name = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; };
  std::vector<std::string> names;
  std::vector<std::string> loop_variables;
  for (std::string_view before; !text.empty();) {
    const std::size_t size = std::ranges::find_if_not(text, is_in_name) - text.begin();
    const std::string_view word = text.substr(0, size);
    text = trim(text.substr(std::max<std::size_t>(size, 1)));
    if (word.empty() || std::isdigit(static_cast<unsigned char>(word.front())) != 0) continue;
    if (std::exchange(before, word) == "for") loop_variables.emplace_back(word);
    if (word != "x" && std::ranges::count(kKeywords, word) == 0 && !text.starts_with('['))
      names.emplace_back(word);
    if (text.starts_with('(') && !names.empty() && names.back() == word) names.pop_back();
  }
  std::erase_if(names, [&](const auto& name) { return std::ranges::count(loop_variables, name); });
  return names;
}

std::optional<std::vector<FamilyType>>& programs_catalog() {
  static std::optional<std::vector<FamilyType>> catalog;
  return catalog;
}

// The job's family as this program knows it, and else one of which nothing is known.
Family family_of(const Result& result) {
  const Job& job = result.job;
  std::vector<FamilyType> types = programs_catalog().value_or(built_in_families());
  if (!job.plugins.empty()) {
    std::erase_if(types, [](const FamilyType& type) {
      return type.built_in.value_or(kFirstFamilies) >= kFirstFamilies;
    });
  }
  const auto saved_input = [&](const Parameter& parameter, const std::string& typed) {
    const auto found = result.inputs.find(parameter.name);
    return Input{typed, found == result.inputs.end() ? typed : found->second};
  };
  try {
    const FamilyType& type = find_named(types, job.family, "family");
    return type.at(Arguments::parse(type.parameters, job.parameters, saved_input));
  } catch (const Error&) {
    Family unknown;
    unknown.length = {0, INT32_MAX};
    unknown.numbers = {INT32_MIN, INT32_MAX};
    unknown.orders.emplace_back();
    unknown.forms.emplace_back();
    return unknown;
  }
}

// A result holds no bounds, so they are worked out again from its job. A plugin's code is not at
// hand, and may have taken any name, so in its jobs every statistic counts as unbounded.
Bounds proven_bounds(const Result& result, const std::string& expression) try {
  Family family = family_of(result);
  if (!result.job.plugins.empty() || !family.built_in) {
    for (Statistic& statistic : family.statistics) statistic.bounds = Bounds::any();
    const auto parameter_name = [](const auto& argument) { return argument.parameter.name; };
    for (const std::string& name : plain_names_in(expression)) {
      if (std::ranges::count(family.arguments.all(), name, parameter_name) == 0 &&
          std::ranges::count(family.statistics, name, &Statistic::name) == 0)
        family.statistics.push_back({.name = name, .definition = {}, .bounds = Bounds::any()});
    }
  }
  Program program(family);
  return program.bounds(program.add(expression));
} catch (const Error&) {
  return Bounds::any();
}

// A missing bound is put as far beyond the samples as they spread, but not across 0. Samples
// that are all 0 or 1 are taken for a condition.
Bounds assumed_bounds(Bounds proven, const Histogram& table, std::size_t column) {
  constexpr std::int64_t kNoRealBound = std::int64_t{1} << 62;
  Bounds seen{INT64_MAX, INT64_MIN};
  for (std::size_t at = column; at < table.values.size(); at += table.columns)
    seen = seen.hull({table.values[at], table.values[at]});
  const bool is_condition = seen.least >= 0 && seen.most <= 1;
  const BigInt reach = std::max<std::uint64_t>(seen.spread(), 1);
  if (proven.least <= -kNoRealBound || proven.least > seen.least)
    proven.least = std::max<BigInt>(seen.least - reach, seen.least < 0 ? INT64_MIN : 0).get_si();
  if (proven.most >= kNoRealBound || proven.most < seen.most)
    proven.most = is_condition ? 1 : std::min<BigInt>(seen.most + reach, INT64_MAX).get_si();
  return proven;
}

}  // namespace

void infer_with(const std::vector<FamilyType>& catalog) { programs_catalog() = catalog; }

std::string Inference::text() const {
  const std::optional<Bounds>& assumed = estimate.assumed;
  // Two digits of the smaller margin.
  const double below = estimate.value - estimate.low;
  const double above = estimate.high - estimate.value;
  const double width = below > 0 && above > 0 ? 2 * std::min(below, above) : below + above;
  const int decimals =
      width > 0 ? std::clamp(2 - static_cast<int>(std::floor(std::log10(width))), 0, 20) : 0;
  return fmt::format("{0} = {1:.{4}f}, 95% confidence interval {2:.{4}f} to {3:.{4}f}", of,
                     estimate.value, estimate.low, estimate.high, decimals) +
         (assumed
              ? fmt::format(", if no value is below {} or above {}", assumed->least, assumed->most)
              : "");
}

std::vector<Inference> inferences(const Result& result) {
  const Tally& tally = result.tally;
  std::vector<Inference> all;
  if (!result.job.sampling || tally.visited == 0) return all;
  if (result.job.has_filter()) {
    all.push_back(
        {"share that matches", infer_share(tally.matched.get_ui(), tally.visited.get_ui())});
  }
  for (std::size_t table = 0; table < tally.histograms.size(); ++table) {
    const std::vector<std::string> columns = result.job.tables()[table];
    const Histogram& counts = tally.histograms[table];
    const auto is_integer = [&](const std::string& column) {
      return result.job.kind_of(column) == ValueKind::integer;
    };
    if (counts.counts.empty() || !std::ranges::all_of(columns, is_integer)) continue;
    for (std::size_t i = 0; i < columns.size(); ++i) {
      const std::string name = "mean " + columns[i];
      if (std::ranges::count(all, name, &Inference::of) != 0) continue;
      const Bounds proven = proven_bounds(result, columns[i]);
      const Bounds bounds = assumed_bounds(proven, counts, i);
      std::optional<Inferred> mean = infer_mean(counts, i, bounds);
      if (!mean) continue;
      if (bounds != proven) mean->assumed = bounds;
      all.push_back({name, *mean});
    }
  }
  return all;
}

}  // namespace rankwise::detail
