// The statistics of statistics.cpp, read off the matrix. The trace is its sum, the number of rows
// is its last row in use, and the largest entry is the greatest sum on a path that goes down and
// right from its corner.

#include <array>
#include <utility>

#include "kernels/families/plane_partitions/plane_partitions.hpp"
#include "kernels/methods/prefab/fold_terms-inl.hpp"
#include "kernels/tiles/vector_code.hpp"

RANKWISE_BEGIN_VECTOR_CODE(rankwise::detail::plane_partitions)

using prefab::Prime;

template <class V>
struct LastRow {
  V last = 0;
  HWY_INLINE void step(Prime cell, V copies) {
    last = max_where(copies != 0, last, V(row_of(cell)));
  }
  HWY_INLINE V result() const { return last; }
};

constexpr Symbol kWidestAntidiagonal = kCells.at(prefab::kCountedPrimes - 1).weight;
using Antidiagonal = std::array<Symbol, kWidestAntidiagonal>;

// Each of the head's cells, with the greatest sum on a path from it. Valid until the next call.
prefab::TermView head_paths(ObjectView head) {
  thread_local prefab::Terms from;
  from.resize(prefab::listed_terms(head));
  for (std::size_t i = 0; i < from.size(); ++i) {
    const auto [cell, copies] = prefab::listed_term(head, i);
    Symbol onward = 0;
    for (const auto& [other, sum] : std::span(from).first(i)) {
      const bool reached = row_of(other) >= row_of(cell) && column_of(other) >= column_of(cell);
      onward = std::max(onward, reached ? sum : 0);
    }
    from[i] = {cell, copies + onward};
  }
  return from;
}

// The greatest sum of the head's cells on a path from each cell of this weight.
Antidiagonal paths_at(prefab::TermView from, Symbol weight) {
  Antidiagonal best{};
  for (const auto& [cell, sum] : from) {
    const Symbol end = std::min(row_of(cell), weight);
    for (Symbol place = std::max(weight - column_of(cell), 0); place < end; ++place) {
      best[place] = std::max(best[place], sum);
    }
  }
  return best;
}

// Sweeps the antidiagonals toward the corner. A cell's neighbours on the one before have its own
// place and the next.
template <class V>
struct HeaviestPath {
  static void run(const Tile& tile, Column& column) {
    using T = typename V::Lane;
    LiveRows<kCells, T> live(tile);
    const std::size_t stride = live.rows.stride;
    const prefab::TermView from = head_paths(tile.head);
    Antidiagonal beyond{};
    Symbol beyond_weight = 0;
    T* const out = column.lanes<T>();
    for (std::size_t lane = 0, size = tile.size; lane < size; lane += 2 * V::kCount) {
      V a[kWidestAntidiagonal];
      V b[kWidestAntidiagonal];
      const T* row = live.from(lane);
      const Prime top = live.top;
      if (std::exchange(beyond_weight, top.weight) != top.weight)
        beyond = paths_at(from, top.weight);
      for (Symbol place = top.weight - 1; place > top.place; --place) {
        a[place] = b[place] = beyond[place];
      }
      for (Symbol place = top.place; place >= 0; --place, row += stride) {
        a[place] = V::load(row) + beyond[place];
        b[place] = V::load(row + V::kCount) + beyond[place];
      }
      for (Symbol weight = top.weight - 1; weight > 0; --weight) {
        V below_a = a[weight], below_b = b[weight];
        for (Symbol place = weight - 1; place >= 0; --place, row += stride) {
          const V right_a = a[place], right_b = b[place];
          a[place] = V::load(row) + max(below_a, right_a);
          b[place] = V::load(row + V::kCount) + max(below_b, right_b);
          below_a = right_a;
          below_b = right_b;
        }
      }
      a[0].store(out + lane);
      b[0].store(out + lane + V::kCount);
    }
  }
};

Kernels kernels() {
  return {.trace = fold_terms<kCells, AllCopies>,
          .rows = fold_terms<kCells, LastRow>,
          .largest = run_in_lanes<HeaviestPath>};
}

RANKWISE_END_VECTOR_CODE

RANKWISE_DISPATCH(rankwise::detail::plane_partitions, kernels)
