#include "kernels/base/big.hpp"

#include <string>

#include "kernels/base/assertion.hpp"
#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

bool is_digits(std::string_view text) {
  return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

}  // namespace

BigInt parse_natural(std::string_view text, std::string_view what) {
  if (!is_digits(text)) {
    refuse("{} must be a whole number from 0 up, in plain digits, not {}", what, quote(text));
  }
  return BigInt(std::string(text), 10);
}

std::int64_t parse_integer(std::string_view text, std::string_view what, std::int64_t least,
                           std::int64_t most) {
  if (is_digits(text.substr(text.starts_with('-') ? 1 : 0))) {
    const BigInt value(std::string(text), 10);
    if (value >= least && value <= most) return value.get_si();
  }
  refuse("{} must be a whole number from {} to {}, not {}", what, least, most, quote(text));
}

BigInt factorial(std::uint64_t n) {
  BigInt result;
  mpz_fac_ui(result.get_mpz_t(), n);
  return result;
}

BigInt binomial(std::uint64_t n, std::uint64_t k) {
  BigInt result;
  mpz_bin_uiui(result.get_mpz_t(), n, k);
  return result;
}

void scale_exactly(BigInt& value, std::uint64_t factor, std::uint64_t divisor) {
  value *= factor;
  RANKWISE_ASSERT(mpz_divisible_ui_p(value.get_mpz_t(), divisor) != 0);
  mpz_divexact_ui(value.get_mpz_t(), value.get_mpz_t(), divisor);
}

}  // namespace rankwise::detail
