#include "kernels/families/permutations/symmetries.hpp"

#include <algorithm>
#include <utility>

namespace rankwise::detail::permutations {
namespace {

void write_inverse(ObjectView permutation, Object& image) {
  image.resize(permutation.size());
  for (Symbol i = 0; i < std::ssize(permutation); ++i) image[permutation[i] - 1] = i + 1;
}

void write_reverse(ObjectView permutation, Object& image) {
  image.assign(permutation.rbegin(), permutation.rend());
}

void write_complement(ObjectView permutation, Object& image) {
  const auto n = static_cast<Symbol>(permutation.size());
  image.resize(n);
  std::ranges::transform(permutation, image.begin(), [n](Symbol entry) { return n + 1 - entry; });
}

// The list starts as the permutation, whose entries are erased as they are visited. The length of
// a cycle goes to a place that has been passed.
void write_cycle_type(ObjectView permutation, Integers& lengths) {
  lengths.assign(permutation.begin(), permutation.end());
  std::size_t cycles = 0;
  for (std::int64_t start = 0; start < std::ssize(permutation); ++start) {
    std::int64_t length = 0;
    for (std::int64_t at = start; lengths[at] != 0; ++length)
      at = std::exchange(lengths[at], 0) - 1;
    if (length > 0) lengths[cycles++] = length;
  }
  lengths.resize(cycles);
  std::ranges::sort(lengths, std::greater());
}

}  // namespace

std::vector<Map> symmetries() {
  return {
      {.name = "inverse", .definition = "The inverse permutation.", .apply = write_inverse},
      {.name = "reverse", .definition = "The entries from last to first.", .apply = write_reverse},
      {.name = "complement", .definition = "N + 1 less each entry.", .apply = write_complement}};
}

ArrayStatistic cycle_type(Symbol n) {
  return {.name = "cycle_type",
          .definition = "The lengths of the cycles, descending.",
          .length = {std::min(n, 1), n},
          .numbers = {1, std::max(n, 1)},
          .of_object = write_cycle_type};
}

}  // namespace rankwise::detail::permutations
