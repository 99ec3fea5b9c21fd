// Crossings and nestings. The rows that close the head's arcs are the same in every lane, and the
// others form an involution of the free points.

#include <algorithm>
#include <array>

#include "kernels/families/involutions/involutions.hpp"
#include "kernels/tiles/fold-inl.hpp"
#include "kernels/tiles/vector_code.hpp"

RANKWISE_BEGIN_VECTOR_CODE(rankwise::detail::involutions)

struct FreePoints {
  std::size_t count = 0;
  std::array<std::size_t, kDeepestTail> rows = {};
  std::array<Symbol, kDeepestTail> closers_before = {};
  std::int64_t closers = 0;
  Object index_of_symbol;

  explicit FreePoints(const Tile& tile) {
    const auto first = static_cast<Symbol>(tile.head.size() + 1);
    std::array<Symbol, kDeepestTail> index_of_row = {};
    for (const Symbol partner : tile.head) {
      if (partner >= first) index_of_row[partner - first] = -1;
    }
    for (std::size_t row = 0; row < tile.depth(); ++row) {
      if (index_of_row[row] < 0) {
        ++closers;
        continue;
      }
      index_of_row[row] = static_cast<Symbol>(count);
      closers_before[count] = static_cast<Symbol>(closers);
      rows[count++] = row;
    }
    if (tile.alphabet.empty()) {
      index_of_symbol.assign(first, 0);
      index_of_symbol.insert(index_of_symbol.end(), index_of_row.begin(),
                             index_of_row.begin() + static_cast<std::ptrdiff_t>(tile.depth()));
      return;
    }
    index_of_symbol.assign(tile.alphabet.begin(), tile.alphabet.end());
    for (Symbol& point : index_of_symbol) point = point < first ? 0 : index_of_row[point - first];
  }
};

template <bool Nests>
struct ArcPairsOf {
  template <class V>
  struct In {
    static void run(const Tile& tile, Column& column) {
      using T = typename V::Lane;
      const FreePoints free(tile);
      const Lookup<V> index_of(free.index_of_symbol);
      const Lookup<V> closers_before(ObjectView(free.closers_before).first(free.count));
      const ArcPairs of_head = arc_pairs(tile.head);
      const Rows<T> rows = tile.rows<T>();
      const std::size_t count = free.count;
      for (std::size_t lane = 0; lane < tile.size; lane += V::kCount) {
        V partners[kDeepestTail];
        V pairs = Nests ? of_head.nestings : of_head.crossings;
        // The last point opens no arc.
        for (std::size_t point = 0; point + 1 < count; ++point) {
          const V here = static_cast<std::int64_t>(point);
          const V partner = partners[point] = index_of(V::load(rows[free.rows[point]] + lane));
          V found = Nests ? V(free.closers) - closers_before(partner)
                          : closers_before(partner) - V(free.closers_before[point]);
          for (std::size_t earlier = 0; earlier < point; ++earlier) {
            if constexpr (Nests) {
              found += less_small(partner, partners[earlier]);
            } else {
              found += less_small(here, partners[earlier]) & less_small(partners[earlier], partner);
            }
          }
          pairs += where(less_small(here, partner), found);
        }
        pairs.store(column.lanes<T>() + lane);
      }
    }
  };

  static void run(const Tile& tile, Column& column) { run_in_lanes<In>(tile, column); }
};

Kernels kernels() {
  return {.crossings = ArcPairsOf<false>::run, .nestings = ArcPairsOf<true>::run};
}

RANKWISE_END_VECTOR_CODE

RANKWISE_DISPATCH(rankwise::detail::involutions, kernels)
