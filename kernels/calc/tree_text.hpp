#pragma once

#include <rankwise/graphs.hpp>
#include <string_view>

namespace rankwise::detail {

// A tree or forest in nested parentheses or Newick notation, with its nodes numbered in preorder
// and an arc from each to its children. Throws rankwise::Error.
rankwise::calc::Graph parse_tree(std::string_view text);

}  // namespace rankwise::detail
