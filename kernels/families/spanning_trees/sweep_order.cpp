#include "kernels/base/lazy.hpp"
#include "kernels/families/spanning_trees/sweep_prefixes.hpp"
#include "kernels/families/spanning_trees/sweep_ranks.hpp"
#include "kernels/families/spanning_trees/sweep_successor.hpp"

namespace rankwise::detail::spanning_trees {

Order sweep_order(const std::shared_ptr<const Sweep>& sweep) {
  const Lazy<SweepRanks> ranks([sweep] { return SweepRanks(sweep); });
  const auto code_at = [ranks](const BigInt& rank) { return ranks->code_at(rank); };
  Order order{
      .name = "sweep",
      .definition =
          "List the edges as a breadth-first search from vertex 1 meets them, taking each "
          "vertex's edges by number. Of two trees, the one without the first edge on which "
          "they differ comes first.",
      .rank =
          [sweep, ranks](ObjectView tree) {
            Object code;
            sweep->encode(tree, code);
            return ranks->rank(code);
          },
      .unrank =
          [sweep, code_at](const BigInt& rank) {
            Object tree;
            sweep->decode(code_at(rank), tree);
            return tree;
          },
      .steps = stepping([sweep, code_at]<class Storage>(Storage, const BigInt& rank) {
        return SweepSuccessor<Storage>(sweep, code_at(rank), sweep->edges.size());
      }),
      .tiles = [sweep, code_at, id = CacheId()] { return sweep_tiles(sweep, code_at, id); }};
  order.prefixes = sweep_prefixes(sweep, order);
  return order;
}

}  // namespace rankwise::detail::spanning_trees
