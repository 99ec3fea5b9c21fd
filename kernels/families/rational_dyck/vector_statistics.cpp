#include <algorithm>
#include <array>

#include "kernels/families/rational_dyck/rational_dyck.hpp"
#include "kernels/tiles/fold-inl.hpp"
#include "kernels/tiles/vector_code.hpp"

RANKWISE_BEGIN_VECTOR_CODE(rankwise::detail::rational_dyck)

template <class V>
struct Area {
  V cells;
  V column = 0;
  HWY_INLINE void step(V bit, std::int64_t) {
    cells -= where(bit == 1, column);
    column += bit == 0;
  }
  HWY_INLINE V result() const { return cells; }

  static void run(const Tile& tile, Column& out, std::int64_t all_cells) {
    Area head{.cells = all_cells};
    for (const Symbol bit : tile.head) head.step(bit, 0);
    fold_tails<V>(tile, out, head);
  }
};

// The pairs inside the tails belong to the table. A 1 of the tail pairs with the head's 0s
// according to its level alone, which its row and the 1s before it decide.
template <class V>
struct Dinv {
  static void run(const Tile& tile, Column& column, Rectangle rectangle) {
    using T = typename V::Lane;
    Integers zeros;  // their levels
    zeros.reserve(tile.head.size());
    std::int64_t level = 0;
    for (const Symbol step : tile.head) {
      if (step == 0) zeros.push_back(level);
      level += rectangle.rise(step);
    }
    const auto depth = static_cast<std::int64_t>(tile.depth());
    const std::int64_t ups = rectangle.ups - (std::ssize(tile.head) - std::ssize(zeros));
    const std::size_t size = tile.size;
    T* const out = column.lanes<T>();
    const T* const of_tails = dinv_of_tails(rectangle, *tile.tails).rows<T>()[0] + tile.first;
    const V of_head = rational_dyck::dinv(rectangle, tile.head);
    for (std::size_t lane = 0; lane < size; lane += V::kCount) {
      (of_head + V::load(of_tails + lane)).store(out + lane);
    }
    if (zeros.empty() || ups == 0) return;
    std::ranges::sort(zeros);

    std::array<T, kTileLanes> ones;  // NOLINT(cppcoreguidelines-pro-type-member-init)
    std::fill_n(ones.begin(), round_up(size, V::kCount), 0);
    std::array<Symbol, kDeepestTail> pairs = {};
    for (std::int64_t row = 0; row < depth; ++row, level -= rectangle.ups) {
      // One more 1 in place of a 0 raises the level by the width of the window.
      const std::int64_t width = rectangle.ups + rectangle.acrosses;
      const auto choices = static_cast<std::size_t>(std::min(row + 1, ups));
      auto above = std::ranges::upper_bound(zeros, level);
      std::int64_t top = level;
      for (std::size_t before = 0; before < choices; ++before) {
        const auto first = above;
        for (top += width; above != zeros.end() && *above <= top;) ++above;
        pairs[before] = static_cast<Symbol>(above - first);
      }
      const Lookup<V> pairs_after(ObjectView(pairs).first(choices));
      const T* const bits = tile.rows<T>()[row];
      for (std::size_t lane = 0; lane < size; lane += V::kCount) {
        const V bit = V::load(bits + lane);
        const V before = V::load(ones.data() + lane);
        (V::load(out + lane) + where(bit == 1, pairs_after(before))).store(out + lane);
        (before + bit).store(ones.data() + lane);
      }
    }
  }
};

void area_in_lanes(std::int64_t all_cells, const Tile& tile, Column& column) {
  run_in_lanes<Area>(tile, column, all_cells);
}

void dinv_in_lanes(Rectangle rectangle, const Tile& tile, Column& column) {
  run_in_lanes<Dinv>(tile, column, rectangle);
}

Kernels kernels() { return {.area = area_in_lanes, .dinv = dinv_in_lanes}; }

RANKWISE_END_VECTOR_CODE

RANKWISE_DISPATCH(rankwise::detail::rational_dyck, kernels)
