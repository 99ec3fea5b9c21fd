#pragma once

#include "kernels/model/order.hpp"

namespace rankwise::detail::unlabeled {

// Unranking takes about n to the fourth steps. Past this size, only early ranks are reached.
inline constexpr std::int64_t kLargestLevelLexUnranked = 200;

Order rooted_level_lex_order(Symbol n);
Order free_level_lex_order(Symbol n);

}  // namespace rankwise::detail::unlabeled
