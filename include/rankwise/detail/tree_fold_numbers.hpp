#pragma once

// The two types that a fold's `Number` stands for: one integer of 64 bits, and a block's integers
// of 32 bits. Both throw Overflow rather than give a wrong value.

#include <cstdint>
#include <exception>
#include <rankwise/detail/tree_fold_layout.hpp>
#include <type_traits>

namespace rankwise::tree_fold {
namespace detail {

class Overflow : public std::exception {
 public:
  explicit Overflow(const char* text) : text_(text) {}
  const char* what() const noexcept override { return text_; }

 private:
  const char* text_;
};

[[noreturn, gnu::cold, gnu::noinline]] inline void overflow(
    const char* text = "a number does not fit 64 bits") {
  throw Overflow(text);
}

// Two products compare exactly, whatever their size. Any other use makes a product a Number.
template <class Number>
struct Product {
  Number left;
  Number right;

  operator Number() const { return Number::product(left, right); }
  friend auto operator<(const Product& a, const Product& b) { return Number::is_less(a, b); }
  friend auto operator>(const Product& a, const Product& b) { return b < a; }
  friend auto operator<=(const Product& a, const Product& b) { return !(b < a); }
  friend auto operator>=(const Product& a, const Product& b) { return !(a < b); }
  friend auto operator==(const Product& a, const Product& b) { return a <= b && b <= a; }
  friend auto operator!=(const Product& a, const Product& b) { return a < b || b < a; }
};

// What follows from +, -, <, == and choose.
template <class Number>
struct Arithmetic {
  friend Product<Number> operator*(const Number& a, const Number& b) { return {a, b}; }
  friend Number operator-(const Number& a) { return Number() - a; }
  friend Number& operator+=(Number& a, const Number& b) { return a = a + b; }
  friend Number& operator-=(Number& a, const Number& b) { return a = a - b; }
  friend Number& operator*=(Number& a, const Number& b) { return a = a * b; }
  friend auto operator>(const Number& a, const Number& b) { return b < a; }
  friend auto operator<=(const Number& a, const Number& b) { return !(b < a); }
  friend auto operator>=(const Number& a, const Number& b) { return !(a < b); }
  friend auto operator!=(const Number& a, const Number& b) { return a < b || b < a; }
  friend Number min(const Number& a, const Number& b) { return choose(a < b, a, b); }
  friend Number max(const Number& a, const Number& b) { return choose(a < b, b, a); }
};

}  // namespace detail

class Integer : detail::Arithmetic<Integer> {
 public:
  using Truth = bool;

  constexpr Integer(std::int64_t value = 0) : value_(value) {}
  template <class Fraction>
    requires std::is_floating_point_v<Fraction>
  Integer(Fraction) = delete;  // it would be cut short; use Real<Number>
  std::int64_t value() const { return value_; }

  friend Integer operator+(Integer a, Integer b) {
    if (__builtin_add_overflow(a.value_, b.value_, &a.value_)) detail::overflow();
    return a;
  }
  friend Integer operator-(Integer a, Integer b) {
    if (__builtin_sub_overflow(a.value_, b.value_, &a.value_)) detail::overflow();
    return a;
  }
  friend bool operator<(Integer a, Integer b) { return a.value_ < b.value_; }
  friend bool operator==(Integer a, Integer b) { return a.value_ == b.value_; }

  static Integer product(Integer a, Integer b) {
    if (__builtin_mul_overflow(a.value_, b.value_, &a.value_)) detail::overflow();
    return a;
  }

  static bool is_less(const detail::Product<Integer>& a, const detail::Product<Integer>& b) {
    __extension__ using Wide = __int128;
    return Wide{a.left.value_} * a.right.value_ < Wide{b.left.value_} * b.right.value_;
  }

 private:
  std::int64_t value_;
};

inline Integer choose(bool condition, Integer yes, Integer no) { return condition ? yes : no; }

namespace detail {

using plugin::detail::kBlockTrees;

// A block's numbers fill several of the processor's vectors, its parts. So every loop and branch
// serves many trees, though vectors are short.
#ifdef __AVX2__
inline constexpr int kPartLanes = 8;
#else
inline constexpr int kPartLanes = 4;
#endif
inline constexpr int kParts = kBlockTrees / kPartLanes;
using Part [[gnu::vector_size(4 * kPartLanes)]] = std::int32_t;
using UnsignedPart [[gnu::vector_size(4 * kPartLanes)]] = std::uint32_t;

// These wrap.
inline Part plus(Part a, Part b) { return Part(UnsignedPart(a) + UnsignedPart(b)); }
inline Part minus(Part a, Part b) { return Part(UnsignedPart(a) - UnsignedPart(b)); }
inline Part times(Part a, Part b) { return Part(UnsignedPart(a) * UnsignedPart(b)); }
inline Part in_high_half(Part a) { return Part(UnsignedPart(a) << 16); }
// Of two numbers that fit 16 bits.
inline Part paired(Part low, Part high) { return (low & 0xFFFF) | in_high_half(high); }

// Negative just where a * b < c * d.
inline Part sign_of_difference(Part a, Part b, Part c, Part d) {
#ifdef __AVX2__
  using Wide [[gnu::vector_size(32)]] = std::uint64_t;
  const auto product = [](Part x, Part y) { return Wide(__builtin_ia32_pmuldq256(x, y)); };
  const auto odd = [](Part x) { return __builtin_shufflevector(x, x, 1, 1, 3, 3, 5, 5, 7, 7); };
  return __builtin_shufflevector(odd(Part(product(a, b) - product(c, d))),
                                 Part(product(odd(a), odd(b)) - product(odd(c), odd(d))), 0, 9, 2,
                                 11, 4, 13, 6, 15);
#else
  Part signs = {};
  for (int i = 0; i < kPartLanes; ++i) {
    signs[i] = std::int64_t{a[i]} * b[i] < std::int64_t{c[i]} * d[i] ? -1 : 0;
  }
  return signs;
#endif
}

inline bool has_negative(Part a) {
#ifdef __AVX2__
  using Floats [[gnu::vector_size(32)]] = float;
  return __builtin_ia32_movmskps256(Floats(a)) != 0;
#else
  return (a[0] | a[1] | a[2] | a[3]) < 0;
#endif
}

template <class Lanes, class Make>
[[gnu::always_inline]] inline Lanes by_parts(Make make) {
  Lanes made;
#pragma GCC unroll 8
  for (int i = 0; i < kParts; ++i) made.parts[i] = make(i);
  return made;
}

// True in the lanes that are negative.
struct TruthLanes {
  Part parts[kParts];

  TruthLanes(bool all = false) {
#pragma GCC unroll 8
    for (Part& part : parts) part = Part{} - (all ? 1 : 0);
  }
  friend TruthLanes operator!(const TruthLanes& a) {
    return by_parts<TruthLanes>([&](int i) { return ~a.parts[i]; });
  }
  friend TruthLanes operator&&(const TruthLanes& a, const TruthLanes& b) {
    return by_parts<TruthLanes>([&](int i) { return a.parts[i] & b.parts[i]; });
  }
  friend TruthLanes operator||(const TruthLanes& a, const TruthLanes& b) {
    return by_parts<TruthLanes>([&](int i) { return a.parts[i] | b.parts[i]; });
  }
};

class IntegerLanes : Arithmetic<IntegerLanes> {
  using Self = IntegerLanes;

 public:
  using Truth = TruthLanes;
  Part parts[kParts] = {};

  constexpr IntegerLanes() = default;
  IntegerLanes(std::int64_t all) {
    if (all != static_cast<std::int32_t>(all)) overflow();
#pragma GCC unroll 8
    for (Part& part : parts) part = Part{} + static_cast<std::int32_t>(all);
  }

  friend Self operator+(const Self& a, const Self& b) {
    const Self sum = by_parts<Self>([&](int i) { return plus(a.parts[i], b.parts[i]); });
    overflow_where(
        [&](int i) { return (a.parts[i] ^ sum.parts[i]) & (b.parts[i] ^ sum.parts[i]); });
    return sum;
  }
  friend Self operator-(const Self& a, const Self& b) {
    const Self rest = by_parts<Self>([&](int i) { return minus(a.parts[i], b.parts[i]); });
    overflow_where([&](int i) { return (a.parts[i] ^ b.parts[i]) & (a.parts[i] ^ rest.parts[i]); });
    return rest;
  }
  friend Truth operator<(const Self& a, const Self& b) {
    return by_parts<Truth>([&](int i) { return a.parts[i] < b.parts[i]; });
  }
  friend Truth operator==(const Self& a, const Self& b) {
    return by_parts<Truth>([&](int i) { return a.parts[i] == b.parts[i]; });
  }

  // A product that wraps is at least 2^31 in size, which floats tell from 2^30 with ease.
  static Self product(const Self& a, const Self& b) {
    using Floats [[gnu::vector_size(sizeof(Part))]] = float;
    overflow_where([&](int i) {
      const Floats rough =
          __builtin_convertvector(a.parts[i], Floats) * __builtin_convertvector(b.parts[i], Floats);
      return rough * rough > 0x1p60F;
    });
    return by_parts<Self>([&](int i) { return times(a.parts[i], b.parts[i]); });
  }
  [[gnu::always_inline]] static Truth is_less(const Product<Self>& a, const Product<Self>& b) {
    Truth less;
#pragma GCC unroll 8
    for (int i = 0; i < kParts; ++i) {
      less.parts[i] =
          sign_of_difference(a.left.parts[i], a.right.parts[i], b.left.parts[i], b.right.parts[i]);
    }
    return less;
  }

 private:
  template <class Signs>
  static void overflow_where(Signs signs) {
    Part any = {};
#pragma GCC unroll 8
    for (int i = 0; i < kParts; ++i) any |= signs(i);
    if (has_negative(any)) overflow();
  }
};

inline IntegerLanes choose(const TruthLanes& condition, const IntegerLanes& yes,
                           const IntegerLanes& no) {
  return by_parts<IntegerLanes>(
      [&](int i) { return condition.parts[i] < 0 ? yes.parts[i] : no.parts[i]; });
}

}  // namespace detail
}  // namespace rankwise::tree_fold
