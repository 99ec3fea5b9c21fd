// Vector statistics that read a multiset from its largest prime to its smallest.

#if defined(RANKWISE_FOLD_TERMS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef RANKWISE_FOLD_TERMS_INL
#undef RANKWISE_FOLD_TERMS_INL
#else
#define RANKWISE_FOLD_TERMS_INL
#endif

#include "kernels/methods/prefab/multiset_tiles.hpp"
#include "kernels/tiles/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace rankwise::detail::HWY_NAMESPACE {
// As in fold-inl.hpp, this keeps two families' kernels of one name apart.
namespace {

// The rows from that of the prime `top` on. Lanes descend, so once the first of these rows has a 0,
// it has nothing else and need not be read.
template <prefab::Primes All, class T>
struct LiveRows {
  prefab::Prime top;
  Rows<T> rows;

  HWY_INLINE explicit LiveRows(const Tile& tile) : rows(tile.rows<T>()) {
    const std::size_t live = prefab::live_rows(tile, All);
    top = All.at(live - 1);
    rows.first = rows[tile.depth() - live];
  }

  // The first row that matters from this lane on, at this lane.
  HWY_INLINE const T* from(std::size_t lane) {
    for (; rows.first[lane] == 0 && top.weight > 1; top = All.before(top)) rows.first = rows[1];
    return rows.first + lane;
  }
};

template <prefab::Primes All, template <class> class Fold>
struct FoldingTerms {
  template <class V>
  struct In {
    static void run(const Tile& tile, Column& column) {
      using T = typename V::Lane;
      Fold<V> head{};
      for (std::size_t i = 0; i < prefab::listed_terms(tile.head); ++i) {
        const auto [prime, copies] = prefab::listed_term(tile.head, i);
        head.step(prime, copies);
      }
      LiveRows<All, T> live(tile);
      const std::size_t stride = live.rows.stride;
      T* const out = column.lanes<T>();
      for (std::size_t lane = 0, size = tile.size; lane < size; lane += 4 * V::kCount) {
        Fold<V> a = head, b = head, c = head, d = head;
        const T* row = live.from(lane);
        for (auto prime = live.top; prime.weight > 0; prime = All.before(prime), row += stride) {
          a.step(prime, V::load(row));
          b.step(prime, V::load(row + V::kCount));
          c.step(prime, V::load(row + 2 * V::kCount));
          d.step(prime, V::load(row + 3 * V::kCount));
        }
        a.result().store(out + lane);
        b.result().store(out + lane + V::kCount);
        c.result().store(out + lane + 2 * V::kCount);
        d.result().store(out + lane + 3 * V::kCount);
      }
    }
  };
};

// Fold<V> is an aggregate with
//     void step(Prime prime, V copies);    V result() const;
// Copies may be 0. A prime may come again, but only after a step that gave every lane a copy.
template <prefab::Primes All, template <class> class Fold>
void fold_terms(const Tile& tile, Column& column) {
  run_in_lanes<FoldingTerms<All, Fold>::template In>(tile, column);
}

template <class V>
struct AllCopies {
  V sum = 0;
  HWY_INLINE void step(prefab::Prime, V copies) { sum += copies; }
  HWY_INLINE V result() const { return sum; }
};

}  // namespace
}  // namespace rankwise::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
