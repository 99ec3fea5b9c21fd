// Bell numbers, and Stirling numbers of the second kind. FLINT gives them directly, but takes most
// of a minute at n = 100000, so large ones are put together from residues found in vector lanes.

#include <cmath>

#include "kernels/families/set_partitions/residues.hpp"
#include "kernels/structures/exact/flint_integer.hpp"

// After gmpxx.h, since FLINT defines macros with common names.
#include <flint/arith.h>
#include <flint/ulong_extras.h>

namespace rankwise::detail::set_partitions {
namespace {

// The time grows as the square of n.
constexpr std::int64_t kLargestCounted = 300'000;
constexpr Symbol kFewestBlocksForResidues = 500;

// Berend and Tassa bound the Bell number. With k blocks, a partition is also fixed by each
// element's block, or by the n - k elements that open none, each with its block.
double most_bits(Size size) {
  const double n = size.n;
  const double bell = n * std::log2(0.792 * n / std::log(n + 1));
  if (!size.blocks) return bell;
  const double k = *size.blocks;
  return std::min({bell, n * std::log2(k), (n - k) * std::log2(n * k)});
}

std::vector<mp_limb_t> enough_primes(Size size) {
  std::vector<mp_limb_t> primes(static_cast<std::size_t>(most_bits(size) / kPrimeBits) + 2);
  mp_limb_t last = mp_limb_t{1} << kPrimeBits;
  for (mp_limb_t& prime : primes) prime = last = n_nextprime(last, 1);
  return primes;
}

mp_limb_t resolve(Residue residue, bool negate, mp_limb_t prime) {
  const auto reduced = [p = static_cast<std::int64_t>(prime)](std::int64_t value) {
    return static_cast<mp_limb_t>((value % p + p) % p);
  };
  const mp_limb_t inverse = n_invmod(reduced(residue.root), prime);
  return n_mulmod2(reduced(negate ? -residue.numerator : residue.numerator),
                   n_mulmod2(inverse, inverse, prime), prime);
}

bool count_by_residues(fmpz_t count, Size size) {
  const std::vector<mp_limb_t> primes = enough_primes(size);
  std::vector<mp_limb_t> remainders;
  for (const Residue residue : count_residues(size, primes)) {
    remainders.push_back(resolve(residue, size.most_blocks() % 2 == 1, primes[remainders.size()]));
  }
  if (remainders.empty()) return false;

  fmpz_comb_t tree;
  fmpz_comb_temp_t scratch;
  fmpz_comb_init(tree, primes.data(), std::ssize(primes));
  fmpz_comb_temp_init(scratch, tree);
  fmpz_multi_CRT_ui(count, remainders.data(), tree, scratch, 0);
  fmpz_comb_temp_clear(scratch);
  fmpz_comb_clear(tree);
  return true;
}

}  // namespace

BigInt count(Size size) {
  if (size.fewest_blocks() > size.n) return 0;
  require_size(size.n, kLargestCounted, "counting set partitions");
  return from_flint([size](fmpz_t number) {
    if (size.most_blocks() >= kFewestBlocksForResidues && count_by_residues(number, size)) return;
    if (size.blocks) {
      arith_stirling_number_2(number, size.n, *size.blocks);
    } else {
      arith_bell_number(number, size.n);
    }
  });
}

}  // namespace rankwise::detail::set_partitions
