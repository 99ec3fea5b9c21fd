// The statistics of statistics.cpp, from the levels that tiles.hpp describes.

#include "kernels/families/derivations/derivations.hpp"
#include "kernels/families/derivations/tiles.hpp"
#include "kernels/tiles/fold-inl.hpp"
#include "kernels/tiles/vector_code.hpp"

RANKWISE_BEGIN_VECTOR_CODE(rankwise::detail::derivations)

// Padding needs no mask: it gives the depth of its hole, which is below any level there.
template <class V>
struct HighestLevel {
  V highest;
  const Symbol* depths;

  explicit HighestLevel(const Tile& tile) : depths(tile.head.data()) {
    Symbol in_head = 0;
    for (const Symbol level : skeleton_levels(tile)) in_head = std::max(in_head, level);
    highest = in_head;
  }
  HWY_INLINE void step(V level, std::int64_t) { highest = max(highest, level + V(*depths++)); }
  HWY_INLINE V result() const { return highest - V(1); }
};

template <class V>
struct ParseNodes {
  V nodes;

  ParseNodes(const Tile& tile, Symbol terminals)
      : nodes(terminals + std::ssize(skeleton_levels(tile))) {}
  HWY_INLINE void step(V level, std::int64_t) { nodes += min(level, V(1)); }
  HWY_INLINE V result() const { return nodes; }
};

template <template <class> class Fold>
struct OverLevels {
  template <class V>
  struct In {
    template <class... Extra>
    static void run(const Tile& tile, Column& column, Extra... extra) {
      fold_tails<V>(tile, column, Fold<V>(tile, extra...));
    }
  };
};

void parse_heights(const Tile& tile, Column& column) {
  run_in_lanes<OverLevels<HighestLevel>::In>(tile, column);
}

void parse_nodes(const Tile& tile, Column& column, Symbol terminals) {
  run_in_lanes<OverLevels<ParseNodes>::In>(tile, column, terminals);
}

Kernels kernels() { return {.height = parse_heights, .nodes = parse_nodes}; }

RANKWISE_END_VECTOR_CODE

RANKWISE_DISPATCH(rankwise::detail::derivations, kernels)
