// With t the most blocks, a count is the sum over m <= t of (-1)^(t - m) A(m) / (m! (t - m)!).
// For a Stirling number A(m) = m^n, and for a Bell number A(m) = m A(m - 1) + m^n.

#include "kernels/families/set_partitions/residues.hpp"

#include <array>
#include <bit>
#include "kernels/tiles/vector_code.hpp"

RANKWISE_BEGIN_VECTOR_CODE(rankwise::detail::set_partitions)

#if HWY_NATIVE_FMA && HWY_HAVE_FLOAT64

// Enough to hide the latency of a product.
constexpr std::size_t kPrimesAtOnce = 32;

// An integer for each prime, exact in a double.
struct alignas(kWidestVector) Numbers : std::array<double, kPrimesAtOnce> {};

HWY_INLINE Numbers all(std::int64_t value) {
  Numbers numbers;
  numbers.fill(static_cast<double>(value));
  return numbers;
}

struct Moduli {
  Numbers primes;
  Numbers reciprocals;

  // a b + c, where a b is reduced to at most 0.6 p in size if a and b are within 2 p. The first
  // fused operation recovers the product's rounding error, so every step is exact.
  HWY_INLINE Numbers multiply(const Numbers& a, const Numbers& b, const Numbers& c = all(0)) const {
    const hn::ScalableTag<double> tag;
    Numbers result;
    for (std::size_t i = 0; i < kPrimesAtOnce; i += hn::Lanes(tag)) {
      const auto x = hn::Load(tag, &a[i]);
      const auto y = hn::Load(tag, &b[i]);
      const auto rounded = hn::Mul(x, y);
      const auto error = hn::MulSub(x, y, rounded);
      const auto quotient = hn::Round(hn::Mul(rounded, hn::Load(tag, &reciprocals[i])));
      const auto remainder = hn::NegMulAdd(quotient, hn::Load(tag, &primes[i]), rounded);
      hn::Store(hn::Add(remainder, hn::Add(error, hn::Load(tag, &c[i]))), tag, &result[i]);
    }
    return result;
  }

  HWY_INLINE Numbers power(Symbol base, std::uint32_t exponent) const {
    Numbers result = all(base);
    for (std::uint32_t bit = std::bit_floor(exponent) / 2; bit > 0; bit /= 2) {
      result = multiply(result, result);
      if ((exponent & bit) != 0) result = multiply(result, all(base));
    }
    return result;
  }
};

// A proper factor of each number up to `most`, or 0 if it has none.
Object factors_up_to(Symbol most) {
  Object factor(most + 1);
  for (Symbol prime = 2; prime <= most / prime; ++prime) {
    if (factor[prime] != 0) continue;
    for (Symbol multiple = prime * prime; multiple <= most; multiple += prime) {
      if (factor[multiple] == 0) factor[multiple] = prime;
    }
  }
  return factor;
}

// Horner's rule clears the factorials. Only a prime's power takes more than one product.
std::array<Numbers, 2> sum(Size size, const Moduli& moduli, const Object& factor,
                           std::vector<Numbers>& powers) {
  const Symbol top = size.most_blocks();
  Numbers term = all(0);
  Numbers falling = all(1);  // (-1)^m t! / (t - m)!
  Numbers total = all(0);
  for (Symbol m = 1; m <= top; ++m) {
    const Numbers power = factor[m] == 0
                              ? moduli.power(m, size.n)
                              : moduli.multiply(powers[factor[m]], powers[m / factor[m]]);
    if (m < std::ssize(powers)) powers[m] = power;
    term = size.blocks ? power : moduli.multiply(term, all(m), power);
    falling = moduli.multiply(falling, all(m - 1 - top));
    total = moduli.multiply(total, all(m), moduli.multiply(falling, term));
  }
  return {total, falling};
}

std::vector<Residue> count_residues(Size size, std::span<const std::uint64_t> primes) {
  const Object factor = factors_up_to(size.most_blocks());
  std::vector<Numbers> powers(size.most_blocks() / 2 + 1);
  std::vector<Residue> found;
  while (found.size() < primes.size()) {
    Moduli moduli;
    for (std::size_t i = 0; i < kPrimesAtOnce; ++i) {
      moduli.primes[i] = static_cast<double>(primes[(found.size() + i) % primes.size()]);
      moduli.reciprocals[i] = 1 / moduli.primes[i];
    }
    const auto [total, falling] = sum(size, moduli, factor, powers);
    for (std::size_t i = 0; i < kPrimesAtOnce && found.size() < primes.size(); ++i) {
      found.push_back({static_cast<std::int64_t>(total[i]), static_cast<std::int64_t>(falling[i])});
    }
  }
  return found;
}

#else

std::vector<Residue> count_residues(Size, std::span<const std::uint64_t>) { return {}; }

#endif

RANKWISE_END_VECTOR_CODE

RANKWISE_DISPATCH(rankwise::detail::set_partitions, count_residues)
