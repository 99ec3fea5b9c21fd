#pragma once

#include "kernels/base/lazy.hpp"
#include "kernels/families/linear_extensions/poset.hpp"
#include "kernels/methods/words/word_rule.hpp"

namespace rankwise::detail::linear_extensions {

Order lex_order(const Poset& poset, const Lazy<ExtensionCounts>& counts);
// Its state is the elements still to come, ascending.
SharedWordRule minimal_element_rule(const Poset& poset, const Lazy<ExtensionCounts>& counts);

}  // namespace rankwise::detail::linear_extensions
