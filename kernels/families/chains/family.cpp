#include <algorithm>

#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"
#include "kernels/families/chains/chains.hpp"
#include "kernels/families/lattice_paths/bit_words.hpp"
#include "kernels/families/lattice_paths/lattice_paths.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail::chains {
namespace {

// Calls visit(position) for each 0 that closes nothing, from left to right.
template <class Visit>
void each_free_zero(ObjectView string, Visit visit) {
  std::size_t open = 0;
  for (std::size_t at = 0; at < string.size(); ++at) {
    if (string[at] == 1) {
      ++open;
    } else if (open > 0) {
      --open;
    } else {
      visit(at);
    }
  }
}

// Each row has exactly one string of n / 2 ones.
void sample(Symbol n, Random& random, Object& first) {
  Object middle(n);
  std::fill_n(middle.begin(), n / 2, 1);
  random.shuffle(middle);
  to_first(middle, first);
}

Figure figure(ObjectView first) {
  std::string row;
  write_row(first, row);
  CellsFigure cells;
  for (const std::string_view string : split(row, ' ')) {
    cells.rows.emplace_back();
    for (const char bit : string) cells.rows.back().push_back({.filled = bit == '1'});
  }
  return cells;
}

Family make(const Arguments& arguments) {
  const auto n = static_cast<Symbol>(arguments.integer("n"));
  const lattice_paths::BitWords last_strings{n};
  const Coding coding{
      .length = static_cast<std::size_t>(n), .largest = 1, .encode = to_last, .decode = to_first};
  Order order = last_strings.lex_order(
      "From the top of the pattern down, which is lexicographic in the last strings.", coding);
  order.prefixes = string_prefixes(n, order);
  Family family{.count = std::bind_front(&lattice_paths::BitWords::count, last_strings),
                .objection = objection,
                .length = {n, n},
                .numbers = {0, 1},
                .coding = coding,
                .orders = {std::move(order)},
                .forms = forms(),
                .statistics = {{.name = "length",
                                .definition = "The number of strings in the row.",
                                .bounds = {1 + n % 2, n + 1},
                                .of_object = length,
                                .of_tile = lattice_paths::bit_kernels().length}},
                .sample = std::bind_front(sample, n),
                .figure = figure};
  add_machines(family, n);
  return family;
}

}  // namespace

void to_last(ObjectView string, Object& last) {
  last.assign(string.begin(), string.end());
  each_free_zero(string, [&](std::size_t at) { last[at] = 1; });
}

void to_first(ObjectView string, Object& first) {
  first.resize(string.size());
  Symbol unopened = 0;
  for (std::size_t at = string.size(); at-- > 0;) {
    const Symbol bit = string[at];
    first[at] = std::min(bit, unopened);
    unopened = std::max(unopened + (1 - 2 * bit), 0);
  }
}

Object first_of(ObjectView string) {
  Object first;
  to_first(string, first);
  return first;
}

std::int64_t length(ObjectView first) {
  return std::ssize(first) + 1 - 2 * std::ranges::count(first, 1);
}

Objection objection(ObjectView string) {
  const Object first = first_of(string);
  const auto differing = std::ranges::mismatch(string, first).in1;
  if (differing == string.end()) return std::nullopt;
  return fmt::format("no row starts with it, since no 0 closes the 1 at position {}",
                     differing - string.begin() + 1);
}

FamilyType chains_family() {
  return {
      .name = "chains",
      .definition =
          "The rows of the Christmas tree pattern, which divides the strings of N bits into "
          "symmetric chains (OEIS A001405). In expressions, x is a row's first string.",
      .parameters = {{.name = "n", .definition = "the number of bits", .bounds = {0, 1'000'000}}},
      .make = make,
      .trials = {.example = "4",
                 .small = {"0", "1", "2", "3", "4", "5", "8", "11", "14"},
                 .large = {"64", "65", "255", "256", "257"},
                 .benchmark = "32"}};
}

}  // namespace rankwise::detail::chains
