#pragma once

#include "kernels/tiles/tile_reader.hpp"

namespace rankwise::detail {

// The decoder of a tile whose table is rewritten for every tile, and so can keep no text. It has
// the same lanes open in a framed tile, whose table either lasts or holds the objects' own numbers.
class Reframing : public TileDecoder {
 public:
  // `part` is its latest tile, or some consecutive lanes of that.
  virtual TileReader& framed(const Tile& part) = 0;
};

// The reader that gives this one's objects and text the quickest.
inline TileReader& quickest_for_objects(TileReader& reader) {
  auto* const other = dynamic_cast<Reframing*>(reader.tile().decoder);
  return other != nullptr ? other->framed(reader.tile()) : reader;
}

}  // namespace rankwise::detail
