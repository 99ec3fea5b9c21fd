#pragma once

// A table of counts as a generating polynomial, in the syntax that Python, SymPy and Sage share.
// Each key column from `first_column` on has a variable, and an array has one for each index.

#include <string>

#include "drivers/cli/output/result_text.hpp"

namespace rankwise::detail {

// "q**(-1) + 4*q*t**2"
std::string polynomial_text(const TextTable& table, std::size_t first_column);
// "q marks area, t marks peaks"
std::string variables_text(const TextTable& table, std::size_t first_column);

}  // namespace rankwise::detail
