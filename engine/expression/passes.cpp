#include "engine/expression/passes.hpp"
#include "kernels/tiles/lanes-inl.hpp"
#include "kernels/tiles/vector_code.hpp"

RANKWISE_BEGIN_VECTOR_CODE(rankwise::detail::expression)

using Bytes = Lanes<std::uint8_t>;

template <class T>
class Source {
 public:
  explicit Source(Operand operand)
      : constant_(operand.constant), lanes_(static_cast<const T*>(operand.lanes)) {}

  HWY_INLINE Lanes<T> operator[](std::size_t lane) const {
    return lanes_ != nullptr ? Lanes<T>::load(lanes_ + lane) : constant_;
  }

 private:
  Lanes<T> constant_;
  const T* lanes_;
};

// Highway multiplies neither bytes nor, everywhere, eight-byte lanes.
template <class T>
HWY_INLINE Lanes<T> product(Lanes<T> a, Lanes<T> b) {
  if constexpr (sizeof(T) == 2 || sizeof(T) == 4) {
    if constexpr (Lanes<T>::kCount > 1) return hn::Mul(a.raw, b.raw);
  }
  T left[Lanes<T>::kCount];
  T right[Lanes<T>::kCount];
  a.store(left);
  b.store(right);
  for (std::size_t i = 0; i < Lanes<T>::kCount; ++i) {
    left[i] = static_cast<T>(std::uint64_t{left[i]} * right[i]);
  }
  return Lanes<T>::load(left);
}

HWY_INLINE Lanes<std::uint32_t> quotient(Lanes<std::uint32_t> a, Lanes<std::uint32_t> b) {
  const hn::ScalableTag<std::int32_t> integers;
  const hn::ScalableTag<float> floats;
  const auto dividend = hn::ConvertTo(floats, hn::BitCast(integers, a.raw));
  // An unwanted lane may hold a zero divisor.
  const auto divisor = hn::ConvertTo(floats, hn::BitCast(integers, (b + (b == 0)).raw));
  return hn::BitCast(Lanes<std::uint32_t>::Tag(),
                     hn::ConvertTo(integers, hn::Floor(hn::Div(dividend, divisor))));
}

template <Operation Op, class V>
HWY_INLINE V result(V a, V b, V least) {
  if constexpr (Op == Operation::add) {
    return a + b;
  } else if constexpr (Op == Operation::subtract) {
    return a - b;
  } else if constexpr (Op == Operation::multiply) {
    return product(a, b);
  } else if constexpr (Op == Operation::divide) {
    return quotient(a, b);
  } else if constexpr (Op == Operation::remainder) {
    return a - product(quotient(a, b), b);
  } else if constexpr (Op == Operation::minimum) {
    return min(a - least, b - least) + least;
  } else if constexpr (Op == Operation::maximum) {
    return max(a - least, b - least) + least;
  } else if constexpr (Op == Operation::when) {
    return choose(a == 1, b, least);
  } else if constexpr (Op == Operation::both) {
    return hn::And(a.raw, b.raw);
  } else {
    static_assert(Op == Operation::either);
    return hn::And(hn::Or(a.raw, b.raw), V(1).raw);
  }
}

template <Operation Op, class T>
void calculate(const Pass& pass, std::size_t size, void* out) {
  using V = Lanes<T>;
  const Source<T> left(pass.left);
  const Source<T> right(pass.right);
  const V least = Op == Operation::when ? pass.otherwise : pass.least;
  for (std::size_t lane = 0; lane < size; lane += V::kCount) {
    result<Op>(left[lane], right[lane], least).store(static_cast<T*>(out) + lane);
  }
}

// Writes 1 where the test, `equal` or `less`, comes out as `holds`.
template <Operation Test, class T>
void compare(const Pass& pass, bool swapped, bool holds, std::size_t size, void* out) {
  using V = Lanes<T>;
  const Source<T> left(swapped ? pass.right : pass.left);
  const Source<T> right(swapped ? pass.left : pass.right);
  const V least = pass.least;
  const V yes = holds ? 1 : 0;
  const V no = holds ? 0 : 1;
  const hn::Rebind<std::uint8_t, typename V::Tag> bytes;
  for (std::size_t lane = 0; lane < size; lane += V::kCount) {
    const V a = left[lane];
    const V b = right[lane];
    const V flags = choose(Test == Operation::equal ? a == b : a - least < b - least, yes, no);
    if constexpr (sizeof(T) == 1) {
      flags.store(static_cast<std::uint8_t*>(out) + lane);
    } else {
      hn::StoreU(hn::TruncateTo(bytes, flags.raw), bytes, static_cast<std::uint8_t*>(out) + lane);
    }
  }
}

template <class T>
void divide_in(const Pass& pass, std::size_t size, void* out) {
  if (pass.operation == Operation::remainder && is_power_of_two(pass.right)) {
    Pass low_bits = pass;
    --low_bits.right.constant;
    calculate<Operation::both, T>(low_bits, size, out);
  } else if (pass.operation == Operation::remainder) {
    calculate<Operation::remainder, std::uint32_t>(pass, size, out);
  } else {
    calculate<Operation::divide, std::uint32_t>(pass, size, out);
  }
}

template <class T>
void binary_in(const Pass& pass, std::size_t size, void* out) {
  using enum Operation;
  switch (pass.operation) {
    case add: return calculate<add, T>(pass, size, out);
    case subtract: return calculate<subtract, T>(pass, size, out);
    case multiply: return calculate<multiply, T>(pass, size, out);
    case minimum: return calculate<minimum, T>(pass, size, out);
    case maximum: return calculate<maximum, T>(pass, size, out);
    case equal: return compare<equal, T>(pass, false, true, size, out);
    case not_equal: return compare<equal, T>(pass, false, false, size, out);
    case less: return compare<less, T>(pass, false, true, size, out);
    case less_equal: return compare<less, T>(pass, true, false, size, out);
    case greater: return compare<less, T>(pass, true, true, size, out);
    case greater_equal: return compare<less, T>(pass, false, false, size, out);
    case if_any:
    case when: return calculate<when, T>(pass, size, out);
    case both: return calculate<both, std::uint8_t>(pass, size, out);
    case either: return calculate<either, std::uint8_t>(pass, size, out);
    default: return divide_in<T>(pass, size, out);
  }
}

void binary(const Pass& pass, std::size_t size, void* out) {
  with_lane_type(pass.width, [&]<class T>(T) { binary_in<T>(pass, size, out); });
}

// Highway lacks some of these conversions, and the compiler vectorizes whole blocks of them all.
template <class From, class To>
void convert(const From* HWY_RESTRICT lanes, std::int64_t least, std::size_t size,
             To* HWY_RESTRICT out) {
  const auto narrow_least = static_cast<From>(least);
  const auto wide_least = static_cast<To>(least);
  for (std::size_t block = 0; block < size; block += kWidestVector) {
    for (std::size_t i = 0; i < kWidestVector; ++i) {
      const auto above_least = static_cast<From>(lanes[block + i] - narrow_least);
      out[block + i] = static_cast<To>(wide_least + static_cast<To>(above_least));
    }
  }
}

void resize(const void* lanes, LaneWidth from, LaneWidth to, std::int64_t least, std::size_t size,
            void* out) {
  with_lane_type(from, [&]<class From>(From) {
    with_lane_type(to, [&]<class To>(To) {
      convert(static_cast<const From*>(lanes), least, size, static_cast<To*>(out));
    });
  });
}

Selection choose_lanes(const std::uint8_t* flags, bool value, const Selection& among,
                       std::uint8_t* out) {
  const Bytes::Tag tag;
  const std::size_t size = among.size;
  const Source<std::uint8_t> allowed({among.is_everything() ? nullptr : among.flags, 1});
  const Bytes sought = value ? 1 : 0;
  std::size_t count = 0;
  std::size_t lane = 0;
  for (; lane < size; lane += Bytes::kCount) {
    Bytes chosen = where(Bytes::load(flags + lane) == sought, allowed[lane]);
    if (size - lane < Bytes::kCount)
      chosen = where(Bytes::Mask{hn::FirstN(tag, size - lane)}, chosen);
    chosen.store(out + lane);
    count += hn::CountTrue(tag, (chosen == 1).raw);
  }
  for (; lane % kLaneStride != 0; lane += Bytes::kCount) Bytes(0).store(out + lane);
  return {.size = size, .count = count, .flags = out};
}

void mark(Operand values, const std::uint8_t* guard, std::int64_t least, std::size_t size,
          std::uint32_t* seen, std::uint32_t* twice) {
  using V = Lanes<std::uint32_t>;
  const Source<std::uint32_t> source(values);
  const hn::Rebind<std::uint8_t, V::Tag> bytes;
  for (std::size_t lane = 0; lane < size; lane += V::kCount) {
    const V place = source[lane] - least;
    const V one =
        guard != nullptr ? V(hn::PromoteTo(V::Tag(), hn::LoadU(bytes, guard + lane))) : V(1);
    const auto bit = where(place <= 31, V(hn::Shl(one.raw, min(place, V(31)).raw))).raw;
    const auto before = V::load(seen + lane).raw;
    V(hn::Or(V::load(twice + lane).raw, hn::And(before, bit))).store(twice + lane);
    V(hn::Or(before, bit)).store(seen + lane);
  }
}

const Passes& passes() {
  static constexpr Passes kPasses = {binary, resize, mark, choose_lanes};
  return kPasses;
}

RANKWISE_END_VECTOR_CODE

RANKWISE_DISPATCH(rankwise::detail::expression, passes)
