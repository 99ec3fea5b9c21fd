#pragma once

#include "kernels/families/spanning_trees/sweep.hpp"

namespace rankwise::detail::spanning_trees {

// For a form that writes any ascending edge numbers one by one, with a space between.
LineWriter edge_line_writer(std::shared_ptr<const Sweep> sweep, decltype(Form::write) write);

}  // namespace rankwise::detail::spanning_trees
