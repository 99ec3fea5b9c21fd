// The statistics of statistics.cpp, over symbols that each choose among four edges.

#include <algorithm>
#include <utility>

#include "kernels/families/spanning_trees/peeling-inl.hpp"
#include "kernels/families/spanning_trees/statistics.hpp"
#include "kernels/tiles/vector_code.hpp"

RANKWISE_BEGIN_VECTOR_CODE(rankwise::detail::spanning_trees)

// table[symbol] in each lane. The upper bytes of a wide lane look up entry 0, which is 0.
template <class V>
HWY_INLINE V shuffled(const TileGraph::Shuffle& table, const std::uint8_t* symbols) {
#if HWY_TARGET == HWY_SCALAR
  return std::int64_t{table[*symbols]};
#else
  const typename V::Tag tag;
  const auto entries = hn::LoadDup128(hn::ScalableTag<std::uint8_t>(), table.data());
  const auto narrow = hn::LoadU(hn::Rebind<std::uint8_t, typename V::Tag>(), symbols);
  if constexpr (sizeof(typename V::Lane) == 1) {
    return hn::TableLookupBytes(entries, narrow);
  } else {
    return hn::TableLookupBytes(hn::BitCast(tag, entries), hn::PromoteTo(tag, narrow));
  }
#endif
}

// Four vectors at a time pay for the loops over the rows.
template <class V>
struct FourSums {
  V a, b, c, d;

  HWY_INLINE explicit FourSums(V start) : a(start), b(start), c(start), d(start) {}
  HWY_INLINE void add(const TileGraph::Shuffle& table, const std::uint8_t* symbols) {
    a += shuffled<V>(table, symbols);
    b += shuffled<V>(table, symbols + V::kCount);
    c += shuffled<V>(table, symbols + 2 * V::kCount);
    d += shuffled<V>(table, symbols + 3 * V::kCount);
  }
  template <class Combine>
  HWY_INLINE void merge(const FourSums& other, Combine combine) {
    a = combine(a, other.a);
    b = combine(b, other.b);
    c = combine(c, other.c);
    d = combine(d, other.d);
  }
  HWY_INLINE void store(typename V::Lane* out) const {
    a.store(out);
    b.store(out + V::kCount);
    c.store(out + 2 * V::kCount);
    d.store(out + 3 * V::kCount);
  }
};

template <class V>
struct TreeWeight {
  using T = typename V::Lane;
  struct NextByte {
    HWY_INLINE V operator()(V sum, V lower) const {
      constexpr int kBits = sizeof(T) == 1 ? 0 : 8;
      return V(hn::ShiftLeft<kBits>(sum.raw)) + lower;
    }
  };

  static void run(const Tile& tile, Column& column, const TileGraph* graph) {
    const V head = graph->head_weight(tile.head);
    const Rows<std::uint8_t> rows = tile.rows<std::uint8_t>();
    const std::size_t depth = tile.depth();
    const std::size_t bytes = std::min(sizeof(T), graph->bytes_in_use);
    T* const out = column.lanes<T>();
    for (std::size_t lane = 0, size = tile.size; lane < size; lane += 4 * V::kCount) {
      FourSums<V> total(std::int64_t{0});
      for (std::size_t byte = bytes; byte-- > 0;) {
        const TileGraph::Shuffle* const tables = graph->weight_bytes[byte].data();
        FourSums<V> part(byte == 0 ? head : V(std::int64_t{0}));
        for (std::size_t row = 0; row < depth; ++row) {
          part.add(tables[depth - 1 - row], rows[row] + lane);
        }
        total.merge(part, NextByte{});
      }
      total.store(out + lane);
    }
  }
};

struct CountLeaves {
  template <class V>
  HWY_INLINE V operator()(V leaves, V degree) const {
    return leaves + (degree == V(1));
  }
};

struct LargestDegree {
  template <class V>
  HWY_INLINE V operator()(V largest, V degree) const {
    using std::max;
    return max(largest, degree);
  }
};

// Combines the degrees of all the vertices. One that no tail touches is done once.
template <class V>
struct OverDegrees {
  template <class Combine>
  static void run(const Tile& tile, Column& column, const TileGraph* graph, Combine combine) {
    thread_local Object scratch;
    Object& degrees = scratch;
    graph->head_degrees(tile.head, degrees);
    const std::size_t first = tile.head.size();
    Symbol in_head[2 * kDigitsPerSymbol * kDeepestTail];
    std::size_t touched = 0;
    for (const auto& [vertex, touches] : graph->tail_vertices) {
      if (touches.front().index < first) break;
      in_head[touched++] = std::exchange(degrees[vertex], 0);
    }
    Symbol settled = 0;
    for (const Symbol degree : degrees) settled = combine(settled, degree);

    const Rows<std::uint8_t> rows = tile.rows<std::uint8_t>();
    auto* const out = column.lanes<typename V::Lane>();
    for (std::size_t lane = 0, size = tile.size; lane < size; lane += 4 * V::kCount) {
      FourSums<V> result(settled);
      for (std::size_t i = 0; i < touched; ++i) {
        FourSums<V> degree(in_head[i]);
        for (const auto& [index, edges] : graph->tail_vertices[i].touches) {
          if (index < first) break;
          degree.add(edges, rows[index - first] + lane);
        }
        result.merge(degree, combine);
      }
      result.store(out + lane);
    }
  }
};

void tree_weights(const TileGraph& graph, const Tile& tile, Column& column) {
  run_in_lanes<TreeWeight>(tile, column, &graph);
}

template <class Combine>
void over_degrees(const TileGraph& graph, const Tile& tile, Column& column) {
  run_in_lanes<OverDegrees>(tile, column, &graph, Combine{});
}

void tree_diameters(const TileGraph& graph, const Tile& tile, Column& column) {
  thread_local Peeling peeling;
  peeling.measure(graph, tile, column);
}

GraphKernels graph_kernels() {
  return {.weight = tree_weights,
          .leaves = over_degrees<CountLeaves>,
          .max_degree = over_degrees<LargestDegree>,
          .diameter = tree_diameters};
}

RANKWISE_END_VECTOR_CODE

RANKWISE_DISPATCH(rankwise::detail::spanning_trees, graph_kernels)
