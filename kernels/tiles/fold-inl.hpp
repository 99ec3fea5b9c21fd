// The two shapes that nearly every vector statistic takes. Compiled for each instruction set.

#if defined(RANKWISE_FOLD_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef RANKWISE_FOLD_INL
#undef RANKWISE_FOLD_INL
#else
#define RANKWISE_FOLD_INL
#endif

#include <functional>
#include <stdexcept>

#include "kernels/tiles/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace rankwise::detail::HWY_NAMESPACE {
// g++ exports fold<Height> even when Height is private to a file. Without this namespace, two
// families' kernels of one name would be linked as one, and give wrong values.
namespace {

// Four vectors at a time pay for the loop over the rows, and hide each other's latency.
template <class V, class Fold, class Letter = std::identity>
HWY_INLINE void fold_tails(const Tile& tile, Column& column, const Fold& head,
                           const Letter& letter = {}) {
  using T = typename V::Lane;
  static_assert(4 * V::kCount <= kLaneStride);
  const Rows<T> rows = tile.rows<T>();
  const auto first = std::ssize(tile.head);
  const auto end = static_cast<std::int64_t>(tile.code_length());
  const std::size_t size = tile.size;
  T* const out = column.lanes<T>();
  for (std::size_t lane = 0; lane < size; lane += 4 * V::kCount) {
    Fold a = head, b = head, c = head, d = head;
    const T* row = rows[0] + lane;
    for (std::int64_t index = first; index < end; ++index, row += rows.stride) {
      a.step(letter(V::load(row)), index);
      b.step(letter(V::load(row + V::kCount)), index);
      c.step(letter(V::load(row + 2 * V::kCount)), index);
      d.step(letter(V::load(row + 3 * V::kCount)), index);
    }
    a.result().store(out + lane);
    b.result().store(out + lane + V::kCount);
    c.result().store(out + lane + 2 * V::kCount);
    d.result().store(out + lane + 3 * V::kCount);
  }
}

template <template <class> class Fold, bool ReadsAlphabets>
struct Folding {
  template <class V>
  struct In {
    static void run(const Tile& tile, Column& column) {
      Fold<V> head{};
      for (std::int64_t index = 0; index < std::ssize(tile.head); ++index) {
        head.step(tile.head[index], index);
      }
      if (tile.alphabet.empty()) {
        fold_tails<V>(tile, column, head);
      } else if constexpr (ReadsAlphabets) {
        fold_tails<V>(tile, column, head, Lookup<V>(tile.alphabet));
      } else {
        throw std::logic_error("a tile with an alphabet needs fold_letters");
      }
    }
  };
};

// A statistic that reads the code from left to right. Fold<V> is an aggregate of a few V with
//     void step(V symbol, std::int64_t index);    V result() const;
// It runs over the head once, and a copy of it over each vector of tails.
template <template <class> class Fold>
void fold(const Tile& tile, Column& column) {
  run_in_lanes<Folding<Fold, false>::template In>(tile, column);
}

// The same for tiles that may have an alphabet, which takes three times the code.
template <template <class> class Fold>
void fold_letters(const Tile& tile, Column& column) {
  run_in_lanes<Folding<Fold, true>::template In>(tile, column);
}

template <class V, class Kernel, class Depth>
HWY_INLINE void visit_tails(const Tile& tile, Column& column, const Kernel& kernel, Depth depth) {
  using T = typename V::Lane;
  const Rows<T> rows = tile.rows<T>();
  const std::size_t size = tile.size;
  T* const out = column.lanes<T>();
  for (std::size_t lane = 0; lane < size; lane += V::kCount) {
    V tail[kDeepestTail];
    for (std::size_t row = 0; row < depth; ++row) tail[row] = V::load(rows[row] + lane);
    kernel.of_tails(tail, depth).store(out + lane);
  }
}

template <template <class> class Kernel, std::size_t... UsualDepths>
struct Comparing {
  template <class V>
  struct In {
    template <std::size_t Depth>
    static HWY_INLINE bool unrolled(const Tile& tile, Column& column, const Kernel<V>& kernel) {
      if (tile.depth() != Depth) return false;
      visit_tails<V>(tile, column, kernel, std::integral_constant<std::size_t, Depth>());
      return true;
    }

    template <class... Extra>
    static void run(const Tile& tile, Column& column, Extra... extra) {
      const Kernel<V> kernel(tile, extra...);
      if constexpr (sizeof(typename V::Lane) == 1 && V::kCount > 1) {
        if ((unrolled<UsualDepths>(tile, column, kernel) || ...)) return;
      }
      visit_tails<V>(tile, column, kernel, tile.depth());
    }
  };
};

// A statistic that needs all of a tail at once. Kernel<V> digests the head in its constructor,
// from the tile, and has
//     V of_tails(V* rows, auto depth) const;    which may overwrite the rows.
// At the UsualDepths, `depth` is a constant, so loops over it unroll into registers.
template <template <class> class Kernel, std::size_t... UsualDepths>
void whole_tail(const Tile& tile, Column& column) {
  run_in_lanes<Comparing<Kernel, UsualDepths...>::template In>(tile, column);
}

}  // namespace
}  // namespace rankwise::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
