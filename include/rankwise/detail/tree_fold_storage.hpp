#pragma once

// Moves the state of a fold that is a template between scalars, lanes and tables, a member at a
// time. Tables keep only the terms that a polynomial has, and blocks keep them in 16 bits if they
// fit.

#include <rankwise/detail/tree_fold_polynomial.hpp>
#include <rankwise/detail/tree_fold_reals.hpp>

namespace rankwise::tree_fold::detail {

struct AnyMember {
  template <class T>
  operator T() const;
};

template <class State, class... Members>
constexpr int count_members() {
  if constexpr (requires { State{Members{}..., AnyMember{}}; }) {
    return count_members<State, Members..., AnyMember>();
  } else {
    return sizeof...(Members);
  }
}

// Calls visit() for each Number, Real and Polynomial, also inside structs and std::arrays.
template <class State, class Visit>
void each_member(State& state, Visit& visit) {
  using Plain = std::remove_const_t<State>;
  const auto each = [&visit](auto&... members) { (each_member(members, visit), ...); };
  if constexpr (!std::is_aggregate_v<Plain>) {
    static_assert(std::is_class_v<Plain> && std::is_invocable_v<Visit&, State&>,
                  "wrong signature: a fold that is a template has no constructor, and holds only "
                  "Numbers, Reals, "
                  "Polynomials, and structs and std::arrays of them");
    visit(state);
  } else if constexpr (requires { state.begin(); }) {
    for (auto& member : state) each(member);
  } else if constexpr (constexpr int kCount = count_members<Plain>(); kCount == 1) {
    auto& [a] = state;
    each(a);
  } else if constexpr (kCount == 2) {
    auto& [a, b] = state;
    each(a, b);
  } else if constexpr (kCount == 3) {
    auto& [a, b, c] = state;
    each(a, b, c);
  } else if constexpr (kCount == 4) {
    auto& [a, b, c, d] = state;
    each(a, b, c, d);
  } else if constexpr (kCount == 5) {
    auto& [a, b, c, d, e] = state;
    each(a, b, c, d, e);
  } else {
    static_assert(
        kCount == 6,
        "wrong signature: a fold has 1 to 6 members; group more in a struct or a std::array");
    auto& [a, b, c, d, e, f] = state;
    each(a, b, c, d, e, f);
  }
}

struct Storage {
  using Scalar = Polynomial<Integer>;
  using Lanes = Polynomial<IntegerLanes>;
  using Word = std::int64_t;
  using Shape = Lanes::Shape;
  static constexpr int kShapeWords = sizeof(Shape) / sizeof(Word);

  template <class Out>
  static Out shape_at(const void* bytes) {
    Out shape;
    __builtin_memcpy(&shape, bytes, sizeof shape);
    return shape;
  }

  struct Save {
    Word* out;
    void operator()(const Integer& number) { *out++ = number.value(); }
    void operator()(const ScalarReal& real) { *out++ = __builtin_bit_cast(Word, real.lanes[0]); }
    [[gnu::noinline]] void operator()(const Scalar& given) {
      const Scalar::Shape shape = given.measured();
      __builtin_memcpy(out, &shape, sizeof shape);
      out += kShapeWords;
      for (int i = 0; i < shape.terms; ++i) *out++ = given.at_[i].value();
    }
  };

  // Into a scalar, or into every lane.
  struct Load {
    const Word* in;
    void operator()(Integer& number) { number = *in++; }
    void operator()(IntegerLanes& number) { number = *in++; }
    template <class Number>
    void operator()(RealOf<Number>& real) {
      real = __builtin_bit_cast(double, *in++);
    }
    template <class Number>
    [[gnu::noinline]] void operator()(Polynomial<Number>& out) {
      out.reshape(shape_at<typename Polynomial<Number>::Shape>(in));
      in += kShapeWords;
      for (int i = 0; i < out.shape_.terms; ++i) out.at_[i] = *in++;
      out.is_uniform_ = true;
      if constexpr (std::is_same_v<Number, IntegerLanes>) {
        out.has_slides_ = out.can_slide();
        if (out.has_slides_) write_slides(out.at_, out.shape_.terms, out.slides_);
      }
    }
  };

  // A saved state into each lane.
  struct Gather {
    const Word* in[kBlockTrees];

    explicit Gather(const void* const* saved) { __builtin_memcpy(in, saved, sizeof in); }
    static void put(IntegerLanes& number, std::size_t lane, Word value) {
      const auto narrow = static_cast<std::int32_t>(value);
      __builtin_memcpy(reinterpret_cast<char*>(number.parts) + lane * sizeof narrow, &narrow,
                       sizeof narrow);
    }
    [[gnu::noinline]] void operator()(IntegerLanes& number) {
      for (std::size_t lane = 0; lane < kBlockTrees; ++lane) {
        const Word value = *in[lane]++;
        if (value != static_cast<std::int32_t>(value)) overflow();
        put(number, lane, value);
      }
    }
    void operator()(RealLanes& real) {
      for (std::size_t lane = 0; lane < kBlockTrees; ++lane)
        real.lanes[lane] = __builtin_bit_cast(double, *in[lane]++);
    }
    [[gnu::noinline]] void operator()(Lanes& out) {
      Shape all = {};
      int end = 0;
      for (const Word* const words : in) {
        const auto one = shape_at<Shape>(words);
        if (one.terms == 0) continue;
        if (end == 0 || one.low < all.low) all.low = one.low;
        if (one.low + one.terms > end) end = one.low + one.terms;
        if (one.height > all.height) all.height = one.height;
        if (one.weight > all.weight) all.weight = one.weight;
      }
      all.terms = end - all.low;
      out.reshape(all);
      for (int i = 0; i < all.terms; ++i) out.at_[i] = 0;
      for (std::size_t lane = 0; lane < kBlockTrees; ++lane) {
        const auto one = shape_at<Shape>(in[lane]);
        const Word* const terms = in[lane] + kShapeWords;
        for (int i = 0; i < one.terms; ++i) put(out.at_[one.low - all.low + i], lane, terms[i]);
        in[lane] = terms + one.terms;
      }
    }
  };

  static constexpr int kShapeParts = plugin::detail::kBlockAlignment / sizeof(Part);
  static constexpr int kRealParts = sizeof(RealLanes) / sizeof(Part);

  struct Pack {
    Part* out;
    void operator()(const IntegerLanes& number) {
      for (const Part part : number.parts) *out++ = part;
    }
    void operator()(const RealLanes& real) {
      __builtin_memcpy(out, real.lanes, sizeof real.lanes);
      out += kRealParts;
    }
    [[gnu::noinline]] void operator()(const Lanes& given) {
      Shape shape = given.shape_;
      if (shape.is_short() && shape.low % 2 != 0) {
        --shape.low;
        ++shape.terms;
      }
      __builtin_memcpy(out, &shape, sizeof shape);
      out += kShapeParts;
      if (shape.is_short()) {
        given.write_pairs(shape.low, reinterpret_cast<IntegerLanes*>(out));
        out += shape.pairs() * kParts;
      } else {
        for (int i = 0; i < shape.terms; ++i) (*this)(given.at_[i]);
      }
    }
  };

  struct Unpack {
    const Part* in;
    void operator()(IntegerLanes& number) {
#pragma GCC unroll 8
      for (int i = 0; i < kParts; ++i) number.parts[i] = in[i];
      in += kParts;
    }
    void operator()(RealLanes& real) {
      __builtin_memcpy(real.lanes, in, sizeof real.lanes);
      in += kRealParts;
    }
    void operator()(Lanes& out) {
      const auto shape = shape_at<Shape>(in);
      out.reshape(shape);
      in += kShapeParts;
      if (shape.is_short()) {
        out.pairs_ = reinterpret_cast<const IntegerLanes*>(in);
        in += shape.pairs() * kParts;
      } else {
        for (int i = 0; i < shape.terms; ++i) (*this)(out.at_[i]);
      }
    }
  };
};

}  // namespace rankwise::tree_fold::detail
