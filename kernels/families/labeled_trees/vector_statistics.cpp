// The statistics of statistics.cpp, over Prüfer codes in lanes.

#include <algorithm>

#include "kernels/base/assertion.hpp"
#include "kernels/families/labeled_trees/labeled_trees.hpp"
#include "kernels/tiles/fold-inl.hpp"
#include "kernels/tiles/vector_code.hpp"

RANKWISE_BEGIN_VECTOR_CODE(rankwise::detail::labeled_trees)

// How often each vertex is in the head. Its degree is one more than that for the whole code.
Object occurrences(const Tile& tile) {
  Object counts(tile.code_length() + 3);
  for (const Symbol vertex : tile.head) ++counts[vertex];
  return counts;
}

template <class V>
struct Occurrences {
  Object in_head;
  Lookup<V> lookup;

  explicit Occurrences(const Tile& tile) : in_head(occurrences(tile)), lookup(in_head) {}

  HWY_INLINE V before(const V* rows, std::size_t row) const {
    V count = lookup(rows[row]);
    for (std::size_t i = 0; i < row; ++i) count += rows[i] == rows[row];
    return count;
  }
};

template <class V>
struct Leaves {
  Occurrences<V> seen;
  std::int64_t not_in_head;

  explicit Leaves(const Tile& tile)
      : seen(tile), not_in_head(std::ranges::count(seen.in_head, 0) - 1) {}

  HWY_INLINE V of_tails(V* rows, auto depth) const {
    V leaves = not_in_head;
    for (std::size_t row = 0; row < depth; ++row) leaves -= seen.before(rows, row) == 0;
    return leaves;
  }
};

template <class V>
struct MaxDegree {
  Occurrences<V> seen;
  std::int64_t most_in_head;

  explicit MaxDegree(const Tile& tile) : seen(tile), most_in_head(std::ranges::max(seen.in_head)) {}

  HWY_INLINE V of_tails(V* rows, auto depth) const {
    V most = most_in_head;
    for (std::size_t row = 0; row < depth; ++row) most = max(most, seen.before(rows, row) + 1);
    return most + 1;
  }
};

template <class V>
HWY_INLINE V both(V a, V b) {
  return hn::And(a.raw, b.raw);
}

// The loops over a tree's steps are short, so several vectors share each pass through them.
constexpr std::size_t kTogether = 4;

// A tree in each lane, as the vertex that each step removes and its parent. So children come before
// their parents, and the last step is the root's. Vertex v is the bit 2^(n - v).
template <class V>
struct Rebuilt {
  using T = typename V::Lane;
  static constexpr std::int64_t kRoot = 1;

  std::size_t n;
  std::size_t head;
  V vertex[kLargestRebuilt][kTogether];
  V parent[kLargestRebuilt][kTogether];

  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-member-init): rebuild() writes the rest.
  explicit Rebuilt(const Tile& tile) : n(tile.code_length() + 2), head(tile.head.size()) {
    for (std::size_t i = 0; i < kTogether; ++i) {
      for (std::size_t step = 0; step < head; ++step) {
        parent[step][i] = kRoot << (n - tile.head[step]);
      }
      parent[n - 2][i] = vertex[n - 1][i] = kRoot;
      parent[n - 1][i] = 0;
    }
  }

  // Reads the code backward. A step removes the parent of the step before, unless a later one does,
  // and then the largest vertex that is still without a step.
  //
  // For the code 3 1, the last step before the root's removes 1, the one before it 3, and the first
  // the vertex that is left, 2.
  HWY_INLINE void rebuild(Rows<T> rows, std::size_t lane) {
    const std::size_t vertices = n;
    const V last = static_cast<std::int64_t>(vertices);
    for (std::size_t step = head; step < vertices - 2; ++step) {
      const T* const row = rows[step - head] + lane;
      for (std::size_t i = 0; i < kTogether; ++i) {
        // The mask is for the lanes past the tile's end.
        const V place = both(last - V::load(row + i * V::kCount), V(8 * sizeof(T) - 1));
        parent[step][i] = hn::Shl(V(kRoot).raw, place.raw);
      }
    }
    V left[kTogether];
    for (V& all : left) all = (std::int64_t{1} << vertices) - 1 - kRoot;
    for (std::size_t step = vertices - 2; step > 0; --step) {
      for (std::size_t i = 0; i < kTogether; ++i) {
        const V named = both(left[i], parent[step - 1][i]);
        const V removed = choose(named == 0, both(left[i], V(0) - left[i]), named);
        vertex[step][i] = removed;
        left[i] -= removed;
      }
    }
    for (std::size_t i = 0; i < kTogether; ++i) vertex[0][i] = left[i];
  }
};

// A statistic in which each vertex passes a number up to its parent. Subtree<V> has
//     void adopt(Mask is_child, V passed);    V pass_up(V n);    V result;
template <template <class> class Subtree>
struct FromTheLeaves {
  template <class V>
  static HWY_INLINE void measure(const Rebuilt<V>& trees, typename V::Lane* out) {
    const std::size_t n = trees.n;
    const std::size_t head = trees.head;
    Subtree<V> subtree[kTogether] = {};
    V passed[kLargestRebuilt][kTogether];
    for (std::size_t step = 0; step < n; ++step) {
      V vertex[kTogether];
      for (std::size_t i = 0; i < kTogether; ++i) vertex[i] = trees.vertex[step][i];
      std::size_t child = 0;
      for (; child < std::min(step, head); ++child) {
        const V parent = trees.parent[child][0];
        for (std::size_t i = 0; i < kTogether; ++i) {
          subtree[i].adopt(parent == vertex[i], passed[child][i]);
        }
      }
      for (; child < step; ++child) {
        for (std::size_t i = 0; i < kTogether; ++i) {
          subtree[i].adopt(trees.parent[child][i] == vertex[i], passed[child][i]);
        }
      }
      for (std::size_t i = 0; i < kTogether; ++i) {
        passed[step][i] = subtree[i].pass_up(static_cast<std::int64_t>(n));
      }
    }
    for (std::size_t i = 0; i < kTogether; ++i) subtree[i].result.store(out + i * V::kCount);
  }
};

template <class V>
struct Diameter {
  V height = 0;
  V result = 0;

  HWY_INLINE void adopt(typename V::Mask is_child, V reach) {
    result = max_where(is_child, result, height + reach);
    height = max_where(is_child, height, reach);
  }
  HWY_INLINE V pass_up(V) {
    const V reach = height + 1;
    height = 0;
    return reach;
  }
};

// An edge with s vertices on one side lies on s (n - s) paths.
template <class V>
struct Wiener {
  V size = 1;
  V result = 0;

  HWY_INLINE void adopt(typename V::Mask is_child, V below) {
    size = kMaskRegisters ? choose(is_child, size + below, size) : size + where(is_child, below);
  }
  HWY_INLINE V pass_up(V n) {
    const V below = size;
    result += V(hn::Mul(below.raw, (n - below).raw));
    size = 1;
    return below;
  }
};

// Some largest set takes each vertex that has no child in it.
struct Independence {
  template <class V>
  static HWY_INLINE void measure(const Rebuilt<V>& trees, typename V::Lane* out) {
    V barred[kTogether];
    V size[kTogether];
    for (std::size_t i = 0; i < kTogether; ++i) barred[i] = size[i] = 0;
    for (std::size_t step = 0; step < trees.n; ++step) {
      for (std::size_t i = 0; i < kTogether; ++i) {
        const auto taken = both(barred[i], trees.vertex[step][i]) == 0;
        barred[i] = hn::Or(barred[i].raw, where(taken, trees.parent[step][i]).raw);
        size[i] += taken;
      }
    }
    for (std::size_t i = 0; i < kTogether; ++i) size[i].store(out + i * V::kCount);
  }
};

template <class Measure, class T>
void measure_in_lanes(const Tile& tile, Column& column) {
  static_assert(kTogether * Lanes<T>::kCount <= kLaneStride);
  Rebuilt<Lanes<T>> trees(tile);
  const Rows<T> rows = tile.rows<T>();
  for (std::size_t lane = 0; lane < tile.size; lane += kTogether * Lanes<T>::kCount) {
    trees.rebuild(rows, lane);
    Measure::measure(trees, column.lanes<T>() + lane);
  }
}

template <class Measure>
void on_rebuilt(const Tile& tile, Column& column) {
  RANKWISE_ASSERT(column.width() != LaneWidth::one && tile.code_length() + 2 <= kLargestRebuilt);
  if (column.width() == LaneWidth::two) {
    measure_in_lanes<Measure, std::uint16_t>(tile, column);
  } else {
    measure_in_lanes<Measure, std::uint32_t>(tile, column);
  }
}

Kernels kernels() {
  return {.leaves = whole_tail<Leaves, 3>,
          .max_degree = whole_tail<MaxDegree, 3>,
          .diameter = on_rebuilt<FromTheLeaves<Diameter>>,
          .wiener = on_rebuilt<FromTheLeaves<Wiener>>,
          .independence = on_rebuilt<Independence>};
}

RANKWISE_END_VECTOR_CODE

RANKWISE_DISPATCH(rankwise::detail::labeled_trees, kernels)
