#pragma once

#include <memory>

#include "kernels/methods/merging/diagram.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail {

// Whether a diagram of this machine can give tiles in the family's code, or only whole objects.
bool gives_coded_tiles(const Family& family, std::size_t machine);

// The objects whose paths through that machine are the diagram's, ranked from 0 in the family's
// default order. Its rank() takes any object of the family, and counts the members before it.
Order diagram_order(const Family& family, std::size_t machine,
                    const std::shared_ptr<const Diagram>& diagram);

}  // namespace rankwise::detail
