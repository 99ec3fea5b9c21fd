#include "kernels/families/lattice_paths/bit_words.hpp"

#include "kernels/base/assertion.hpp"
#include "kernels/families/dyck/dyck.hpp"
#include "kernels/families/dyck/words.hpp"
#include "kernels/methods/state_graph/graph_order.hpp"

namespace rankwise::detail::lattice_paths {
namespace {

// Binomial coefficients, each reached from the one before by small ratios. n never grows.
class MovingBinomial {
 public:
  explicit MovingBinomial(std::int64_t n) : n_(n) {}

  BigInt at(std::int64_t n, std::int64_t k) {
    if (k < 0 || k > n) return 0;
    for (; k_ < k; ++k_) scale_exactly(value_, n_ - k_, k_ + 1);
    for (; k_ > k; --k_) scale_exactly(value_, k_, n_ - k_ + 1);
    for (; n_ > n; --n_) scale_exactly(value_, n_ - k_, n_);
    return value_;
  }

 private:
  std::int64_t n_;
  std::int64_t k_ = 0;
  BigInt value_ = 1;
};

// The ways to finish a word, kept up to date bit by bit. Both formulas come from reflecting the
// paths that fall below level 0.
class BitCompletions {
 public:
  explicit BitCompletions(const BitWords& words)
      : words_(words), state_(words.start()), free_(words.length), reflected_(words.length) {
    require_size(words.length, 2 * dyck::kLargestRanked, "ranking words of bits");
    all_ = words.count();
    split();
  }

  const BigInt& if_falling() const { return falling_; }

  void take(Symbol bit) {
    all_ = bit == 1 ? all_ - falling_ : falling_;
    state_ = {state_.remaining - 1, state_.level + 2 * bit - 1};
    split();
  }

 private:
  void split() {
    const auto [remaining, level] = state_;
    if (remaining == 0 || !words_.can_fall(state_)) {
      falling_ = 0;
    } else if (words_.last_level) {
      const Symbol zeros = (remaining + level - *words_.last_level) / 2 - 1;
      falling_ = free_.at(remaining - 1, zeros) - reflected_.at(remaining - 1, zeros - level);
    } else {
      // From level h, the completions are as many as the free walks that rise by -h to h + 1. So
      // rising leads falling by the walks that end just outside the narrower range.
      const BigInt lead = free_.at(remaining - 1, (remaining + level) / 2) +
                          reflected_.at(remaining - 1, (remaining + level + 1) / 2);
      falling_ = (all_ - lead) / 2;
    }
  }

  BitWords words_;
  BitWords::State state_;
  MovingBinomial free_;
  MovingBinomial reflected_;
  BigInt all_;
  BigInt falling_;
};

}  // namespace

BigInt BitWords::count() const {
  if (!last_level) return binomial(length, length / 2);
  return dyck::ballot_number((length + *last_level) / 2, (length - *last_level) / 2);
}

BigInt BitWords::rank(ObjectView word) const {
  BitCompletions completions(*this);
  BigInt rank = 0;
  for (const Symbol bit : word) {
    if (bit == 1) rank += completions.if_falling();
    completions.take(bit);
  }
  return rank;
}

Object BitWords::unrank(BigInt rank) const {
  BitCompletions completions(*this);
  Object word(length);
  for (Symbol& bit : word) {
    bit = rank >= completions.if_falling() ? 1 : 0;
    if (bit == 1) rank -= completions.if_falling();
    completions.take(bit);
  }
  RANKWISE_ASSERT(rank == 0);
  return word;
}

Order BitWords::lex_order(std::string definition, const Coding& coding) const {
  return graph_order(
      {.name = "lex",
       .definition = std::move(definition),
       .rank =
           [words = *this, coding](ObjectView object) {
             return words.rank(code_of(coding, {object.begin(), object.end()}));
           },
       .unrank = [words = *this,
                  coding](const BigInt& at) { return object_of(coding, words.unrank(at)); }},
      *this, coding);
}

}  // namespace rankwise::detail::lattice_paths
