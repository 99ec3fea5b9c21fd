#pragma once

// A Dyck word is 1 for each opening parenthesis and 0 for each closing one. Its code is the level
// sequence: how many parentheses are open before each opening one. So (()()) is 1 1 0 1 0 0, with
// the levels 0 1 1.

#include <cstdint>

#include "kernels/model/family.hpp"

namespace rankwise::detail::dyck {

inline constexpr Spelling kParentheses{")("};

BigInt catalan(std::uint64_t n);
// Words of `ones` 1s and `zeros` 0s in which no prefix has more 0s than 1s.
BigInt ballot_number(std::uint64_t ones, std::uint64_t zeros);

void to_levels(ObjectView word, Object& levels);
void from_levels(ObjectView levels, Object& word);

Coding level_coding(Symbol n);
// For a word of 2n zeros and ones.
Objection unbalanced(ObjectView word);

// 1 steps up, and 0 steps down.
Figure mountains(ObjectView word);

}  // namespace rankwise::detail::dyck
