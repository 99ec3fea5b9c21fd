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
                                       std::int64_t (*count_inversions)(ObjectView)) {
  return {
      {"inversions",
       "The number of pairs i < j with x[i] > x[j].",
       pairs,
       count_inversions,
       {},
       0,
       2},
      {"descents", "The number of positions i with x[i] > x[i+1].", falls, descents},
      {"major_index", "The sum of the positions i with x[i] > x[i+1].", pairs, major_index},
  };
}

}  // namespace

std::vector<Statistic> statistics(Symbol n) {
  const Bounds pairs{0, std::int64_t{n} * (n - 1) / 2};
  const Bounds below_n{0, std::max(n - 1, 0)};
  const Bounds up_to_n{std::min(n, 1), n};
  std::vector<Statistic> all = word_statistics(pairs, below_n, inversions);
  all.insert(
      all.end(),
      {
          {"cycles", "The number of cycles, fixed points included.", up_to_n, cycles, {}, n, 3},
          {"longest_cycle", "The length of the longest cycle.", up_to_n, longest_cycle, {}, n, 4},
          {"fixed_points", "The number of positions i with x[i] = i.", {0, n}, fixed_points, {}, n},
          {"excedances", "The number of positions i with x[i] > i.", below_n, excedances, {}, n},
          {"longest_increasing",
           "The length of the longest increasing subsequence.",
           up_to_n,
           longest_increasing,
           {},
           n,
           3},
      });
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
  return word_statistics({0, unequal_pairs}, {0, size - commonest}, word_inversions);
}

std::int64_t head_inversions(const Tile& tile) {
  if (tile.head.empty()) return 0;
  Object word(tile.code_length());
  const auto tail = std::ranges::copy(tile.head, word.begin()).out;
  // A table's first tail ascends, and so adds none of its own.
  for (std::size_t row = 0; row < tile.depth(); ++row) {
    tail[static_cast<std::ptrdiff_t>(row)] = tile.alphabet[tile.tails->get(row, 0)];
  }
  return word_inversions(word);
}

}  // namespace rankwise::detail::permutations
