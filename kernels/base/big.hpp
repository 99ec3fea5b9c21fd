#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <string_view>

namespace rankwise::detail {

// Counts and ranks.
using BigInt = mpz_class;
static_assert(sizeof(unsigned long) == sizeof(std::uint64_t), "GMP must take 64-bit operands");

// Decimal digits alone; `what` names the number in the refusal.
BigInt parse_natural(std::string_view text, std::string_view what);
std::int64_t parse_integer(std::string_view text, std::string_view what, std::int64_t least,
                           std::int64_t most);

BigInt factorial(std::uint64_t n);
BigInt binomial(std::uint64_t n, std::uint64_t k);

// value * factor / divisor in place, where the division is known to be exact.
void scale_exactly(BigInt& value, std::uint64_t factor, std::uint64_t divisor);

// The smaller of the two, for a value that is not negative.
inline std::uint64_t at_most(const BigInt& value, std::uint64_t limit) {
  return value < limit ? value.get_ui() : limit;
}

}  // namespace rankwise::detail
