#pragma once

#include <array>
#include <span>
#include <tuple>
#include <vector>

#include "kernels/families/derivations/counts.hpp"
#include "kernels/families/derivations/skeleton.hpp"
#include "kernels/tiles/table_cache.hpp"

namespace rankwise::detail::derivations {

struct TileLimits {
  // Fuller tiles make more sequences of holes, and their tables fall out of the cache.
  std::size_t most_lanes = kTileLanes / 2;
  // Neighbouring options that would each make a smaller tile than this share a hole.
  std::size_t few_lanes = 512;
  // A skeleton with fewer trees than this is not worth a tile, and gives whole objects. At least 2.
  std::size_t fewest_lanes = 8;
};

// Chooses where a skeleton has its holes: wherever all their combinations still fit a tile. The
// cache keeps each hole, and a table for each sequence of holes, so skeletons that differ only
// outside their holes share a table.
class Holes {
 public:
  Holes(const Shapes& shapes, const Counts& counts, const TileLimits& limits, CacheId id)
      : shapes_(shapes), counts_(counts), limits_(limits), cache_(id) {}

  Extent extent(Symbol part, Symbol size) const {
    return shapes_.at(part, size).has_one_tree ? Extent{} : of_trees(part, size);
  }

  const Hole* hole_at(Symbol part, Symbol size, Symbol option, Extent later) {
    if (!fits(later)) return nullptr;
    if (fits(of_trees(part, size) * later)) return &whole(part, size);
    return some_options(part, size, option, later);
  }

  // The holes' levels, one below another, in a lane for each combination of their ways.
  const TailTable& table(std::span<const PlacedHole> holes);

  // No hole or table may be in use.
  void forget_if_full() { std::ignore = cache_.renew_if_full(); }

 private:
  using Key = std::array<Symbol, 4>;  // a part, its size, and the first and last options

  bool fits(Extent extent) const {
    return extent.lanes <= limits_.most_lanes && extent.rows <= kDeepestTail;
  }
  Extent of_trees(Symbol part, Symbol size) const {
    // Unlike a comparison, these two are inline.
    const mpz_srcptr count = counts_[part][size].get_mpz_t();
    const std::size_t lanes = mpz_size(count) > 1 ? SIZE_MAX : mpz_get_ui(count);
    return {std::min(lanes, kTileLanes + 1),
            static_cast<std::size_t>(shapes_.at(part, size).most_rules)};
  }
  Extent of_option(Symbol part, Symbol size, Symbol option) const;
  bool is_few(Extent extent) const { return fits(extent) && extent.lanes < limits_.few_lanes; }

  const Hole& whole(Symbol part, Symbol size);
  const Hole* some_options(Symbol part, Symbol size, Symbol first, Extent later);
  const Hole* widest_range(Symbol part, Symbol size, Symbol first, Extent later);
  const Hole& hole(const Key& key, Extent extent);
  Hole build_hole(const Key& key, Extent extent) const;
  TailTable build_table() const;

  const Shapes& shapes_;
  const Counts& counts_;
  TileLimits limits_;

  CacheHandle cache_;
  std::vector<const Hole*> sequence_;  // the key of a table
};

}  // namespace rankwise::detail::derivations
