// The statistics of statistics.cpp, in lanes, which are wide enough for N.

#include "kernels/families/partitions/partitions.hpp"
#include "kernels/methods/prefab/fold_terms-inl.hpp"
#include "kernels/tiles/vector_code.hpp"

RANKWISE_BEGIN_VECTOR_CODE(rankwise::detail::partitions)

using prefab::Prime;

template <class V>
struct LargestPart {
  V largest = 0;
  HWY_INLINE void step(Prime part, V copies) {
    largest = max_where(copies != 0, largest, V(part.weight));
  }
  HWY_INLINE V result() const { return largest; }
};

template <class V>
struct DistinctParts {
  V distinct = 0;
  Symbol previous = 0;
  HWY_INLINE void step(Prime part, V copies) {
    if (part.weight != previous) distinct += min(copies, V(1));
    previous = part.weight;
  }
  HWY_INLINE V result() const { return distinct; }
};

template <class V>
struct OddParts {
  V odd = 0;
  HWY_INLINE void step(Prime part, V copies) {
    if (part.weight % 2 != 0) odd += copies;
  }
  HWY_INLINE V result() const { return odd; }
};

template <class V>
struct Durfee {
  V parts = 0;
  V side = 0;
  HWY_INLINE void step(Prime part, V copies) {
    parts += copies;
    side = max(side, min(parts, V(part.weight)));
  }
  HWY_INLINE V result() const { return side; }
};

template <class V>
struct DysonRank {
  LargestPart<V> largest;
  V parts = 0;
  HWY_INLINE void step(Prime part, V copies) {
    largest.step(part, copies);
    parts += copies;
  }
  HWY_INLINE V result() const { return largest.result() - parts; }
};

Kernels kernels() {
  return {.parts = fold_terms<kParts, AllCopies>,
          .largest = fold_terms<kParts, LargestPart>,
          .distinct_parts = fold_terms<kParts, DistinctParts>,
          .odd_parts = fold_terms<kParts, OddParts>,
          .durfee = fold_terms<kParts, Durfee>,
          .dyson_rank = fold_terms<kParts, DysonRank>};
}

RANKWISE_END_VECTOR_CODE

RANKWISE_DISPATCH(rankwise::detail::partitions, kernels)
