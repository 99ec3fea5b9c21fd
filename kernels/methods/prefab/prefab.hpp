#pragma once

// In a prefab, each object is a multiset of primes and its size is the sum of theirs: a forest of
// trees, a partition of parts (Nijenhuis and Wilf, chapter 10). With p[d] primes of size d, the
// numbers f of multisets are the Euler transform of p:
//
//     n f[n] = sum over t of s[t] f[n - t],    s[t] = sum of d p[d] over the divisors d of t.
//
// The term for t and d stands for t / d copies of one prime of size d, joined to a smaller
// multiset.

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "kernels/base/big.hpp"
#include "kernels/base/random.hpp"

namespace rankwise::detail {

class Prefab {
 public:
  // Of one prime, which the caller chooses uniformly among those of that size.
  struct Copies {
    std::size_t size;
    std::size_t count;
  };

  // primes[d] counts the primes of size d, from 1; there are none past its end. Multisets are
  // counted up to size `largest`.
  Prefab(std::vector<BigInt> primes, std::size_t largest)
      : Prefab(std::move(primes), std::vector<BigInt>(largest + 1)) {
    multisets_[0] = 1;
    for (std::size_t n = 1; n <= largest; ++n) {
      mpz_ptr sum = multisets_[n].get_mpz_t();
      for (std::size_t t = 1; t <= n; ++t) {
        mpz_addmul(sum, divisor_sums_[t].get_mpz_t(), multisets_[n - t].get_mpz_t());
      }
      mpz_divexact_ui(sum, sum, n);
    }
  }

  // For a family that has a quicker way to count its multisets.
  Prefab(std::vector<BigInt> primes, std::vector<BigInt> multisets)
      : primes_(std::move(primes)),
        multisets_(std::move(multisets)),
        divisor_sums_(multisets_.size()) {
    for (std::size_t d = 1; d < primes_.size(); ++d) {
      for (std::size_t t = d; t < divisor_sums_.size(); t += d) {
        mpz_addmul_ui(divisor_sums_[t].get_mpz_t(), primes_[d].get_mpz_t(), d);
      }
    }
  }

  const std::vector<BigInt>& multisets() const { return multisets_; }

  // The plan of a multiset of size n, of which there must be one. Choosing a prime for each entry,
  // independently, makes the multiset exactly uniform.
  std::vector<Copies> draw(std::size_t n, Random& random) const {
    std::vector<Copies> plan;
    while (n > 0) {
      const std::size_t total = draw_total(n, random);
      const std::size_t size = draw_divisor(total, random);
      plan.push_back({.size = size, .count = total / size});
      n -= total;
    }
    return plan;
  }

 private:
  // Tries both ends in turn: the weight lies at small totals for partitions, and large for trees.
  std::size_t draw_total(std::size_t n, Random& random) const {
    if (n == 1) return 1;
    BigInt choice = random.big_below(multisets_[n] * n);
    for (std::size_t turn = 0;; ++turn) {
      const std::size_t t = turn % 2 == 0 ? 1 + turn / 2 : n - turn / 2;
      mpz_submul(choice.get_mpz_t(), divisor_sums_[t].get_mpz_t(), multisets_[n - t].get_mpz_t());
      if (choice < 0) return t;
    }
  }

  std::size_t draw_divisor(std::size_t total, Random& random) const {
    if (total == 1) return 1;
    BigInt choice = random.big_below(divisor_sums_[total]);
    for (std::size_t d = std::min(total, primes_.size() - 1);; --d) {
      if (total % d != 0) continue;
      mpz_submul_ui(choice.get_mpz_t(), primes_[d].get_mpz_t(), d);
      if (choice < 0) return d;
    }
  }

  std::vector<BigInt> primes_;
  std::vector<BigInt> multisets_;
  std::vector<BigInt> divisor_sums_;
};

}  // namespace rankwise::detail
