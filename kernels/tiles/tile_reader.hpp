#pragma once

#include <cstdint>
#include <cstring>
#include <memory>
#include <span>

#include "kernels/tiles/coding.hpp"
#include "kernels/tiles/tile.hpp"

namespace rankwise::detail {

// Lanes 0 to count - 1.
LaneList first_lanes(std::size_t count);

// Copies in whole blocks, so both sides need a PackedList's slack. Returns the end of the copy.
template <class T>
T* copy_in_blocks(const T* from, std::size_t count, T* to) {
  constexpr std::size_t kBlock = PackedList<T>::kSlackBytes / sizeof(T);
  for (std::size_t done = 0; done < count; done += kBlock) {
    std::memcpy(to + done, from + done, kBlock * sizeof(T));
  }
  return to + count;
}

// Shows a tile in whichever shape a reader wants: as objects, as rows of code, or as the column of
// each object's i-th number.
class TileReader {
 public:
  explicit TileReader(const Coding& coding) : coding_(coding) {}

  void open(const Tile& tile) {
    tile_ = tile;
    framed_ = false;
  }
  const Tile& tile() const { return tile_; }
  const Coding& coding() const { return coding_; }

  // The tile with a head and tails. Whole objects are encoded as tails with an empty head.
  const Tile& coded();
  bool suits_vectors() const {
    if (tile_.tails != nullptr) return tile_.depth() <= kDeepestTail;
    return tile_.objects != nullptr && !coding_.needs_head && coding_.length <= kDeepestTail;
  }

  // Valid until the next call.
  ObjectView object(std::size_t lane);
  void unpack(LaneList lanes, ObjectList& objects);
  // Each object's number at `index` (from 0), or 0 if it is too short.
  void numbers_at(std::size_t index, Column& column);
  void lengths(Column& column);

  // A tile is framed if its object i is front + middles[first + i] + back, where the head decides
  // the front and back, and the table the middles. Those are read through the alphabet, if any.
  bool is_framed() const {
    return tile_.tails != nullptr && tile_.objects == nullptr &&
           (coding_.is_the_object() || coding_.margins);
  }
  struct Frame {
    ObjectView front;
    const ObjectList* middles = nullptr;
    ObjectView back;
  };
  const Frame& frame() {
    if (!framed_) find_frame();
    return frame_;
  }

 private:
  void find_frame();
  ObjectView decode(std::size_t table_lane, ObjectView alphabet);
  Symbol letter(Symbol symbol) const {
    return tile_.alphabet.empty() ? symbol : tile_.alphabet[symbol];
  }

  const Coding& coding_;
  Tile tile_;

  bool framed_ = false;
  Frame frame_;
  ObjectList margins_;

  Object code_;
  Object object_;
  ObjectList unpacked_;
  ObjectList codes_;
  std::unique_ptr<TailTable> encoded_;
};

}  // namespace rankwise::detail
