#include "drivers/cli/output/polynomial_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <span>
#include <utility>

#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

// Neither SymPy nor Sage gives any of these a meaning of its own.
std::string variable_name(std::size_t index) {
  constexpr std::string_view kLetters = "qtuvwxyz";
  std::string name(1 + index / kLetters.size(), kLetters[index % kLetters.size()]);
  return name;
}

void add_power(const std::string& variable, std::string_view exponent,
               std::vector<std::string>& factors) {
  if (exponent.empty() || exponent == "0") return;
  factors.push_back(exponent == "1"             ? variable
                    : exponent.starts_with('-') ? fmt::format("{}**({})", variable, exponent)
                                                : fmt::format("{}**{}", variable, exponent));
}

// Python's compiler recurses once for each term of a sum, so a long one gets brackets.
std::string sum_of_terms(std::vector<std::string> terms) {
  constexpr std::size_t kMostTerms = 200;
  while (terms.size() > kMostTerms) {
    std::vector<std::string> groups;
    for (std::size_t i = 0; i < terms.size(); i += kMostTerms) {
      const auto group = std::span(terms).subspan(i, std::min(kMostTerms, terms.size() - i));
      groups.push_back(fmt::format("({})", fmt::join(group, " + ")));
    }
    terms = std::move(groups);
  }
  return join(terms, " + ");
}

}  // namespace

std::string polynomial_text(const TextTable& table, std::size_t first_column) {
  const std::size_t keys = table.key_columns();
  std::vector<std::string> terms;
  terms.reserve(table.rows.size());
  for (const std::string& row : table.rows) {
    const std::vector<std::string_view> cells = table.cells(row);
    std::vector<std::string> factors;
    if (cells[keys] != "1") factors.emplace_back(cells[keys]);
    for (std::size_t i = first_column; i < keys; ++i) {
      const std::string variable = variable_name(i - first_column);
      std::size_t index = 0;
      for (const std::string_view exponent : split(cells[i], ' ')) {
        add_power(
            table.kinds[i] == TextTable::kArray ? variable + std::to_string(++index) : variable,
            exponent, factors);
      }
    }
    terms.push_back(factors.empty() ? "1" : join(factors, "*"));
  }
  return terms.empty() ? "0" : sum_of_terms(std::move(terms));
}

std::string variables_text(const TextTable& table, std::size_t first_column) {
  const std::vector<std::string_view> names = split(table.header, '\t');
  std::vector<std::string> parts;
  for (std::size_t i = first_column; i < table.key_columns(); ++i) {
    const std::string variable = variable_name(i - first_column);
    parts.push_back(table.kinds[i] == TextTable::kArray
                        ? fmt::format("{0}1, {0}2, ... mark the numbers of {1}", variable, names[i])
                        : fmt::format("{} marks {}", variable, names[i]));
  }
  return join(parts, ", ");
}

}  // namespace rankwise::detail
