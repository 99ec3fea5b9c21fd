#include "kernels/families/unlabeled_trees/count.hpp"

#include "kernels/base/assertion.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail::unlabeled {
namespace {

// The table of counts takes about n * n / 10 bytes, and its products several times that.
constexpr std::int64_t kLargestCounted = 20'000;

using Terms = std::span<const BigInt>;

std::size_t most_limbs(Terms terms) {
  std::size_t most = 0;
  for (const BigInt& term : terms) most = std::max(most, mpz_size(term.get_mpz_t()));
  return most;
}

BigInt packed(Terms terms, std::size_t slot) {
  BigInt number;
  const auto size = static_cast<mp_size_t>(terms.size() * slot);
  mp_limb_t* const limbs = mpz_limbs_write(number.get_mpz_t(), size);
  std::fill_n(limbs, size, 0);
  for (std::size_t i = 0; i < terms.size(); ++i) {
    std::copy_n(mpz_limbs_read(terms[i].get_mpz_t()), mpz_size(terms[i].get_mpz_t()),
                limbs + i * slot);
  }
  mpz_limbs_finish(number.get_mpz_t(), size);
  return number;
}

// Adds the product's coefficients from `first` on, by one multiplication of integers (Kronecker).
void add_product(Terms a, Terms b, std::size_t first, std::span<BigInt> sums) {
  a = a.first(std::min(a.size(), first + sums.size()));
  b = b.first(std::min(b.size(), first + sums.size()));
  const std::size_t slot = most_limbs(a) + most_limbs(b) + 1;
  const BigInt product = packed(a, slot) * packed(b, slot);
  const std::size_t size = mpz_size(product.get_mpz_t());
  for (std::size_t i = 0, at = first * slot; i < sums.size() && at < size; ++i, at += slot) {
    mpz_t term;
    mpz_add(sums[i].get_mpz_t(), sums[i].get_mpz_t(),
            mpz_roinit_n(term, mpz_limbs_read(product.get_mpz_t()) + at,
                         static_cast<mp_size_t>(std::min(slot, size - at))));
  }
}

}  // namespace

// (m - 1) r[m] is the sum of s[k] r[m - k], where s[k] sums d r[d] over the divisors of k. Each
// finished block of 2^j terms adds its share to the next 2^j sums, in whole products. This is
// van der Hoeven's relaxed multiplication; term by term, the sums would take n^2 products.
std::vector<BigInt> rooted_counts(Symbol n) {
  require_size(n, kLargestCounted, "counting unlabeled trees");
  const auto end = static_cast<std::size_t>(n) + 1;
  std::vector<BigInt> rooted(end);
  std::vector<BigInt> divisor_sums(end);
  const Terms r = rooted;
  const Terms s = divisor_sums;
  for (std::size_t m = 1; m < end; ++m) {
    const std::size_t block = m & -m;
    const std::span<BigInt> sums = std::span(rooted).subspan(m, std::min(block, end - m));
    if (block == m) {
      add_product(r.first(m), s.first(m), block, sums);
    } else {
      add_product(r.subspan(m - block, block), s.first(2 * block), block, sums);
      add_product(s.subspan(m - block, block), r.first(2 * block), block, sums);
    }
    rooted[m] = m == 1 ? BigInt(1) : rooted[m] / (m - 1);
    for (std::size_t k = m; k < end; k += m) divisor_sums[k] += rooted[m] * m;
  }
  return rooted;
}

// Otter: rooted trees, less the unordered pairs of different rooted trees.
BigInt free_count(const std::vector<BigInt>& rooted, Symbol n) {
  RANKWISE_ASSERT(std::ssize(rooted) > n);
  BigInt pairs = n % 2 == 0 ? BigInt(-rooted[n / 2]) : 0;
  for (Symbol m = 1; m < n; ++m) pairs += rooted[m] * rooted[n - m];
  return rooted[n] - pairs / 2;
}

}  // namespace rankwise::detail::unlabeled
