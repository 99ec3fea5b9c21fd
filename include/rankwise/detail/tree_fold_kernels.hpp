#pragma once

// The loops over the coefficients of polynomials.

#include <rankwise/detail/tree_fold_numbers.hpp>

namespace rankwise::tree_fold::detail {

inline double magnitude(Integer a) { return __builtin_fabs(static_cast<double>(a.value())); }
inline double magnitude(const IntegerLanes& a) {
  std::int32_t bits = 0;
  for (const Part part : a.parts) {
    for (int i = 0; i < kPartLanes; ++i) bits |= part[i] ^ (part[i] >> 31);
  }
  return bits + 1.0;
}

// These write na + nb - 1 coefficients, for positive na and nb.
inline void convolve(const Integer* a, int na, const Integer* b, int nb, Integer* out) {
  for (int k = 0; k < na + nb - 1; ++k) {
    std::int64_t sum = 0;
    for (int j = k < na ? 0 : k - na + 1, last = k < nb ? k : nb - 1; j <= last; ++j) {
      sum += a[k - j].value() * b[j].value();
      asm("" : "+r"(sum));  // vectors would only slow so short a loop
    }
    out[k] = sum;
  }
}

[[gnu::noinline]] inline void convolve(const IntegerLanes* a, int na, const IntegerLanes* b, int nb,
                                       IntegerLanes* out) {
  for (int k = 0; k < na + nb - 1; ++k) {
    Part sums[kParts] = {};
    for (int j = k < na ? 0 : k - na + 1, last = k < nb ? k : nb - 1; j <= last; ++j) {
#pragma GCC unroll 8
      for (int i = 0; i < kParts; ++i) sums[i] += a[k - j].parts[i] * b[j].parts[i];
    }
#pragma GCC unroll 8
    for (int i = 0; i < kParts; ++i) out[k].parts[i] = sums[i];
  }
}

// Coefficients up to this size go two to a lane, as in paired().
inline constexpr double kShortHeight = 32767;
using ShortPart [[gnu::vector_size(sizeof(Part))]] = std::int16_t;

#ifdef __AVX2__
// One instruction gives a[i] b[j] + a[i + 1] b[j - 1]. So each pair from `a` completes two
// coefficients, while the unfinished ones move down through the registers.
template <int NB>
void convolve_pairs(const IntegerLanes* pairs, int count, const Part* slides, IntegerLanes* out) {
#pragma GCC unroll 1
  for (int part = 0; part < kParts; ++part) {
    Part sums[NB + 1];
    const auto product = [&](int i, int j) {
      return __builtin_ia32_pmaddwd256(ShortPart(pairs[i].parts[part]), ShortPart(slides[j]));
    };
#pragma GCC unroll 16
    for (int j = 0; j <= NB; ++j) sums[j] = product(0, j);
    IntegerLanes* at = out;
    for (int i = 1; i < count; ++i, at += 2) {
      at[0].parts[part] = sums[0];
      at[1].parts[part] = sums[1];
#pragma GCC unroll 16
      for (int j = 0; j <= NB; ++j)
        sums[j] = j + 2 <= NB ? sums[j + 2] + product(i, j) : product(i, j);
    }
#pragma GCC unroll 16
    for (int j = 0; j <= NB; ++j) at[j].parts[part] = sums[j];
  }
}

inline constexpr int kMostSlid = 13;

// It writes 2 count + nb - 1 coefficients.
inline void convolve_pairs(const IntegerLanes* pairs, int count, const Part* slides, int nb,
                           IntegerLanes* out) {
  static constexpr void (*kByLength[kMostSlid])(const IntegerLanes*, int, const Part*,
                                                IntegerLanes*) = {
      convolve_pairs<1>, convolve_pairs<2>,  convolve_pairs<3>,  convolve_pairs<4>,
      convolve_pairs<5>, convolve_pairs<6>,  convolve_pairs<7>,  convolve_pairs<8>,
      convolve_pairs<9>, convolve_pairs<10>, convolve_pairs<11>, convolve_pairs<12>,
      convolve_pairs<13>};
  kByLength[nb - 1](pairs, count, slides, out);
}
#else
inline constexpr int kMostSlid = 0;
inline void convolve_pairs(const IntegerLanes*, int, const Part*, int, IntegerLanes*) {}
#endif

// Slide j is the pair b[j], b[j - 1], of short coefficients that are the same in every lane.
inline void write_slides(const IntegerLanes* b, int nb, Part* slides) {
  Part before = {};
  for (int j = 0; j < nb; before = b[j++].parts[0]) slides[j] = paired(b[j].parts[0], before);
  slides[nb] = in_high_half(before);
}

// True if a[k]^2 >= a[k - 1] a[k + 1] everywhere, by a margin that no rounding of floats could
// give. False proves nothing. There are at least two coefficients.
inline bool is_clearly_log_concave(const IntegerLanes* a, int count) {
  using Floats [[gnu::vector_size(sizeof(Part))]] = float;
  const auto at = [a](int k, int i) { return __builtin_convertvector(a[k].parts[i], Floats); };
  Floats before[kParts];
  Floats here[kParts];
  Part signs = {};
#pragma GCC unroll 8
  for (int i = 0; i < kParts; ++i) {
    before[i] = at(0, i);
    here[i] = at(1, i);
  }
#pragma GCC unroll 3
  for (int k = 2; k < count; ++k) {
    Part own = {};
#pragma GCC unroll 8
    for (int i = 0; i < kParts; ++i) {
      const Floats after = at(k, i);
      const Floats square = here[i] * here[i];
#if defined(__AVX2__) && defined(__FMA__)
      own |= Part(__builtin_ia32_vfmaddps256(before[i] * after, Floats{} - 1.0001F, square));
#else
      own |= Part(square - before[i] * after * 1.0001F);
#endif
      before[i] = here[i];
      here[i] = after;
    }
    signs |= own;
  }
  return !has_negative(signs);
}

}  // namespace rankwise::tree_fold::detail
