#pragma once

#include <cstdint>
#include <iosfwd>
#include <memory>
#include <vector>

#include "kernels/base/big.hpp"
#include "kernels/methods/merging/levels.hpp"

namespace rankwise::detail {

// For each state of a level, the number of paths to it by the sum of their labels: a polynomial,
// dense from its lowest term to its highest. All coefficients of a level have the same number of
// limbs, enough that none can overflow. So two polynomials add as two long integers do, since no
// carry ever passes from one coefficient to the next.
class LevelPolynomials {
 public:
  // The root's. Without labels, each polynomial is a constant.
  explicit LevelPolynomials(bool has_labels);

  std::int64_t lowest(std::size_t state) const { return has_labels_ ? spans_[state].lowest : 0; }
  std::size_t terms(std::size_t state) const { return has_labels_ ? spans_[state].terms : 1; }
  BigInt coefficient(std::size_t state, std::size_t term) const;
  std::size_t bytes() const;

  // Becomes the next level's. `others` are the bytes that the caller holds besides.
  void follow(Levels& levels, std::size_t others);

  void save(std::ostream& out, std::size_t states) const;
  // The stream fails if it is short.
  void restore(std::istream& in, std::size_t states);

 private:
  struct Span {
    std::int64_t lowest;
    std::size_t start;  // in coefficients
    std::size_t terms;
  };
  // Left unwritten until it is used, since zeroing it would take a third of the time.
  struct Limbs {
    std::unique_ptr<mp_limb_t[]> items;  // NOLINT(modernize-avoid-c-arrays)
    std::size_t capacity = 0;
  };
  // A shard's edges, by target.
  struct Gathering {
    std::vector<std::uint32_t> ends;
    std::size_t most_edges = 0;
    std::size_t start = 0;
    std::size_t terms = 0;
  };

  const mp_limb_t* limbs_at(std::size_t state) const;
  void survey(const Levels::Shard& shard, Gathering& gathering);
  void widen_for(std::size_t most_edges, Levels& levels, std::size_t others);
  void make_spare(std::size_t limbs, Levels& levels, std::size_t others);
  void add_constants(const Levels::Shard& shard);
  void add_polynomials(const Levels::Shard& shard, Gathering& gathering);

  bool has_labels_;
  std::size_t width_ = 1;  // limbs in a coefficient
  std::size_t bits_ = 1;   // no coefficient has more
  std::size_t terms_ = 1;
  std::vector<Span> spans_;
  std::vector<Span> next_spans_;
  Limbs limbs_;
  Limbs spare_;
};

}  // namespace rankwise::detail
