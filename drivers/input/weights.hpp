#pragma once

#include <string>

#include "drivers/input/text.hpp"

namespace rankwise::detail {

// A column, a row or a list of integers, perhaps under a title or beside labels.
struct WeightList {
  explicit WeightList(Text text);

  std::string weights;  // as `3,-1,4`
  std::string summary;  // for standard error
};

}  // namespace rankwise::detail
