#pragma once

#include <string>

#include "kernels/tiles/tile_reader.hpp"

namespace rankwise::detail {

// Writes a tile's objects as lines. In a plain spelling the head's text is made once for each
// tile and the tails' once for each table, so a line costs two short copies. The tables keep
// that text: all the tiles of one stream must go through the same form.
class TileText {
 public:
  explicit TileText(const Form& form)
      : form_(form), own_writer_(form.make_line_writer ? form.make_line_writer() : nullptr) {}

  // Appends a line, with its newline, for each of these lanes.
  void write(TileReader& reader, LaneList lanes, PackedList<char>& lines);

 private:
  // False, with nothing written, if the tile does not suit it.
  bool splice(const Spelling& spelling, TileReader& reader, LaneList lanes,
              PackedList<char>& lines);
  const PackedList<char>& middles(const Spelling& spelling, const TailTable& table);

  const Form& form_;
  LineWriter own_writer_;
  std::string text_;
  std::string letter_ends_;  // where the text of each letter of the alphabet ends
  PackedList<char> pieces_;
};

}  // namespace rankwise::detail
