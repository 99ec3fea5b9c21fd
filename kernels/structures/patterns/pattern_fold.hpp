#pragma once

#include <vector>

#include "kernels/structures/patterns/statistics.hpp"

namespace rankwise::detail::patterns {

// For a machine that appends numbers within these bounds. It is empty for mesh patterns, and for
// counts of occurrences that are not consecutive. `most` bounds the statistic.
FoldMaker word_pattern_fold(const std::vector<WordPattern>& set, Question question, Bounds numbers,
                            std::int64_t most);

}  // namespace rankwise::detail::patterns
