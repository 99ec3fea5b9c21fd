#pragma once

// Small exact polynomials, of either kind of Number.
//
// Checking each product of coefficients would cost more than the product. So a polynomial carries
// bounds on its height, the largest coefficient, and its weight, the sum of them all, both without
// signs. A product's height is at most one factor's height times the other's weight, and that one
// test covers every lane and every partial sum. Lanes give up if it fails. A scalar then checks
// each step, so it fails only if a number really does not fit.
//
// In lanes, the usual product is of a head's polynomial, which is the same in every lane, and a
// branch's, whose coefficients fit 16 bits. A table holds the latter in pairs, which are multiplied
// where they lie, two at a time.

#include <new>
#include <rankwise/detail/tree_fold_kernels.hpp>
#include <type_traits>

namespace rankwise::tree_fold {
namespace detail {
struct Storage;
}

template <class Number>
class Polynomial {
 public:
  Polynomial(std::int64_t constant = 0) : Polynomial(Number(constant), constant != 0 ? 1 : 0) {
    is_uniform_ = true;
  }
  explicit Polynomial(const Number& constant) : Polynomial(constant, 1) {}
  static Polynomial x() { return Polynomial(Variable{}); }

  Polynomial(const Polynomial& other) { *this = other; }
  [[gnu::noinline]] Polynomial& operator=(const Polynomial& other) {
    if (this == &other) return *this;
    reshape(other.shape_);
    is_uniform_ = other.is_uniform_;
    for (int i = 0; i < shape_.terms; ++i) at_[i] = other[shape_.low + i];
    return *this;
  }

  // The coefficients from this one on are 0. So may some before it be, and lanes have more of them.
  int size() const { return shape_.low + shape_.terms; }
  // The coefficient of x^k, for any k.
  Number operator[](int k) const {
    if constexpr (kInLanes) {
      if (pairs_ != nullptr) {
        const int shift = k % 2 == 0 ? 16 : 0;
        return detail::by_parts<Number>([&pair = pair_at(k), shift](int i) {
          return detail::Part(detail::UnsignedPart(pair.parts[i]) << shift) >> 16;
        });
      }
    }
    return wide_at(k);
  }
  // It is -1 for the polynomial 0.
  Number degree() const {
    Number last = -1;
    for (int k = shape_.low; k < size(); ++k) last = choose((*this)[k] == 0, last, k);
    return last;
  }
  // The value at 1.
  Number sum() const {
    Number total;
    for (int k = shape_.low; k < size(); ++k) total += (*this)[k];
    return total;
  }
  // No coefficient's square is less than the product of its neighbours.
  typename Number::Truth is_log_concave() const {
    if constexpr (kInLanes) {
      if (pairs_ == nullptr && shape_.terms > 2 &&
          detail::is_clearly_log_concave(at_, shape_.terms)) {
        return true;
      }
    }
    const Polynomial& p = *this;
    typename Number::Truth holds = true;
    for (int k = shape_.low + 1; k + 1 < size(); ++k) {
      holds = holds && p[k] * p[k] >= p[k - 1] * p[k + 1];
    }
    return holds;
  }

  friend Polynomial operator+(const Polynomial& a, const Polynomial& b) { return add<false>(a, b); }
  friend Polynomial operator-(const Polynomial& a, const Polynomial& b) { return add<true>(a, b); }
  friend Polynomial operator*(const Polynomial& a, const Polynomial& b) { return multiply(a, b); }

 private:
  friend detail::Storage;
  static constexpr bool kInLanes = !std::is_same_v<Number, Integer>;
  static constexpr int kMostTerms = kInLanes ? 40 : 128;
  // For scalars it leaves a margin for the rounding of bounds.
  static constexpr double kSafeHeight = kInLanes ? 0x1p31 - 1 : 0x1p62;

  struct Shape {
    int low;  // the power of the first term; even if the terms are in pairs
    int terms;
    double height;
    double weight;

    int pairs() const { return (terms + 1) / 2; }
    bool is_short() const { return height <= detail::kShortHeight; }
  };
  struct Variable {};

  explicit Polynomial(Variable) : Polynomial(1) { shape_.low = 1; }
  Polynomial(const Number& constant, int terms)
      : Polynomial(Shape{0, terms, detail::magnitude(constant), detail::magnitude(constant)}) {
    at_[0] = constant;
  }
  // These leave the terms to be written.
  explicit Polynomial(const Shape& shape) { reshape(shape); }
  void reshape(const Shape& shape) {
    if (shape.terms > kMostTerms) detail::overflow("a polynomial has more than 128 terms");
    if (shape.low > 1 << 28) detail::overflow("a polynomial's degree is above 2^28");
    if (kInLanes && shape.height > kSafeHeight) detail::overflow();
    // Copying it whole would wait for the stores that made it.
    shape_.low = shape.low;
    shape_.terms = shape.terms;
    shape_.height = shape.height;
    shape_.weight = shape.weight;
    pairs_ = nullptr;
    is_uniform_ = has_slides_ = false;
  }

  static constexpr Number kZero = {};
  bool has_term(int k) const {
    return static_cast<unsigned>(k) - static_cast<unsigned>(shape_.low) <
           static_cast<unsigned>(shape_.terms);
  }
  const Number& wide_at(int k) const { return has_term(k) ? at_[k - shape_.low] : kZero; }
  const Number& pair_at(int k) const { return has_term(k) ? pairs_[(k - shape_.low) >> 1] : kZero; }

  // With tight bounds.
  Shape measured() const {
    Shape tight = {shape_.low, shape_.terms, 0, 0};
    for (int i = 0; i < shape_.terms; ++i) {
      const double size = detail::magnitude(at_[i]);
      tight.weight += size;
      tight.height = size > tight.height ? size : tight.height;
    }
    return tight;
  }

  static Shape shape_of_sum(const Shape& s, const Shape& t) {
    if (s.terms == 0 || t.terms == 0) return s.terms == 0 ? t : s;
    const int low = s.low < t.low ? s.low : t.low;
    const int end = s.low + s.terms > t.low + t.terms ? s.low + s.terms : t.low + t.terms;
    return {low, end - low, s.height + t.height, s.weight + t.weight};
  }

  template <bool Subtracts>
  [[gnu::noinline]] static Polynomial add(const Polynomial& a, const Polynomial& b) {
    Polynomial sum(shape_of_sum(a.shape_, b.shape_));
    if constexpr (kInLanes) {
      sum.add_lanes<Subtracts>(a, b);
    } else {
      for (int i = 0, k = sum.shape_.low; i < sum.shape_.terms; ++i, ++k) {
        sum.at_[i] = Subtracts ? a[k] - b[k] : a[k] + b[k];
      }
      if (sum.shape_.height > kSafeHeight) sum.shape_ = sum.measured();
    }
    return sum;
  }

  // A row has `Step` coefficients.
  template <bool Subtracts, class Vector, int Step>
  [[gnu::always_inline]] void add_rows(const Shape& s, const Number* left, const Shape& t,
                                       const Number* right) {
    const auto rows = [](const Shape& shape) { return unsigned(shape.terms + Step - 1) / Step; };
    const unsigned left_rows = rows(s);
    const unsigned right_rows = rows(t);
    unsigned in_left = (shape_.low - s.low) / Step;
    unsigned in_right = (shape_.low - t.low) / Step;
    for (Number *out = at_, *end = out + rows(shape_); out != end; ++out, ++in_left, ++in_right) {
      const detail::Part* const x = in_left < left_rows ? left[in_left].parts : kZero.parts;
      const detail::Part* const y = in_right < right_rows ? right[in_right].parts : kZero.parts;
#pragma GCC unroll 8
      for (int i = 0; i < detail::kParts; ++i) {
        out->parts[i] =
            detail::Part(Subtracts ? Vector(x[i]) - Vector(y[i]) : Vector(x[i]) + Vector(y[i]));
      }
    }
  }

  template <bool Subtracts>
  [[gnu::always_inline]] void add_lanes(const Polynomial& a, const Polynomial& b) {
    if (a.pairs_ == nullptr && b.pairs_ == nullptr) {
      add_rows<Subtracts, detail::Part, 1>(a.shape_, a.at_, b.shape_, b.at_);
      is_uniform_ = a.is_uniform_ && b.is_uniform_;
    } else if (a.pairs_ != nullptr && b.pairs_ != nullptr && shape_.is_short()) {
      add_rows<Subtracts, detail::ShortPart, 2>(a.shape_, a.pairs_, b.shape_, b.pairs_);
      pairs_ = at_;
    } else {
      add_copies<Subtracts>(a, b);
    }
  }

  // A copy is never in pairs.
  template <bool Subtracts>
  [[gnu::noinline]] void add_copies(const Polynomial& a, const Polynomial& b) {
    add_rows<Subtracts, detail::Part, 1>(a.shape_, Polynomial(a).at_, b.shape_, Polynomial(b).at_);
  }

  static Shape shape_of_product(const Shape& s, const Shape& t) {
    if (s.terms == 0 || t.terms == 0) return {};
    const double one = s.height * t.weight;
    const double other = s.weight * t.height;
    return {s.low + t.low, s.terms + t.terms - 1, one < other ? one : other, s.weight * t.weight};
  }

  [[gnu::noinline]] static Polynomial multiply(const Polynomial& a, const Polynomial& b) {
    Polynomial product(shape_of_product(a.shape_, b.shape_));
    if (product.shape_.terms == 0) return product;
    if constexpr (kInLanes) {
      if (a.has_slides_ && b.pairs_ != nullptr) {
        detail::convolve_pairs(b.pairs_, b.shape_.pairs(), a.slides_, a.shape_.terms, product.at_);
      } else {
        product.multiply_lanes(a, b);
      }
    } else if (product.shape_.height <= kSafeHeight) {
      detail::convolve(a.at_, a.shape_.terms, b.at_, b.shape_.terms, product.at_);
    } else {
      for (int k = 0; k < product.shape_.terms; ++k) {
        product.at_[k] = 0;
        for (int j = 0; j < b.shape_.terms; ++j)
          product.at_[k] += a[a.shape_.low + k - j] * b.at_[j];
      }
      product.shape_ = product.measured();
    }
    return product;
  }

  [[gnu::noinline]] void multiply_lanes(const Polynomial& a, const Polynomial& b) {
    const Polynomial& head = a.is_uniform_ ? a : b;
    const Polynomial& branch = a.is_uniform_ ? b : a;
    const Shape& s = head.shape_;
    const Shape& t = branch.shape_;
    if (head.can_slide() && t.is_short()) {
      detail::Part slides[detail::kMostSlid + 1];
      if (!head.has_slides_) detail::write_slides(head.at_, s.terms, slides);
      Polynomial room(t);
      if (branch.pairs_ == nullptr) branch.write_pairs(t.low, room.at_);
      detail::convolve_pairs(branch.pairs_ != nullptr ? branch.pairs_ : room.at_, t.pairs(),
                             head.has_slides_ ? head.slides_ : slides, s.terms, at_);
    } else if (head.pairs_ != nullptr || branch.pairs_ != nullptr) {
      detail::convolve(Polynomial(head).at_, s.terms, Polynomial(branch).at_, t.terms, at_);
    } else {
      detail::convolve(head.at_, s.terms, branch.at_, t.terms, at_);
    }
    is_uniform_ = branch.is_uniform_;
  }

  bool can_slide() const {
    return is_uniform_ && shape_.terms <= detail::kMostSlid && shape_.is_short();
  }

  // From the coefficient of x^low on, which must not be in pairs already. Returns their end.
  [[gnu::noinline]] Number* write_pairs(int low, Number* out) const {
    for (int k = low; k < size(); k += 2, ++out) {
      const Number& even = wide_at(k);
      const Number& odd = wide_at(k + 1);
#pragma GCC unroll 8
      for (int i = 0; i < detail::kParts; ++i) {
        out->parts[i] = detail::paired(even.parts[i], odd.parts[i]);
      }
    }
    return out;
  }

  Shape shape_;
  const Number* pairs_;  // if not null, the terms are there
  bool is_uniform_;      // all lanes are equal, and not in pairs
  bool has_slides_;
  // The union leaves what is not used untouched. A product of pairs may end with a spare 0.
  union {
    Number at_[kMostTerms + 1];
  };
  // Those of a head are written once, for all of its branches.
  std::conditional_t<kInLanes, detail::Part, char> slides_[kInLanes ? detail::kMostSlid + 1 : 1];
};

}  // namespace rankwise::tree_fold
