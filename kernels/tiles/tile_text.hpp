#pragma once

#include <functional>
#include <optional>
#include <string>

#include "kernels/tiles/spelling.hpp"
#include "kernels/tiles/tile_reader.hpp"

namespace rankwise::detail {

// Appends a line, with its newline, for each of these lanes of the open tile. It returns false,
// having written nothing, for a tile whose shape it does not know.
using LineWriter = std::function<bool(TileReader&, LaneList, PackedList<char>& lines)>;

// Writes a tile's objects as lines. In a plain spelling the head's text is made once for each
// tile and the tails' once for each table, so a line costs two short copies.
//
// With an alphabet the tails' text changes from tile to tile, so the table keeps stencils: offsets
// into the text of the alphabet. If that is "7 10 ", the tail 1 0 has the stencil 2 3 4 0 1, which
// spells "10 7 ". A stencil serves every alphabet whose letters have the same lengths.
//
// Making a table's text takes far longer than writing it once. So until a table has been read
// several times, its lines are spelled in vectors, straight from its rows.
class TileText {
 public:
  using Write = std::function<void(ObjectView, std::string&)>;

  // Tries `own_writer`, then the spelling, then `write` on each object. Form::tile_text makes one.
  TileText(std::optional<Spelling> spelling, Write write, LineWriter own_writer)
      : spelling_(spelling), write_(std::move(write)), own_writer_(std::move(own_writer)) {}

  // Appends a line, with its newline, for each of these lanes.
  void write(TileReader& reader, LaneList lanes, PackedList<char>& lines);

 private:
  // False, with nothing written, if the tile does not suit it.
  bool splice(const Spelling& spelling, TileReader& reader, LaneList lanes,
              PackedList<char>& lines);
  bool is_worth_keeping(const TailTable& table, std::size_t lanes) const;
  const PackedList<char>& middles(const Spelling& spelling, const TailTable& table,
                                  const ObjectList& numbers);

  std::optional<Spelling> spelling_;
  Write write_;
  LineWriter own_writer_;
  std::string text_;
  std::string letter_ends_;  // where the text of each letter of the alphabet ends
  std::string key_;
  PackedList<char> pieces_;
};

}  // namespace rankwise::detail
