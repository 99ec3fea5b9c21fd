// A pair's counts are the product of two series that are still growing. Terms with a small side are
// added one by one. The others come in square blocks, each multiplied as polynomials once its last
// coefficient is known, which is just before its first product is wanted. This is relaxed
// multiplication: the block of a[128..255] and b[128..255] is added just before the sum at 256.

#include "kernels/families/derivations/counts.hpp"

#include "kernels/base/error.hpp"
#include "kernels/structures/exact/flint_polynomial.hpp"

namespace rankwise::detail::derivations {
namespace {

constexpr Symbol kSmallestBlock = 128;
constexpr std::size_t kMostBytes = std::size_t{1} << 30;

using Series = std::vector<BigInt>;

// Adds the product of `width` coefficients of each series, from the given places on.
void add_block(Series& sum, const Series& a, Symbol in_a, const Series& b, Symbol in_b,
               Symbol width) {
  const std::int64_t wanted = std::ssize(sum) - in_a - in_b;
  FlintPolynomial left;
  FlintPolynomial right;
  for (std::int64_t i = std::min<std::int64_t>(width, wanted); i-- > 0;) {
    left.set(i, a[in_a + i]);
    right.set(i, b[in_b + i]);
  }
  fmpz_poly_mullow(left.get(), left.get(), right.get(), std::min(wanted, std::int64_t{2} * width));
  for (std::int64_t i = 0; i <= left.degree(); ++i) sum[in_a + in_b + i] += left.coefficient(i);
}

void finish_product(Series& sum, const Series& a, const Series& b, Symbol size) {
  for (Symbol width = kSmallestBlock; 2 * width <= size && size % width == 0; width *= 2) {
    add_block(sum, a, width, b, size - width, width);
    if (size > 2 * width) add_block(sum, a, size - width, b, width, width);
  }
  for (Symbol side = 0; side < kSmallestBlock && 2 * side <= size; ++side) {
    add_product(sum[size], a[side], b[size - side]);
    if (2 * side < size) add_product(sum[size], a[size - side], b[side]);
  }
}

}  // namespace

Counts count_trees(const Shapes& shapes) {
  const Parts& parts = shapes.parts();
  Counts counts(parts.all.size(), Series(shapes.n() + 1));
  counts[Parts::kEmpty][0] = 1;
  std::size_t bytes = 0;
  for (Symbol size = 0; size <= shapes.n(); ++size) {
    for (std::size_t part = Parts::kEmpty + 1; part < counts.size(); ++part) {
      const Parts::Part& cut = parts.all[part];
      if (cut.is_pair()) finish_product(counts[part], counts[cut.first], counts[cut.rest], size);
      for (Symbol number = cut.first_rule; number != 0; number = parts.rules[number].next_rule) {
        const Parts::Alternative& rule = parts.rules[number];
        if (rule.terminals <= size) counts[part][size] += counts[rule.body][size - rule.terminals];
      }
      bytes += mpz_size(counts[part][size].get_mpz_t()) * sizeof(mp_limb_t);
      if (bytes > kMostBytes) {
        refuse("this grammar's table of counts is limited to 1 GB, so N must be below {}", size);
      }
    }
  }
  return counts;
}

}  // namespace rankwise::detail::derivations
