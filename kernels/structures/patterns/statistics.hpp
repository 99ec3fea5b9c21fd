#pragma once

#include <vector>

#include "kernels/model/family.hpp"
#include "kernels/structures/patterns/word_pattern.hpp"

namespace rankwise::detail::patterns {

enum class Question : std::uint8_t { contains, avoids, occurrences };

// About the objects of any family with these lengths and numbers.
Statistic word_statistic(std::vector<WordPattern> set, Question question, Bounds length,
                         Bounds numbers);
// A function for each question.
std::vector<StatisticFunction> word_functions(const Family& family);

}  // namespace rankwise::detail::patterns
