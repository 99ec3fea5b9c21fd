#pragma once

// The numbers and series that the theories are made of.

#include <cstdint>
#include <functional>
#include <map>
#include <vector>

#include "kernels/base/big.hpp"

namespace rankwise::detail::theory {

using Int = std::int64_t;
using Counts = std::map<Int, BigInt>;
using Sequence = std::function<BigInt(Int)>;
// Coefficients from the constant up. Multiplying one in place keeps its length.
using Series = std::vector<BigInt>;

// The series 1, as far as q^degree.
Series one(Int degree);
BigInt total(const Series& series);
inline int sign(Int exponent) { return exponent % 2 == 0 ? 1 : -1; }

// Distributions, without their empty bins.
// The coefficient of q^i counts the value least + i.
Counts counts_of(const Series& series, Int least = 0);
// These two call their function at least, least + 1, ..., most in turn, so it may keep a state.
Counts tabulate(Int least, Int most, const Sequence& exactly);
Counts differences(Int least, Int most, const Sequence& up_to);

// By the recurrence along a row, since the families count with GMP's binomials. 0 outside the row.
BigInt choose(Int n, Int k);
// With repetition.
BigInt multichoose(Int kinds, Int k);
BigInt catalan(Int n);

// The entry (m, k) of a triangle is `same` times (m - 1, k) plus `fewer` times (m - 1, k - 1).
struct Factors {
  Int same;
  Int fewer;
};
using Triangle = Factors (*)(Int m, Int k);
inline Factors stirling_cycles(Int m, Int /*k*/) { return {m - 1, 1}; }
inline Factors stirling_blocks(Int /*m*/, Int k) { return {k, 1}; }
inline Factors eulerian_runs(Int m, Int k) { return {k, m - k + 1}; }
Series triangle_row(Triangle triangle, Int n);
BigInt triangle_entry(Triangle triangle, Int n, Int k);

// Multiplies by (1 - q^exponent)^power.
void apply_factor(Series& series, Int exponent, Int power);
// The power of 1 - q^e, for each exponent e.
using QProduct = std::map<Int, Int>;
// The product must be a polynomial.
Series expand(const QProduct& product);
Series gaussian_binomial(Int n, Int k);
// The multiplicities give the q-factorials of the denominator.
Series q_multinomial(const std::vector<Int>& multiplicities);

// Multisets by their weight, up to n. `kinds` says how many elements have a weight, and may consult
// the multisets of lighter elements.
using Kinds = std::function<BigInt(Int weight, const Series& lighter)>;
Series multisets(Int n, const Kinds& kinds);
// Those of weight n, by their number of elements.
Counts multisets_by_size(Int n, const Sequence& kinds);

// Stanley's theorem: the sum of fillings(m + 1) t^m, times (1 - t)^(cells + 1), counts descents.
Counts descents_from(Int cells, Int most_descents, const Sequence& fillings);

}  // namespace rankwise::detail::theory
