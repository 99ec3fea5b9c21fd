// The statistics of statistics.cpp, in lanes. The code runs from the largest entry down.

#include "kernels/families/tableaux/tableaux.hpp"
#include "kernels/tiles/fold-inl.hpp"
#include "kernels/tiles/vector_code.hpp"

RANKWISE_BEGIN_VECTOR_CODE(rankwise::detail::tableaux)

template <class V>
struct Descents {
  V row_of_next = 0;
  V count = 0;
  HWY_INLINE void step(V row, std::int64_t) {
    count += row_of_next > row;
    row_of_next = row;
  }
  HWY_INLINE V result() const { return count; }
};

// A descent at i is counted at each of the entries i, i - 1, ..., 1.
template <class V>
struct MajorIndex {
  Descents<V> descents = {};
  V sum = 0;
  HWY_INLINE void step(V row, std::int64_t index) {
    descents.step(row, index);
    sum += descents.count;
  }
  HWY_INLINE V result() const { return sum; }
};

Kernels kernels() { return {.descents = fold<Descents>, .major_index = fold<MajorIndex>}; }

RANKWISE_END_VECTOR_CODE

RANKWISE_DISPATCH(rankwise::detail::tableaux, kernels)
