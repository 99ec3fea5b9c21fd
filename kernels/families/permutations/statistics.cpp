#include "kernels/families/permutations/lehmer.hpp"
#include "kernels/families/permutations/permutations.hpp"
#include "kernels/families/permutations/prefix.hpp"

namespace rankwise::detail::permutations {
namespace {

std::int64_t descents(ObjectView x) {
  std::int64_t count = 0;
  for (std::int64_t i = 1; i < std::ssize(x); ++i) count += x[i - 1] > x[i] ? 1 : 0;
  return count;
}

std::int64_t major_index(ObjectView x) {
  std::int64_t sum = 0;
  for (std::int64_t i = 1; i < std::ssize(x); ++i) sum += x[i - 1] > x[i] ? i : 0;
  return sum;
}

std::int64_t cycles(ObjectView x) { return Arrows(x).take_cycles().count; }

std::int64_t longest_cycle(ObjectView x) { return Arrows(x).take_cycles().longest; }

std::int64_t fixed_points(ObjectView x) {
  std::int64_t count = 0;
  for (std::int64_t i = 0; i < std::ssize(x); ++i) count += x[i] == i + 1 ? 1 : 0;
  return count;
}

std::int64_t excedances(ObjectView x) {
  std::int64_t count = 0;
  for (std::int64_t i = 0; i < std::ssize(x); ++i) count += x[i] > i + 1 ? 1 : 0;
  return count;
}

std::int64_t longest_increasing(ObjectView x) { return std::ssize(patience_piles(x)); }

// Those that have a meaning where symbols repeat.
std::vector<Statistic> word_statistics(Bounds pairs, Bounds falls,
                                       std::int64_t (*count_inversions)(ObjectView),
                                       const WordKernels& kernel) {
  return {
      {.name = "inversions",
       .definition = "The number of pairs i < j with x[i] > x[j].",
       .bounds = pairs,
       .of_object = count_inversions,
       .of_tile = kernel.inversions,
       .cost = 2},
      {.name = "descents",
       .definition = "The number of positions i with x[i] > x[i+1].",
       .bounds = falls,
       .of_object = descents,
       .of_tile = kernel.descents},
      {.name = "major_index",
       .definition = "The sum of the positions i with x[i] > x[i+1].",
       .bounds = pairs,
       .of_object = major_index,
       .of_tile = kernel.major_index},
  };
}

}  // namespace

std::vector<Statistic> statistics(Symbol n) {
  const Kernels kernel = kernels();
  const Bounds pairs{0, std::int64_t{n} * (n - 1) / 2};
  const Bounds below_n{0, std::max(n - 1, 0)};
  const Bounds up_to_n{std::min(n, 1), n};
  std::vector<Statistic> all = word_statistics(pairs, below_n, inversions, kernel.word);
  all.insert(all.end(), {
                            {.name = "cycles",
                             .definition = "The number of cycles, fixed points included.",
                             .bounds = up_to_n,
                             .of_object = cycles,
                             .of_tile = kernel.cycles,
                             .largest_working_value = n,
                             .cost = 3},
                            {.name = "longest_cycle",
                             .definition = "The length of the longest cycle.",
                             .bounds = up_to_n,
                             .of_object = longest_cycle,
                             .of_tile = kernel.longest_cycle,
                             .largest_working_value = n,
                             .cost = 4},
                            {.name = "fixed_points",
                             .definition = "The number of positions i with x[i] = i.",
                             .bounds = {0, n},
                             .of_object = fixed_points,
                             .of_tile = kernel.fixed_points,
                             .largest_working_value = n},
                            {.name = "excedances",
                             .definition = "The number of positions i with x[i] > i.",
                             .bounds = below_n,
                             .of_object = excedances,
                             .of_tile = kernel.excedances,
                             .largest_working_value = n},
                            {.name = "longest_increasing",
                             .definition = "The length of the longest increasing subsequence.",
                             .bounds = up_to_n,
                             .of_object = longest_increasing,
                             .of_tile = kernel.longest_increasing,
                             .largest_working_value = n,
                             .cost = 3},
                        });
  add_prefix_bounds(all, n);
  return all;
}

// Inversions and the major index have one distribution (MacMahon), and so one largest value. In
// each falling stretch all symbols differ, so the commonest symbol limits the descents.
std::vector<Statistic> multiset_statistics(const Multiset& content) {
  std::int64_t size = 0;
  std::int64_t unequal_pairs = 0;
  Symbol commonest = 0;
  for (const Symbol copies : content.counts) {
    unequal_pairs += size * copies;
    size += copies;
    commonest = std::max(commonest, copies);
  }
  std::vector<Statistic> all = word_statistics({0, unequal_pairs}, {0, size - commonest},
                                               word_inversions, multiset_kernels());
  add_prefix_bounds(all, content);
  return all;
}

std::int64_t head_inversions(const Tile& tile) {
  if (tile.head.empty()) return 0;
  Object word(tile.code_length());
  const auto tail = std::ranges::copy(tile.head, word.begin()).out;
  for (std::size_t row = 0; row < tile.depth(); ++row) {
    const Symbol symbol = tile.tails->get(row, 0);
    tail[static_cast<std::ptrdiff_t>(row)] = tile.alphabet.empty() ? symbol : tile.alphabet[symbol];
  }
  // All tails hold the same letters, and in ascending order they add none of their own.
  std::sort(tail, word.end());
  return word_inversions(word);
}

}  // namespace rankwise::detail::permutations
