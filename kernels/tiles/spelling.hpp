#pragma once

#include <string>
#include <string_view>

#include "kernels/base/object.hpp"

namespace rankwise::detail {

// Text that is nothing but the object's numbers, one after another.
struct Spelling {
  // Number v is written as glyphs[v]. With no glyphs, numbers are decimal, a space between.
  std::string_view glyphs = {};

  void write(ObjectView numbers, std::string& text) const;
  // Also takes the commas and brackets that other tools put around numbers.
  Object read(std::string_view text) const;
};

}  // namespace rankwise::detail
