#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "kernels/base/object.hpp"
#include "kernels/tiles/column.hpp"

namespace rankwise::detail {

// Text that is nothing but the object's numbers, one after another.
struct Spelling {
  // Number v is written as glyphs[v]. With no glyphs, numbers are decimal, a space between.
  std::string_view glyphs = {};

  void write(ObjectView numbers, std::string& text) const;
  // Also takes the commas and brackets that other tools put around numbers.
  Object read(std::string_view text) const;
};

class TileReader;
// Appends a line, with its newline, for each of these lanes of the open tile. It returns false,
// having written nothing, for a tile whose shape it does not know.
using LineWriter = std::function<bool(TileReader&, LaneList, PackedList<char>& lines)>;

// One way to write an object as a line of text.
struct Form {
  std::string name;
  std::string definition;
  // Appends to the text.
  std::function<void(ObjectView, std::string&)> write;
  // Refuses what it cannot parse; Family::read checks that the result is a member.
  std::function<Object(std::string_view)> read = {};
  // Set when the form is a plain spelling, which lets whole tiles be written at once.
  std::optional<Spelling> spelling = {};
  // Any other way to write whole tiles faster than `write` does. Each stream gets its own.
  std::function<LineWriter()> make_line_writer = {};

  std::string text(ObjectView object) const {
    std::string result;
    write(object, result);
    return result;
  }
};

Form spelled_form(std::string name, std::string definition, Spelling spelling = {});

// A form that spells other numbers than the object's own. `from` undoes `to`; given numbers that
// `to` cannot produce, it may return anything.
Form derived_form(std::string name, std::string definition, std::function<Object(ObjectView)> to,
                  std::function<Object(ObjectView)> from, Spelling spelling = {});

// The object's numbers as `[1,0,1,0]`.
Form bracketed_form(std::string name, std::string definition);

}  // namespace rankwise::detail
