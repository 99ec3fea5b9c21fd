#pragma once

#include <span>
#include <vector>

#include "engine/expression/object_batches.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {

// An array for each of some lanes of a tile. None is computed twice.
class ArrayColumn {
 public:
  ArrayColumn(const ArrayStatistic& array, const Family& family)
      : array_(array), batches_("the array " + quote(array.name), family), places_(kTileLanes) {}

  // Tiles are numbered from 1. It may throw a LaneFailure or a TileCut.
  void require(TileReader& reader, std::uint64_t tile, const Selection& wanted) {
    if (std::exchange(tile_, tile) != tile) arrays_.clear();
    if (complete_in_ == tile) return;
    missing_.clear();
    for (const Lane lane : batches_.lanes_of(wanted)) {
      if (places_[lane].tile != tile) missing_.push_back(lane);
    }
    Watch& watch = Watch::current();
    watch.begin_statistic();
    batches_.each(reader, missing_, [&](Lane lane, ObjectView object) {
      array_.of_object(object, numbers_);
      places_[lane] = {.tile = tile, .index = arrays_.size()};
      arrays_.push_back(numbers_);
    });
    watch.end_statistic();
    if (wanted.is_everything()) complete_in_ = tile;
  }

  std::span<const std::int64_t> operator[](std::size_t lane) const {
    return arrays_[places_[lane].index];
  }
  std::size_t longest() const { return arrays_.longest(); }

 private:
  struct Place {
    std::uint64_t tile = 0;
    std::size_t index = 0;
  };

  const ArrayStatistic& array_;
  ObjectBatches batches_;
  std::uint64_t tile_ = 0;
  std::uint64_t complete_in_ = 0;
  std::vector<Place> places_;
  PackedList<std::int64_t> arrays_;
  std::vector<Lane> missing_;
  Integers numbers_;
};

}  // namespace rankwise::detail
