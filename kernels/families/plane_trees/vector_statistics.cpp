// The statistics of plane trees, in lanes.

#include <numeric>

#include "kernels/families/plane_trees/plane_trees.hpp"
#include "kernels/tiles/fold-inl.hpp"
#include "kernels/tiles/vector_code.hpp"

RANKWISE_BEGIN_VECTOR_CODE(rankwise::detail::plane_trees)

template <class V>
struct InnerNodes {
  V nodes = 0;
  HWY_INLINE void step(V symbol, std::int64_t) { nodes += symbol != 0; }
  HWY_INLINE V result() const { return nodes; }
};

template <class V>
struct LevelSum {
  V sum = 0;
  HWY_INLINE void step(V level, std::int64_t) { sum += level + 1; }
  HWY_INLINE V result() const { return sum; }
};

struct HeadFamilies {
  Symbol largest = 0;
  Object elders;  // that a next node would have, at each level

  explicit HeadFamilies(const Tile& tile) : elders(tile.code_length() + 1) {
    for (const Symbol level : tile.head) {
      largest = std::max(largest, ++elders[level]);
      elders[level + 1] = 0;
    }
    // A node deeper than this has its parent in the tail, which restarts the count.
    elders.resize((tile.head.empty() ? 0 : tile.head.back() + 1) + 1);
  }
};

template <class V>
struct MaxChildren {
  HeadFamilies head;
  Lookup<V> elders_in_head;

  explicit MaxChildren(const Tile& tile) : head(tile), elders_in_head(head.elders) {}

  HWY_INLINE V of_tails(V* levels, auto depth) const {
    V most = head.largest;
    for (std::size_t j = 0; j < depth; ++j) {
      V elders = elders_in_head(levels[j]);
      for (std::size_t i = 0; i < j; ++i) {
        elders = where(levels[j] <= levels[i], elders + (levels[i] == levels[j]));
      }
      most = max(most, elders + 1);
    }
    return most;
  }
};

// In the backlog code a node stands for its children, so its level counts one more.
struct HeadLevels {
  std::int64_t deepest = 0;
  std::int64_t sum = 0;
  Object level_at;  // of a later node, from the head alone, by the least backlog on the way to it

  HeadLevels(ObjectView head, Reading reading) {
    const Symbol top = reading.roots > 0 ? 0 : 1;
    static thread_local Object scratch;
    scratch.resize(head.size());
    Symbol* const open = scratch.data();  // the backlogs of the last node and its ancestors
    Symbol count = 0;
    Symbol next = reading.roots - 1;
    for (const Symbol symbol : head) {
      const Symbol backlog = reading.roots > 0 ? next : (symbol >> reading.degree_bits) - 1;
      if (backlog < 0) continue;
      next = backlog + symbol - 1;
      while (count > 0 && open[count - 1] > backlog) --count;
      deepest = std::max<std::int64_t>(deepest, top + count);
      sum += std::int64_t{top + count} * ((symbol & ((1 << reading.degree_bits) - 1)) + 1);
      open[count++] = backlog;
    }
    level_at.resize(count == 0 ? 1 : open[count - 1] + 1);
    level_at[0] = top;
    for (Symbol i = 0; i < count; ++i) ++level_at[open[i]];
    std::partial_sum(level_at.begin(), level_at.end(), level_at.begin());
  }
};

template <class V, bool Summing>
struct Levels {
  Reading reading;
  HeadLevels head;
  Lookup<V> level_from_head;

  Levels(const Tile& tile, Reading how)
      : reading(how), head(tile.head, how), level_from_head(head.level_at) {}

  HWY_INLINE V of_tails(V* rows, auto depth) const {
    V symbols[kDeepestTail];
    if constexpr (Summing) {
      for (std::size_t j = 0; j < depth; ++j) symbols[j] = rows[j];
    }
    to_backlogs(rows, depth);
    const V last_entry = std::ssize(head.level_at) - 1;
    V total = Summing ? head.sum : head.deepest;
    V least_so_far = last_entry;
    // Rows go in pairs, which share the pass over the rows before them.
    std::size_t j = depth % 2;
    if (j == 1) {
      least_so_far = min(least_so_far, rows[0]);
      total = with(total, rows[0], symbols[0], level_from_head(least_so_far));
    }
    for (; j < depth; j += 2) {
      V least = rows[j];
      V next_least = min(least, rows[j + 1]);
      V levels[2] = {min(least_so_far, least), min(least_so_far, next_least)};
      least_so_far = levels[1];
      level_from_head.replace(levels, 2U);
      V level = levels[0];
      V next_level = levels[1] + (next_least == least);
      for (std::size_t i = j; i-- > 0;) {
        level += rows[i] <= least;
        next_level += rows[i] <= next_least;
        least = min(least, rows[i]);
        next_least = min(next_least, rows[i]);
      }
      total = with(total, rows[j], symbols[j], level);
      total = with(total, rows[j + 1], symbols[j + 1], next_level);
    }
    return Summing ? times_arity(total) : total;
  }

  HWY_INLINE V with(V total, V backlog, const V& symbol, V level) const {
    level = where(backlog != -1, level);
    return Summing ? total + times_children(level, symbol) : max(total, level);
  }

  HWY_INLINE V times_children(V level, V symbol) const {
    V product = level;
    for (int bit = 0; bit < reading.degree_bits; ++bit, level += level) {
      product += where(typename V::Mask{hn::TestBit(symbol.raw, V(1 << bit).raw)}, level);
    }
    return product;
  }

  // A row that is no node becomes all ones, which is above every backlog.
  HWY_INLINE void to_backlogs(V* rows, auto depth) const {
    if (reading.roots == 0) {
      for (std::size_t j = 0; j < depth; ++j) {
        if (reading.degree_bits > 0) rows[j] = hn::ShiftRightSame(rows[j].raw, reading.degree_bits);
        rows[j] -= 1;
      }
      return;
    }
    V backlog = -1;
    for (std::size_t j = depth; j-- > 0;) rows[j] = backlog = backlog + 1 - rows[j];
  }

  // Bytes have no multiplication.
  HWY_INLINE V times_arity(V value) const {
    V product = 0;
    for (Symbol bits = reading.arity; bits > 0; bits /= 2, value += value) {
      if (bits % 2 == 1) product += value;
    }
    return product;
  }
};

template <class V>
using DeepestLevel = Levels<V, false>;
template <class V>
using SummedLevels = Levels<V, true>;

template <template <class> class Kernel>
void with_reading(const Tile& tile, Column& column, Reading reading) {
  run_in_lanes<Comparing<Kernel, 3, 4, 5>::template In>(tile, column, reading);
}

Kernels kernels() {
  return {.height = with_reading<DeepestLevel>,
          .path_length = with_reading<SummedLevels>,
          .inner_nodes = fold<InnerNodes>,
          .max_children = whole_tail<MaxChildren, 5, 6, 7>,
          .level_sum = fold<LevelSum>};
}

RANKWISE_END_VECTOR_CODE

RANKWISE_DISPATCH(rankwise::detail::plane_trees, kernels)
