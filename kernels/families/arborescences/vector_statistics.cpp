#include "kernels/families/arborescences/arborescences.hpp"
#include "kernels/tiles/fold-inl.hpp"
#include "kernels/tiles/vector_code.hpp"

RANKWISE_BEGIN_VECTOR_CODE(rankwise::detail::arborescences)

// Kernel<V>::of gets each vertex's number from its table.
template <template <class> class Kernel>
struct FromExits {
  template <class V>
  struct In {
    static void run(const Tile& tile, Column& column, const ExitTables* tables) {
      using T = typename V::Lane;
      const std::size_t known = tile.head.size();
      std::vector<Lookup<V>> lookups;
      lookups.reserve(tile.depth());
      V numbers[kDeepestTail];
      for (std::size_t vertex = 0; vertex < tables->size(); ++vertex) {
        if (vertex < known) numbers[vertex] = (*tables)[vertex][tile.head[vertex]];
        if (vertex >= known) lookups.emplace_back((*tables)[vertex]);
      }
      const Rows<T> rows = tile.rows<T>();
      for (std::size_t lane = 0; lane < tile.size; lane += V::kCount) {
        for (std::size_t row = 0; row < lookups.size(); ++row)
          numbers[known + row] = lookups[row](V::load(rows[row] + lane));
        Kernel<V>::of(numbers, tables->size()).store(column.lanes<T>() + lane);
      }
    }
  };
};

template <class V>
HWY_INLINE auto shares_a_bit(V a, V b) {
  return V(hn::And(a.raw, b.raw)) != 0;
}

template <class V>
struct SumOfExits {
  static HWY_INLINE V of(const V* terms, std::size_t count) {
    V sum = 0;
    for (std::size_t vertex = 0; vertex < count; ++vertex) sum += terms[vertex];
    return sum;
  }
};

template <class V>
struct NeverParents {
  static HWY_INLINE V of(const V* parents, std::size_t count) {
    V all = 0;
    for (std::size_t vertex = 0; vertex < count; ++vertex)
      all = hn::Or(all.raw, parents[vertex].raw);
    V leaves = static_cast<std::int64_t>(count + 1);
    for (std::size_t vertex = 0; vertex <= count; ++vertex)
      leaves -= shares_a_bit(all, V(std::int64_t{1} << vertex));
    return leaves;
  }
};

// A level at a time, as a set. A lane past the tile's end may hold a cycle, which the root never
// reaches.
template <class V>
struct LevelsBelowRoot {
  static HWY_INLINE V of(const V* parents, std::size_t count) {
    V level = std::int64_t{1} << count;
    V height = 0;
    for (std::size_t round = 0; round < count; ++round) {
      V next = 0;
      for (std::size_t vertex = count; vertex-- > 0;)
        next = next + next + shares_a_bit(parents[vertex], level);
      if (hn::AllTrue(typename V::Tag(), (next == 0).raw)) break;
      height += next != 0;
      level = next;
    }
    return height;
  }
};

template <template <class> class Kernel>
void from_exits(const ExitTables& tables, const Tile& tile, Column& column) {
  run_in_lanes<FromExits<Kernel>::template In>(tile, column, &tables);
}

template <class V>
struct Grains {
  V sum = 0;
  HWY_INLINE void step(V grains, std::int64_t) { sum += grains; }
  HWY_INLINE V result() const { return sum; }
};

Kernels kernels() {
  return {.sum_of_exits = from_exits<SumOfExits>,
          .leaves = from_exits<NeverParents>,
          .height = from_exits<LevelsBelowRoot>,
          .grains = fold<Grains>};
}

RANKWISE_END_VECTOR_CODE

RANKWISE_DISPATCH(rankwise::detail::arborescences, kernels)
