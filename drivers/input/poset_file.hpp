#pragma once

#include <rankwise/algebra.hpp>
#include <string>

#include "drivers/input/text.hpp"

namespace rankwise::detail {

// Relations such as `a < b`, or a digraph in any format.
struct PosetFile {
  // The path's ending may settle a doubt. An empty format is detected.
  PosetFile(Text text, std::string_view path, const std::string& format = {});

  calc::Poset poset;
  std::string summary;  // for standard error
};

}  // namespace rankwise::detail
