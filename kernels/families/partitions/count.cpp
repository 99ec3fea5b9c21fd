// Partitions with no part above b have the series 1 / (q)_b, where (q)_b = (1 - q) ... (1 - q^b).
// For a large b it is quicker to start from the series P of all partitions and sieve out the larger
// parts. By an identity of Euler's,
//
//     1 / (q)_b = sum over k of (-1)^k q^(k b + k (k + 1) / 2) P / (q)_k,
//
// and fewer than sqrt(2 n) of these terms reach q^n, whatever b is.

#include <memory>
#include <numeric>

#include "kernels/families/partitions/partitions.hpp"
#include "kernels/structures/exact/flint_integer.hpp"

// After gmpxx.h, since FLINT defines macros with common names.
#include <flint/arith.h>

namespace rankwise::detail::partitions {
namespace {

using Series = std::vector<BigInt>;

constexpr std::int64_t kLargestBoundedCount = 300'000;
// Up to this largest part, the time hardly depends on the sum.
constexpr Symbol kLargestHalvedAtAnySize = 200;

BigInt partition_number(Symbol n) {
  return from_flint([n](fmpz* number) { arith_number_of_partitions(number, n); });
}

// Adds (-1)^k term.
void add_alternating(BigInt& sum, std::int64_t k, const BigInt& term) {
  (k % 2 == 0 ? mpz_add : mpz_sub)(sum.get_mpz_t(), sum.get_mpz_t(), term.get_mpz_t());
}

// By the pentagonal numbers; at these sizes FLINT's series inversion takes longer. A block of sums
// takes each distant term together, since fetching it for one sum at a time would miss the cache.
Series all_partitions(Symbol most) {
  constexpr Symbol kBlock = 128;
  Series counts(most + 1);
  counts[0] = 1;
  const auto add_terms = [&](Symbol from, Symbol to, Symbol nearest, Symbol farthest) {
    for (Symbol k = 1; k * (3 * k - 1) / 2 <= farthest; ++k) {
      for (const Symbol gap : {k * (3 * k - 1) / 2, k * (3 * k + 1) / 2}) {
        if (gap < nearest || gap > farthest) continue;
        for (Symbol n = std::max(from, gap); n <= to; ++n) {
          add_alternating(counts[n], k - 1, counts[n - gap]);
        }
      }
    }
  };
  for (Symbol from = 1; from <= most; from += kBlock) {
    const Symbol to = std::min(from + kBlock - 1, most);
    add_terms(from, to, kBlock, to);
    for (Symbol n = from; n <= to; ++n) add_terms(n, n, 1, kBlock - 1);
  }
  return counts;
}

// Divides by 1 - q^part.
void allow_part(Series& series, std::size_t part) {
  for (std::size_t sum = part; sum < series.size(); ++sum) series[sum] += series[sum - part];
}

bool suits_sieve(std::int64_t most, std::int64_t bound) { return bound * bound > most; }
std::int64_t sieve_shift(std::int64_t k, std::int64_t bound) { return k * bound + k * (k + 1) / 2; }

// Bostan and Mori's method. Times 1 + q^a for each odd a, the denominator's factors 1 - q^a are all
// even in q. Then only every other term of the numerator matters, and the sum is halved.
//
// For parts up to 2, the series is (1 + q) / (1 - q^2)^2. Its term in q^4 is that of 1 / (1 - q)^2
// in q^2, which is 3.
BigInt count_by_halving(Symbol sum, Symbol bound) {
  std::vector<std::size_t> exponents(bound);
  std::iota(exponents.begin(), exponents.end(), 1);
  Series numerator{1};
  for (std::size_t wanted = sum; wanted > 0; wanted /= 2) {
    for (std::size_t& exponent : exponents) {
      if (exponent % 2 == 0) {
        exponent /= 2;
        continue;
      }
      numerator.resize(std::min(numerator.size() + exponent, wanted + 1));
      for (std::size_t i = numerator.size(); i-- > exponent;) {
        numerator[i] += numerator[i - exponent];
      }
    }
    std::size_t kept = 0;
    for (std::size_t i = wanted % 2; i < numerator.size(); i += 2) {
      numerator[kept++].swap(numerator[i]);
    }
    numerator.resize(kept);
  }
  return numerator[0];
}

}  // namespace

std::vector<BigInt> bounded_counts(Symbol most, Symbol bound) {
  if (!suits_sieve(most, bound)) {
    Series counts(most + 1, 1);
    for (Symbol part = 2; part <= bound; ++part) allow_part(counts, part);
    return counts;
  }
  Series term = all_partitions(most);
  Series counts = term;
  for (std::int64_t k = 1; sieve_shift(k, bound) <= most; ++k) {
    const std::size_t shift = sieve_shift(k, bound);
    term.resize(counts.size() - shift);
    allow_part(term, k);
    for (std::size_t i = 0; i < term.size(); ++i) add_alternating(counts[shift + i], k, term[i]);
  }
  return counts;
}

prefab::Counter counter(Symbol most, Symbol bound) {
  const auto rows = std::make_shared<std::vector<Series>>();
  if (!suits_sieve(most, bound)) {
    rows->emplace_back(most + 1, 1);
    for (Symbol part = 2; part <= bound; ++part) allow_part(rows->emplace_back(rows->back()), part);
    return [rows](Symbol sum, prefab::Prime top) { return (*rows)[top.weight - 1][sum]; };
  }
  rows->push_back(all_partitions(most));
  for (std::int64_t k = 1; sieve_shift(k, 1) <= most; ++k) {
    Series row(rows->back().begin(), rows->back().begin() + most + 1 - sieve_shift(k, 1));
    allow_part(row, k);
    rows->push_back(std::move(row));
  }
  return [rows](Symbol sum, prefab::Prime top) {
    BigInt count = 0;
    for (std::int64_t k = 0; sieve_shift(k, top.weight) <= sum; ++k) {
      add_alternating(count, k, (*rows)[k][sum - sieve_shift(k, top.weight)]);
    }
    return count;
  };
}

BigInt count(Size size) {
  if (size.is_empty()) return 0;
  const Symbol rest = size.rest();
  const Symbol bound = size.bound();
  if (bound >= rest) return partition_number(rest);
  if (bound > kLargestHalvedAtAnySize) {
    require_size(rest, kLargestBoundedCount,
                 "with --largest K above 200 and below N / 2, counting partitions of N - K");
  }
  return suits_sieve(rest, bound / 2) ? bounded_counts(rest, bound).back()
                                      : count_by_halving(rest, bound);
}

}  // namespace rankwise::detail::partitions
