// The sets of i elements whose largest is a number C(a - 1, i - 1), and follow C(a - 1, i) others.
// So a rank is a walk through Pascal's triangle, which carries one binomial from cell to cell.
//
// In colex order, {2, 4, 5} has the rank C(1, 1) + C(3, 2) + C(4, 3) = 8.

#include "kernels/families/subsets/choice.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "kernels/base/assertion.hpp"
#include "kernels/base/error.hpp"
#include "kernels/model/family.hpp"
#include "kernels/structures/exact/balanced_product.hpp"

namespace rankwise::detail::subsets {
namespace {

// GMP's binomial takes quadratic time where k is a small share of n.
constexpr std::int64_t kLongProduct = 2000;
constexpr std::int64_t kSmallShare = 16;

BigInt choose(std::int64_t n, std::int64_t k) {
  const std::int64_t fewer = std::min(k, n - k);
  if (fewer < kLongProduct || fewer > n / kSmallShare) return binomial(n, k);
  BigInt product = balanced_product(0, fewer, [n](std::size_t i) { return n - i; });
  mpz_divexact(product.get_mpz_t(), product.get_mpz_t(), factorial(fewer).get_mpz_t());
  return product;
}

// Beyond this many steps along a column of the triangle, a fresh binomial is quicker.
std::int64_t longest_walk(std::int64_t k) { return 8 + k / 16; }

// Near the a at which C(a, k) passes the rank, since k! C(a, k) is near (a - (k - 1) / 2)^k.
std::int64_t estimate_largest(const BigInt& rank, std::int64_t k) {
  if (rank == 0) return k;
  long exponent = 0;
  const double fraction = mpz_get_d_2exp(&exponent, rank.get_mpz_t());
  const auto size = static_cast<double>(k);
  int sign = 0;
  const double logarithm = std::log(fraction) + static_cast<double>(exponent) * std::numbers::ln2 +
                           lgamma_r(size + 1, &sign);
  return std::max(k, static_cast<std::int64_t>(std::exp(logarithm / size) + size / 2) + 1);
}

// Lowers n, keeping `sets` at C(n, k) and above the rank. A poor estimate only costs time.
void leap_down(std::int64_t& n, std::int64_t k, BigInt& sets, const BigInt& rank) {
  std::int64_t guess = estimate_largest(rank, k);
  for (std::int64_t stride = 1; guess < n; guess += stride, stride *= 2) {
    if (BigInt fewer = choose(guess, k); fewer > rank) {
      sets = std::move(fewer);
      n = guess;
    }
  }
}

BigInt rankable_count(Choice choice) {
  require_size(choice.k, kLongestObject, "the length of a ranked object");
  BigInt count = choice.count();
  if (const auto bits = mpz_sizeinbase(count.get_mpz_t(), 2); bits > kLongestRankInBits) {
    refuse("ranks are limited to {} bits, and these have {}; count and sample still work",
           kLongestRankInBits, bits);
  }
  return count;
}

// From a rank in the inner order to a place in a group of that size, and back.
void place_in_group(Nesting nesting, const BigInt& size, BigInt& rank) {
  if (nesting == Nesting::reversed) rank = size - 1 - rank;
  if (nesting == Nesting::rotated && --rank < 0) rank += size;
}

void take_from_group(Nesting nesting, const BigInt& size, BigInt& place) {
  if (nesting == Nesting::reversed) place = size - 1 - place;
  if (nesting == Nesting::rotated && ++place == size) place = 0;
}

// Lexicographic order is colex backwards, with each element a read as n + 1 - a.
Object mirrored(Symbol n, ObjectView set) {
  Object image(set.rbegin(), set.rend());
  for (Symbol& element : image) element = n + 1 - element;
  return image;
}

}  // namespace

BigInt Choice::count() const {
  require_size(std::min(k, n - k), kLongestObject, "the smaller side of a binomial coefficient");
  return choose(n, k);
}

BigInt Choice::rank(Nesting nesting, ObjectView set) const {
  const BigInt all = rankable_count(*this);
  BigInt rank = 0;
  BigInt group = 1;  // C(top, i)
  BigInt earlier;
  std::int64_t top = 0;
  for (std::int64_t i = 0; i < k; ++i) {
    const std::int64_t below = set[i] - 1;
    if (below - top > longest_walk(i)) {
      top = below;
      group = choose(top, i);
    }
    for (; top < below; ++top) scale_exactly(group, top + 1, top + 1 - i);
    place_in_group(nesting, group, rank);
    earlier = group;
    scale_exactly(earlier, top - i, i + 1);
    rank += earlier;
    group += earlier;
    ++top;
  }
  if (nesting == Nesting::rotated) place_in_group(nesting, all, rank);
  return rank;
}

Object Choice::unrank(Nesting nesting, BigInt rank) const {
  BigInt sets = rankable_count(*this);  // C(top, i), which stays above the rank
  if (nesting == Nesting::rotated) take_from_group(nesting, sets, rank);
  Object set(k);
  BigInt earlier;
  std::int64_t top = n;
  for (std::int64_t i = k; i > 0; --i, --top) {
    if (top > i * longest_walk(i)) leap_down(top, i, sets, rank);
    for (;; --top) {
      earlier = sets;
      scale_exactly(earlier, top - i, top);
      if (earlier <= rank) break;
      sets.swap(earlier);
    }
    set[i - 1] = static_cast<Symbol>(top);
    rank -= earlier;
    sets -= earlier;
    take_from_group(nesting, sets, rank);
  }
  RANKWISE_ASSERT(rank == 0);
  return set;
}

BigInt Choice::lex_rank(ObjectView set) const {
  return rankable_count(*this) - 1 - rank(Nesting::plain, mirrored(n, set));
}

Object Choice::lex_unrank(const BigInt& rank) const {
  return mirrored(n, unrank(Nesting::plain, rankable_count(*this) - 1 - rank));
}

void Choice::sample(Random& random, Object& set) const {
  constexpr Symbol kSparse = 8;
  require_size(k, kLongestObject, "the length of a sample");
  set.clear();
  if (k > n / kSparse) {
    for (Symbol element = 1; std::ssize(set) < k; ++element) {
      if (random.below(n + 1 - element) < k - set.size()) set.push_back(element);
    }
    return;
  }
  // The first k distinct values of a uniform sequence, which favour no set.
  while (std::ssize(set) < k) {
    const auto kept = std::ssize(set);
    while (std::ssize(set) < k) set.push_back(static_cast<Symbol>(1 + random.below(n)));
    std::sort(set.begin() + kept, set.end());
    std::inplace_merge(set.begin(), set.begin() + kept, set.end());
    set.erase(std::unique(set.begin(), set.end()), set.end());
  }
}

}  // namespace rankwise::detail::subsets
