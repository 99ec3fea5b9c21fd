#include "kernels/families/subspaces/subspaces.hpp"

#define RANKWISE_VECTOR_FILE "kernels/families/subspaces/vector_statistics.cpp"
#include "kernels/tiles/each_target.hpp"
#include "kernels/tiles/fold-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace rankwise::detail::HWY_NAMESPACE {
namespace {

template <class V>
struct Nonzeros {
  V count;

  HWY_INLINE void step(V symbol, std::int64_t) { count += symbol > subspaces::kFirstElement; }
  HWY_INLINE V result() const { return count; }

  // Not a plain fold, since the pivots are no part of the code.
  static void run(const Tile& tile, Column& column, Symbol pivots) {
    std::int64_t before_tails = pivots;
    for (const Symbol symbol : tile.head) before_tails += symbol > subspaces::kFirstElement ? 1 : 0;
    fold_tails<V>(tile, column, Nonzeros{before_tails});
  }
};

void subspace_nonzeros(Symbol pivots, const Tile& tile, Column& column) {
  run_in_lanes<Nonzeros>(tile, column, pivots);
}

subspaces::NonzerosKernel subspace_kernel() { return subspace_nonzeros; }

}  // namespace
}  // namespace rankwise::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rankwise::detail {

HWY_EXPORT(subspace_kernel);
subspaces::NonzerosKernel subspaces::nonzeros_kernel() {
  return HWY_DYNAMIC_DISPATCH(subspace_kernel)();
}

}  // namespace rankwise::detail
#endif
