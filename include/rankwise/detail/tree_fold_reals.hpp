#pragma once

// Real<Number>: a double for one tree, or for each tree of a block. It has only operations that
// IEEE 754 rounds exactly, so lanes and scalars give the same bits on every processor.

#include <rankwise/detail/tree_fold_numbers.hpp>

namespace rankwise::tree_fold::detail {

template <class Number>
class RealOf {
  static constexpr bool kIsScalar = std::is_same_v<Number, Integer>;
  using Truth = typename Number::Truth;

 public:
  static constexpr int kLanes = kIsScalar ? 1 : kBlockTrees;
  double lanes[kLanes];

  RealOf() : RealOf(0) {}
  template <class Constant>
    requires std::is_arithmetic_v<Constant>
  RealOf(Constant all) {
    for (double& lane : lanes) lane = static_cast<double>(all);
  }
  RealOf(const Product<Number>& product) : RealOf(Number(product)) {}
  RealOf(const Number& number) {
    if constexpr (kIsScalar) {
      lanes[0] = static_cast<double>(number.value());
    } else {
      std::int32_t integers[kLanes];
      __builtin_memcpy(integers, number.parts, sizeof integers);
      for (int i = 0; i < kLanes; ++i) lanes[i] = integers[i];
    }
  }

  friend RealOf operator+(RealOf a, const RealOf& b) { return a += b; }
  friend RealOf operator-(RealOf a, const RealOf& b) { return a -= b; }
  friend RealOf operator*(RealOf a, const RealOf& b) { return a *= b; }
  friend RealOf operator/(RealOf a, const RealOf& b) { return a /= b; }
  friend RealOf operator-(const RealOf& a) { return 0 - a; }
  friend RealOf& operator+=(RealOf& a, const RealOf& b) {
    return a.set([&](int i) { return a.lanes[i] + b.lanes[i]; });
  }
  friend RealOf& operator-=(RealOf& a, const RealOf& b) {
    return a.set([&](int i) { return a.lanes[i] - b.lanes[i]; });
  }
  friend RealOf& operator*=(RealOf& a, const RealOf& b) {
    return a.set([&](int i) { return a.lanes[i] * b.lanes[i]; });
  }
  friend RealOf& operator/=(RealOf& a, const RealOf& b) {
    return a.set([&](int i) { return a.lanes[i] / b.lanes[i]; });
  }

  friend Truth operator<(const RealOf& a, const RealOf& b) {
    return where([&](int i) { return a.lanes[i] < b.lanes[i]; });
  }
  friend Truth operator<=(const RealOf& a, const RealOf& b) {
    return where([&](int i) { return a.lanes[i] <= b.lanes[i]; });
  }
  friend Truth operator>(const RealOf& a, const RealOf& b) { return b < a; }
  friend Truth operator>=(const RealOf& a, const RealOf& b) { return b <= a; }

  friend RealOf choose(const Truth& condition, RealOf yes, const RealOf& no) {
    if constexpr (kIsScalar) {
      return condition ? yes : no;
    } else {
      std::int32_t signs[kLanes];
      __builtin_memcpy(signs, condition.parts, sizeof signs);
      return yes.set([&](int i) { return signs[i] < 0 ? yes.lanes[i] : no.lanes[i]; });
    }
  }
  friend RealOf min(const RealOf& a, const RealOf& b) { return choose(a < b, a, b); }
  friend RealOf max(const RealOf& a, const RealOf& b) { return choose(a < b, b, a); }

  friend RealOf sqrt(RealOf a) {
#ifdef __AVX__
    // The plain loop is not vectorized, since it must set errno.
    if constexpr (!kIsScalar) {
      using Four [[gnu::vector_size(32)]] = double;
      for (int i = 0; i < kLanes; i += 4) {
        Four four;
        __builtin_memcpy(&four, a.lanes + i, sizeof four);
        four = __builtin_ia32_sqrtpd256(four);
        __builtin_memcpy(a.lanes + i, &four, sizeof four);
      }
      return a;
    }
#endif
    return a.set([&](int i) { return __builtin_sqrt(a.lanes[i]); });
  }

 private:
  template <class Make>
  [[gnu::always_inline]] RealOf& set(Make make) {
    for (int i = 0; i < kLanes; ++i) lanes[i] = make(i);
    return *this;
  }

  template <class Holds>
  static Truth where(Holds holds) {
    if constexpr (kIsScalar) {
      return holds(0);
    } else {
      std::int32_t signs[kLanes];
      for (int i = 0; i < kLanes; ++i) signs[i] = holds(i) ? -1 : 0;
      Truth truth;
      __builtin_memcpy(truth.parts, signs, sizeof signs);
      return truth;
    }
  }
};

using ScalarReal = RealOf<Integer>;
using RealLanes = RealOf<IntegerLanes>;

inline ScalarReal sqrt(const Integer& number) { return sqrt(ScalarReal(number)); }
inline RealLanes sqrt(const IntegerLanes& number) { return sqrt(RealLanes(number)); }

}  // namespace rankwise::tree_fold::detail
