#pragma once

// A tile holds the trees of one skeleton. Its code is levels, which are all that the statistics
// need; the rules come from its decoder.
//
//     head    for each row of the tails, the depth of that row's hole;
//             then the levels of the skeleton's rules
//     tails   the levels within each hole, padded with 0

#include <memory>
#include <optional>
#include <vector>

#include "kernels/base/lazy.hpp"
#include "kernels/families/derivations/filling.hpp"
#include "kernels/families/derivations/holes.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail::derivations {

Coding level_coding(const Shapes& shapes);

inline ObjectView skeleton_levels(const Tile& tile) { return tile.head.subspan(tile.depth()); }

class SkeletonTiles final : public TileStream, public TileDecoder {
 public:
  SkeletonTiles(std::shared_ptr<const Shapes> shapes, const Lazy<Counts>& counts, CacheId id,
                const TileLimits& limits = {});

  void seek(const BigInt& position) override;
  Tile next(std::size_t most) override;
  ObjectView object(std::size_t table_lane) override;

  // Of the current tile.
  const Skeleton& skeleton() const { return skeleton_; }

 private:
  bool advance();
  void open_skeleton();
  void close_skeleton();
  Tile whole_objects(std::size_t most);

  std::shared_ptr<const Shapes> shapes_;
  Lazy<Counts> counts_;
  CacheId id_;
  TileLimits limits_;
  std::optional<Holes> holes_;  // from the first seek, since an empty family needs no counts
  // Room for the depths of kDeepestTail rows, which end where the skeleton's levels begin.
  Object head_;
  Skeleton skeleton_;

  std::size_t lanes_ = 0;
  std::size_t lane_ = 0;              // the next to give
  const TailTable* table_ = nullptr;  // none if the skeleton has too few trees

  std::vector<Filling<Symbol>::Gap> gaps_;  // empty until an object is wanted
  Filling<Symbol> filling_;
  Object object_;
  ObjectList objects_;
};

}  // namespace rankwise::detail::derivations
