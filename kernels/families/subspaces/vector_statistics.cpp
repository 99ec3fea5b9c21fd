#include "kernels/families/subspaces/subspaces.hpp"
#include "kernels/tiles/fold-inl.hpp"
#include "kernels/tiles/vector_code.hpp"

RANKWISE_BEGIN_VECTOR_CODE(rankwise::detail::subspaces)

template <class V>
struct Nonzeros {
  V count;

  HWY_INLINE void step(V symbol, std::int64_t) { count += symbol > kFirstElement; }
  HWY_INLINE V result() const { return count; }

  // Not a plain fold, since the pivots are no part of the code.
  static void run(const Tile& tile, Column& column, Symbol pivots) {
    std::int64_t before_tails = pivots;
    for (const Symbol symbol : tile.head) before_tails += symbol > kFirstElement ? 1 : 0;
    fold_tails<V>(tile, column, Nonzeros{before_tails});
  }
};

void subspace_nonzeros(Symbol pivots, const Tile& tile, Column& column) {
  run_in_lanes<Nonzeros>(tile, column, pivots);
}

NonzerosKernel nonzeros_kernel() { return subspace_nonzeros; }

RANKWISE_END_VECTOR_CODE

RANKWISE_DISPATCH(rankwise::detail::subspaces, nonzeros_kernel)
