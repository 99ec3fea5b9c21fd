#pragma once

#include <algorithm>
#include <string>
#include <utility>

#include "kernels/model/statistic.hpp"

namespace rankwise::detail {

// `reverse`, for a family that holds each of its words backwards too.
inline Map reversal(std::string definition) {
  return {.name = "reverse",
          .definition = std::move(definition),
          .apply = [](ObjectView word, Object& image) { image.assign(word.rbegin(), word.rend()); },
          .is_closed = true};
}

// `reverse`, for paths from level 0 to level 0 whose steps go from 0 (down) to `up`.
inline Map mirror_image(Symbol up, std::string definition = "The path's mirror image.") {
  return {.name = "reverse",
          .definition = std::move(definition),
          .apply =
              [up](ObjectView path, Object& image) {
                image.resize(path.size());
                std::ranges::transform(path, image.rbegin(),
                                       [up](Symbol step) { return up - step; });
              },
          .is_closed = true};
}

}  // namespace rankwise::detail
