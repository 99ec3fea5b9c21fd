#pragma once

// The sets of linear_set.hpp along one path of a search.

#include <vector>

#include "engine/prune/linear_set.hpp"
#include "engine/prune/masks.hpp"

namespace rankwise::detail {

template <class Mask>
class TakenValues {
 public:
  TakenValues(const Pruning& pruning, Bounds numbers, std::size_t longest)
      : bias_(pruning.bias), plain_(longest + 2), placed_(longest + 2) {
    for (std::size_t set = 0; set < pruning.linear_sets; ++set) {
      const LinearSet linear(pruning, set, numbers, longest);
      if (add_cumulative(linear, numbers, longest)) continue;
      for (std::size_t index = 1; index <= longest; ++index) {
        for (Pruning::Linear term : linear.terms[index]) {
          term.set = plain_sets_;
          plain_[index].push_back(term);
          placed_[index].push_back(term);
        }
        for (Pruning::Linear term : linear.doubled[index]) {
          term.set = plain_sets_;
          placed_[index].push_back(term);
        }
      }
      ++plain_sets_;
    }
    taken_.resize((longest + 1) * plain_sets_);
  }

  // Takes x[depth]. False if a value comes twice.
  [[gnu::always_inline]] bool place(const Symbol* x, std::size_t depth) {
    const std::int64_t value = x[depth - 1];
    Mask twice = 0;
    for (Cumulative& set : cumulative_) {
      const Level& above = set.levels[depth - 1];
      const std::int64_t shift = value + set.least_rest;
      const Mask values = shift < 0 ? above.rests >> -shift : above.rests << shift;
      twice |= above.taken & values;
      Mask taken = above.taken | values;
      for (const Pruning::Linear& term : above.doubled) {
        const Mask bit = Mask{1} << (2 * value + term.offset);
        twice |= taken & bit;
        taken |= bit;
      }
      set.levels[depth].taken = taken;
    }
    if (const std::size_t count = plain_sets_; count > 0) {
      Mask* __restrict const taken = taken_.data() + depth * count;
      for (std::size_t set = 0; set < count; ++set) taken[set] = (taken - count)[set];
      for (const Pruning::Linear& term : placed_[depth]) {
        const Mask bit = Mask{1} << (value + rest_of(term, x));
        twice |= taken[term.set] & bit;
        taken[term.set] |= bit;
      }
    }
    return twice == 0;
  }

  struct Barred {
    Mask next;   // from x[depth + 1]; place() catches what this misses
    Mask later;  // from all after it too
  };
  [[gnu::always_inline]] Barred barred(const Symbol* x, std::size_t depth) {
    Mask later = 0;
    for (Cumulative& set : cumulative_) {
      Level& level = set.levels[depth];
      Mask rests = depth == 0 ? 0 : (&level - 1)->rests;
      Mask barred = depth == 0 ? 0 : (&level - 1)->barred;
      for (const Pruning::Linear& term : level.new_terms) {
        const std::int64_t rest = rest_of(term, x);
        const Mask bit = Mask{1} << (rest - set.least_rest);
        barred |= (rests & bit) != 0 ? ~Mask{0} : level.taken << (bias_ - rest);
        rests |= bit;
      }
      level.rests = rests;
      later |= level.barred = barred;
    }
    Mask next = later;
    const Mask* const taken = taken_.data() + depth * plain_sets_;
    for (const Pruning::Linear& term : plain_[depth + 1])
      next |= taken[term.set] << (bias_ - rest_of(term, x));
    return {.next = next >> bias_, .later = later >> bias_};
  }

 private:
  using Terms = LinearSet::Terms;
  // At one depth. All but `taken` are about the index after it.
  struct Level {
    Mask taken = 0;
    Mask rests = 0;
    Mask barred = 0;
    Terms new_terms = {};
    Terms doubled = {};
  };
  struct Cumulative {
    std::int64_t least_rest;
    std::vector<Level> levels;
  };

  // A term without an earlier number has the sign 0, and any will do.
  static std::int64_t rest_of(const Pruning::Linear& term, const Symbol* x) {
    return term.offset + term.sign * x[term.earlier - (term.earlier > 0 ? 1 : 0)];
  }

  bool add_cumulative(const LinearSet& set, Bounds numbers, std::size_t longest) {
    const Bounds rests = set.rests;
    const Bounds shifts{1 - masks::kBits<Mask>, masks::kBits<Mask> - 1};
    if (!set.is_cumulative || rests.spread() >= masks::kBits<Mask> ||
        !shifts.contains(numbers.least + rests.least) ||
        !shifts.contains(numbers.most + rests.least))
      return false;
    std::vector<Level> levels(longest + 1);
    for (std::size_t depth = 0; depth < longest; ++depth) {
      levels[depth].new_terms = set.new_terms[depth + 1];
      levels[depth].doubled = set.doubled[depth + 1];
    }
    cumulative_.push_back({.least_rest = rests.least, .levels = std::move(levels)});
    return true;
  }

  std::int64_t bias_;
  std::vector<Cumulative> cumulative_;
  std::vector<Terms> plain_;   // by index
  std::vector<Terms> placed_;  // the same, and the doubled ones
  std::size_t plain_sets_ = 0;
  std::vector<Mask> taken_;  // for each depth, and each plain set
};

}  // namespace rankwise::detail
