#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "kernels/base/object.hpp"
#include "kernels/tiles/tile_text.hpp"

namespace rankwise::detail {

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
  // If it spells a list of numbers: overwrites the list with them, for `parents[i]` and the like.
  std::function<void(ObjectView, Integers&)> numbers = {};
  // Any quicker way to read a member of the whole family. False leaves the text to `read`, which
  // says what is wrong. Each thread makes its own.
  std::function<std::function<bool(std::string_view, Object&)>()> make_quick_reader = {};

  TileText tile_text() const {
    return TileText(spelling, write, make_line_writer ? make_line_writer() : nullptr);
  }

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
