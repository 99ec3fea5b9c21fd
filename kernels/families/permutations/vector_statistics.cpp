// The statistics of statistics.cpp, over permutations of sets and multisets in lanes.

#include <algorithm>
#include <array>

#include "kernels/families/permutations/lehmer.hpp"
#include "kernels/families/permutations/permutations.hpp"
#include "kernels/families/permutations/prefix.hpp"
#include "kernels/tiles/fold-inl.hpp"
#include "kernels/tiles/vector_code.hpp"

RANKWISE_BEGIN_VECTOR_CODE(rankwise::detail::permutations)

template <class V>
struct Descents {
  V previous = 0;
  V count = 0;
  HWY_INLINE void step(V value, std::int64_t) {
    count += value < previous;
    previous = value;
  }
  HWY_INLINE V result() const { return count; }
};

template <class V>
struct MajorIndex {
  V previous = 0;
  V sum = 0;
  HWY_INLINE void step(V value, std::int64_t index) {
    sum += where(value < previous, index);
    previous = value;
  }
  HWY_INLINE V result() const { return sum; }
};

template <class V>
struct FixedPoints {
  V count = 0;
  HWY_INLINE void step(V value, std::int64_t index) { count += value == index + 1; }
  HWY_INLINE V result() const { return count; }
};

template <class V>
struct Excedances {
  V count = 0;
  HWY_INLINE void step(V value, std::int64_t index) { count += value > index + 1; }
  HWY_INLINE V result() const { return count; }
};

// Two ways to make rows compare as their values do. Under an ascending alphabet they already do.
template <class V>
struct KeepSymbols {
  explicit KeepSymbols(const Tile&) {}
  HWY_INLINE void replace(V*, auto) const {}
};

template <class V>
struct RankSymbols {
  TailRanks ranks;
  Lookup<V> rank_of;

  explicit RankSymbols(const Tile& tile) : ranks(tile), rank_of(ranks.view()) {}
  HWY_INLINE void replace(V* rows, auto depth) const { rank_of.replace(rows, depth); }
};

// Chooses once for each tile: a branch among the lanes would push the rows out of their registers.
template <template <class, class> class Kernel>
struct ByOrder {
  template <class V>
  using Ascending = Kernel<V, KeepSymbols<V>>;
  template <class V>
  using Shuffled = Kernel<V, RankSymbols<V>>;

  static void run(const Tile& tile, Column& column) {
    if (std::ranges::is_sorted(tile.alphabet)) return whole_tail<Ascending, 7>(tile, column);
    whole_tail<Shuffled, 7>(tile, column);
  }
};

// Every tail holds the same values, so the head decides the inversions in which it takes part.
template <class V, class Ranks>
struct Inversions {
  V with_head;
  Ranks ranks;

  explicit Inversions(const Tile& tile) : with_head(inversions(tile.head)), ranks(tile) {}

  HWY_INLINE V of_tails(V* rows, auto depth) const {
    if (depth < 2) return with_head;
    ranks.replace(rows, depth);
    // Symbols are consecutive, so the first tells how many are smaller, and the last how many are
    // larger. That counts their own pair twice if it is an inversion.
    const std::size_t last = depth - 1;
    V pairs = with_head + static_cast<std::int64_t>(last - 1) + rows[0] - rows[last];
    pairs += less_small(rows[0], rows[last]);
    for (std::size_t j = 2; j < last; ++j) {
      for (std::size_t i = 1; i < j; ++i) pairs += less_small(rows[j], rows[i]);
    }
    return pairs;
  }
};

// A tail of few kinds of symbol is long, so it takes a pass for each kind and not for each row.
template <class V>
struct MultisetInversions {
  V with_head;
  std::size_t kinds;  // 0 if the rows hold the symbols themselves

  explicit MultisetInversions(const Tile& tile)
      : with_head(head_inversions(tile)), kinds(tile.alphabet.size()) {}

  HWY_INLINE V of_tails(V* rows, auto depth) const {
    V pairs = with_head;
    if (kinds == 0 || depth < 4 * (kinds - 1)) {
      for (std::size_t j = 1; j < depth; ++j) {
        V larger = 0;
        for (std::size_t i = 0; i < j; ++i) larger += rows[j] < rows[i];
        pairs += larger;
      }
      return pairs;
    }
    for (std::size_t next = 1; next < kinds; ++next) {
      const V kind = static_cast<std::int64_t>(next - 1);
      V larger = 0;
      for (std::size_t i = 0; i < depth; ++i) {
        pairs += where(rows[i] == kind, larger);
        larger += less_small(kind, rows[i]);
      }
    }
    return pairs;
  }
};

// A number for each symbol of the tails.
struct BySymbol {
  std::array<Symbol, kDeepestTail + 1> numbers;
  ObjectView view(const TailValues& values) const {
    return ObjectView(numbers).first(values.end_symbol());
  }
};

// The head with each of its chains drawn together into one step, from a tail's value to a row.
//
// The head 3 1 has the chain 2 -> 1 -> 3, so the value 2 leads to the first row, which is position
// 3. The tail 2 4 then makes each row point to itself: two cycles.
struct ContractedHead {
  TailValues values;
  BySymbol row;
  BySymbol elements;
  Arrows::Cycles closed;

  explicit ContractedHead(const Tile& tile) : values(tile) {
    row.numbers[0] = elements.numbers[0] = 0;
    Arrows arrows(tile.head);
    for (Symbol symbol = values.first_symbol(); symbol < values.end_symbol(); ++symbol) {
      const Arrows::Path chain = arrows.take_path(values.value(symbol));
      row.numbers[symbol] = chain.end - 1 - static_cast<Symbol>(tile.head.size());
      elements.numbers[symbol] = chain.arrows + 1;
    }
    closed = arrows.take_cycles();
  }
};

// Rows leave their cycles one by one, the last first. A row that points to itself ends a cycle.
template <class V>
struct Cycles {
  ContractedHead head;
  Lookup<V> row_of;

  explicit Cycles(const Tile& tile) : head(tile), row_of(head.row.view(head.values)) {}

  HWY_INLINE V of_tails(V* next, auto depth) const {
    row_of.replace(next, depth);
    V cycles = head.closed.count;
    HWY_UNROLL(8)
    for (std::size_t left = depth; left > 0; --left) {
      const std::size_t last = left - 1;
      const V leaving = static_cast<std::int64_t>(last);
      cycles += next[last] == leaving;
      for (std::size_t i = 0; i < last; ++i) {
        next[i] = choose(next[i] == leaving, next[last], next[i]);
      }
    }
    return cycles;
  }
};

// As Cycles, but a row hands its elements to the one that pointed to it. No row ever holds more
// than its cycle, and the last to leave holds all of it.
template <class V>
struct LongestCycle {
  ContractedHead head;
  Lookup<V> row_of;
  Lookup<V> elements_of;

  explicit LongestCycle(const Tile& tile)
      : head(tile),
        row_of(head.row.view(head.values)),
        elements_of(head.elements.view(head.values)) {}

  HWY_INLINE V of_tails(V* next, auto depth) const {
    V elements[kDeepestTail];
    for (std::size_t i = 0; i < depth; ++i) elements[i] = next[i];
    elements_of.replace(elements, depth);
    row_of.replace(next, depth);
    V longest = head.closed.longest;
    HWY_UNROLL(8)
    for (std::size_t left = depth; left > 0; --left) {
      const std::size_t last = left - 1;
      longest = max(longest, elements[last]);
      for (std::size_t i = 0; i < last; ++i) {
        const auto joins = next[i] == static_cast<std::int64_t>(last);
        next[i] = choose(joins, next[last], next[i]);
        elements[i] += where(joins, elements[last]);
      }
    }
    return longest;
  }
};

// The head's longest increasing subsequence, and the longest that each value can extend.
struct HeadPiles {
  TailValues values;
  BySymbol below;
  std::int64_t longest;

  explicit HeadPiles(const Tile& tile) : values(tile) {
    const Object piles = patience_piles(tile.head);
    longest = std::ssize(piles);
    for (Symbol symbol = 0; symbol < values.end_symbol(); ++symbol) {
      below.numbers[symbol] = static_cast<Symbol>(
          std::ranges::lower_bound(piles, values.value(symbol)) - piles.begin());
    }
  }
};

template <class V, class Ranks>
struct LongestIncreasing {
  HeadPiles head;
  Lookup<V> in_head;
  Ranks ranks;

  explicit LongestIncreasing(const Tile& tile)
      : head(tile), in_head(head.below.view(head.values)), ranks(tile) {}

  HWY_INLINE V of_tails(V* rows, auto depth) const {
    V ending_at[kDeepestTail];
    for (std::size_t j = 0; j < depth; ++j) ending_at[j] = rows[j];
    in_head.replace(ending_at, depth);
    ranks.replace(rows, depth);
    V longest = head.longest;
    HWY_UNROLL(8)
    for (std::size_t j = 0; j < depth; ++j) {
      V before = ending_at[j];
      for (std::size_t i = 0; i < j; ++i) {
        before = max_where(less_small(rows[i], rows[j]), before, ending_at[i]);
      }
      ending_at[j] = before + 1;
      longest = max(longest, ending_at[j]);
    }
    return longest;
  }
};

Kernels kernels() {
  return {.word = {.inversions = ByOrder<Inversions>::run,
                   .descents = fold_letters<Descents>,
                   .major_index = fold_letters<MajorIndex>},
          .cycles = whole_tail<Cycles, 7>,
          .longest_cycle = whole_tail<LongestCycle, 7>,
          .fixed_points = fold_letters<FixedPoints>,
          .excedances = fold_letters<Excedances>,
          .longest_increasing = ByOrder<LongestIncreasing>::run};
}

WordKernels multiset_kernels() {
  return {.inversions = whole_tail<MultisetInversions, 8, 9>,
          .descents = fold_letters<Descents>,
          .major_index = fold_letters<MajorIndex>};
}

RANKWISE_END_VECTOR_CODE

RANKWISE_DISPATCH(rankwise::detail::permutations, kernels)
RANKWISE_DISPATCH(rankwise::detail::permutations, multiset_kernels)
