#pragma once

#include <map>

#include "drivers/input/text.hpp"
#include "kernels/base/big.hpp"

namespace rankwise::detail {

// An OEIS b-file: lines of an index and a term. Returns the terms by their index.
std::map<BigInt, BigInt> read_b_file(const Text& text);
// For standard error.
std::string b_file_summary(const Text& text, const std::map<BigInt, BigInt>& terms);

}  // namespace rankwise::detail
