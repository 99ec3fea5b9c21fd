#pragma once

#include <string_view>
#include <vector>

#include "kernels/base/object.hpp"

namespace rankwise::detail::trees {

// A forest, with its nodes in preorder.
struct Newick {
  Object parents;
  std::vector<std::string_view> labels;  // as written, with branch lengths and comments
};

Newick parse_newick(std::string_view text);

}  // namespace rankwise::detail::trees
