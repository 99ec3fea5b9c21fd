#include "kernels/families/permutations/lehmer.hpp"

#include <bit>
#include <numeric>
#include <utility>

#include "kernels/model/family.hpp"

namespace rankwise::detail::permutations {
namespace {

// A rank of this size has 12 million digits, and takes seconds.
constexpr std::int64_t kLargestRanked = 2'000'000;
// Up to this length, the quadratic methods are the faster ones.
constexpr std::size_t kShort = 32;

// The values from 1 that are still unused, in a Fenwick tree whose size is a power of two.
class UnusedValues {
 public:
  explicit UnusedValues(std::size_t largest) : counts_(std::bit_ceil(largest + 1)) {
    for (Symbol node = 1; node < std::ssize(counts_); ++node) counts_[node] = node & -node;
  }

  // Returns how many unused values are smaller.
  Symbol take_value(Symbol value) {
    for (Symbol node = value; node < std::ssize(counts_); node += node & -node) --counts_[node];
    Symbol smaller = 0;
    for (Symbol node = value - 1; node > 0; node &= node - 1) smaller += counts_[node];
    return smaller;
  }

  // Returns the unused value that exceeds this many others.
  Symbol take_above(Symbol smaller) {
    std::size_t passed = 0;
    for (std::size_t step = counts_.size() / 2; step > 0; step /= 2) {
      Symbol& count = counts_[passed + step];
      const Symbol beyond = count <= smaller ? 1 : 0;
      smaller -= beyond * count;
      passed += beyond * step;
      count -= 1 - beyond;
    }
    return static_cast<Symbol>(passed + 1);
  }

 private:
  Object counts_;
};

BigInt product_of(Radices radices, std::size_t count) {
  if (count > kShort) {
    const std::size_t half = count / 2;
    return product_of(radices, half) * product_of(radices.from(half), count - half);
  }
  BigInt product = 1;
  for (std::size_t i = 0; i < count; ++i) product *= radices[i];
  return product;
}

// Halving lets GMP multiply and divide numbers of like size.
BigInt join_digits(ObjectView digits, Radices radices) {
  if (digits.size() > kShort) {
    const std::size_t half = digits.size() / 2;
    const Radices lower = radices.from(half);
    return join_digits(digits.first(half), radices) * product_of(lower, digits.size() - half) +
           join_digits(digits.subspan(half), lower);
  }
  BigInt number = 0;
  for (std::size_t i = 0; i < digits.size(); ++i) {
    number *= radices[i];
    number += digits[i];
  }
  return number;
}

void split_digits(BigInt number, Radices radices, std::span<Symbol> digits) {
  mpz_ptr quotient = number.get_mpz_t();
  if (digits.size() > kShort) {
    if (number == 0) return;
    const std::size_t half = digits.size() / 2;
    BigInt low = product_of(radices.from(half), digits.size() - half);
    mpz_tdiv_qr(quotient, low.get_mpz_t(), quotient, low.get_mpz_t());
    split_digits(std::move(number), radices, digits.first(half));
    split_digits(std::move(low), radices.from(half), digits.subspan(half));
    return;
  }
  for (std::size_t i = digits.size(); i-- > 0;) {
    digits[i] = static_cast<Symbol>(mpz_tdiv_q_ui(quotient, quotient, radices[i]));
  }
}

// The same word in symbols from 0, with none left out.
Object without_gaps(ObjectView word) {
  Object symbols(word.begin(), word.end());
  Object renamed = symbols;
  std::ranges::sort(symbols);
  symbols.erase(std::unique(symbols.begin(), symbols.end()), symbols.end());
  for (Symbol& symbol : renamed) {
    symbol = static_cast<Symbol>(std::ranges::lower_bound(symbols, symbol) - symbols.begin());
  }
  return renamed;
}

}  // namespace

Object lehmer_code(ObjectView prefix) {
  Object digits(prefix.begin(), prefix.end());
  if (prefix.size() > kShort) {
    UnusedValues unused(std::ranges::max(prefix));
    for (Symbol& digit : digits) digit = unused.take_value(digit);
    return digits;
  }
  for (std::size_t i = 0; i < prefix.size(); ++i) {
    Symbol smaller = prefix[i] - 1;
    for (const Symbol earlier : prefix.first(i)) smaller -= earlier < prefix[i] ? 1 : 0;
    digits[i] = smaller;
  }
  return digits;
}

Object from_lehmer_code(ObjectView digits) {
  UnusedValues unused(digits.size());
  Object permutation(digits.begin(), digits.end());
  for (Symbol& entry : permutation) entry = unused.take_above(entry);
  return permutation;
}

std::int64_t inversions(ObjectView prefix) {
  const Object digits = lehmer_code(prefix);
  return std::accumulate(digits.begin(), digits.end(), std::int64_t{0});
}

std::int64_t word_inversions(ObjectView word) {
  std::int64_t pairs = 0;
  if (word.size() <= kShort) {
    for (std::size_t i = 1; i < word.size(); ++i) {
      for (const Symbol earlier : word.first(i)) pairs += earlier > word[i] ? 1 : 0;
    }
    return pairs;
  }
  const Symbol largest = std::ranges::max(word);
  if (largest > 16 * std::ssize(word)) return word_inversions(without_gaps(word));
  // A Fenwick tree of the symbols seen, the largest first.
  Object seen(largest + 2);
  for (const Symbol symbol : word) {
    for (Symbol node = largest - symbol; node > 0; node &= node - 1) pairs += seen[node];
    for (Symbol node = largest - symbol + 1; node <= largest; node += node & -node) ++seen[node];
  }
  return pairs;
}

BigInt from_factorial_digits(ObjectView digits, Radices radices) {
  require_size(std::ssize(digits), kLargestRanked, "ranking permutations");
  return join_digits(digits, radices);
}

Object factorial_digits(Symbol n, BigInt number, Radices radices) {
  require_size(n, kLargestRanked, "ranking permutations");
  Object digits(n);
  split_digits(std::move(number), radices, digits);
  return digits;
}

}  // namespace rankwise::detail::permutations
