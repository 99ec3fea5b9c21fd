#pragma once

#include <functional>
#include <string_view>

#include "kernels/families/unlabeled_trees/unlabeled_trees.hpp"

namespace rankwise::detail::unlabeled {

// A tree of this size has brackets that fit one word.
inline constexpr Symbol kMostNodesReadQuickly = 32;

// See Form::make_quick_reader. The form is `levels`, `parents`, `graph6` or `sparse6`.
std::function<bool(std::string_view, Object&)> quick_reader(Kind kind, Symbol n,
                                                            std::string_view form);

}  // namespace rankwise::detail::unlabeled
