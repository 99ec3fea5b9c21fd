// The statistics of statistics.cpp, in lanes. The code runs from the largest entry down.

#include "kernels/families/tableaux/tableaux.hpp"

#define RANKWISE_VECTOR_FILE "kernels/families/tableaux/vector_statistics.cpp"
#include "kernels/tiles/each_target.hpp"
#include "kernels/tiles/fold-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace rankwise::detail::HWY_NAMESPACE {
namespace {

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

TileKernels tableau_kernels() {
  static constexpr TileKernel kKernels[] = {
      {"descents", fold<Descents>},
      {"major_index", fold<MajorIndex>},
  };
  return kKernels;
}

}  // namespace
}  // namespace rankwise::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rankwise::detail {

HWY_EXPORT(tableau_kernels);
TileKernels tableaux::tile_kernels() { return HWY_DYNAMIC_DISPATCH(tableau_kernels)(); }

}  // namespace rankwise::detail
#endif
