#pragma once

// The all_different terms of the form x[later] + rest, where the rest is known by the time x[later]
// is placed. Each all_different has a set of the values taken so far, and shifting that by a term's
// rest gives the next numbers that would repeat one.
//
// A set is cumulative if each index has all the terms of the one before, as when they range over
// all pairs. What barred a number then bars every later one, so a node inherits that from its
// parent, and its rests too, and looks only at the terms that are new.

#include <algorithm>
#include <iterator>
#include <vector>

#include "engine/prune/masks.hpp"
#include "engine/prune/pruning.hpp"

namespace rankwise::detail {

template <class Mask>
class TakenValues {
 public:
  TakenValues(const Pruning& pruning, Bounds numbers, std::size_t longest)
      : bias_(pruning.bias), plain_(longest + 2) {
    for (std::size_t set = 0; set < pruning.linear_sets; ++set) {
      std::vector<Terms> by_index(longest + 2);
      for (std::size_t index = 1; index <= longest; ++index) {
        std::ranges::copy_if(pruning.linear[index], std::back_inserter(by_index[index]),
                             [&](const Pruning::Linear& term) { return term.set == set; });
        std::ranges::sort(by_index[index]);
      }
      if (add_cumulative(by_index, numbers, longest)) continue;
      for (std::size_t index = 1; index <= longest; ++index) {
        for (Pruning::Linear term : by_index[index]) {
          term.set = plain_sets_;
          plain_[index].push_back(term);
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
      set.levels[depth].taken = above.taken | values;
    }
    if (const std::size_t count = plain_sets_; count > 0) {
      Mask* __restrict const taken = taken_.data() + depth * count;
      for (std::size_t set = 0; set < count; ++set) taken[set] = (taken - count)[set];
      for (const Pruning::Linear& term : plain_[depth]) {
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
  using Terms = std::vector<Pruning::Linear>;
  // At one depth. All but `taken` are about the index after it.
  struct Level {
    Mask taken = 0;
    Mask rests = 0;
    Mask barred = 0;
    Terms new_terms = {};
  };
  struct Cumulative {
    std::int64_t least_rest;
    std::vector<Level> levels;
  };

  // A term without an earlier number has the sign 0, and any will do.
  static std::int64_t rest_of(const Pruning::Linear& term, const Symbol* x) {
    return term.offset + term.sign * x[term.earlier - (term.earlier > 0 ? 1 : 0)];
  }

  bool add_cumulative(const std::vector<Terms>& by_index, Bounds numbers, std::size_t longest) {
    std::vector<Level> levels(longest + 1);
    Bounds rests{INT64_MAX, INT64_MIN};
    for (std::size_t index = 1; index <= longest; ++index) {
      if (!std::ranges::includes(by_index[index], by_index[index - 1])) return false;
      std::ranges::set_difference(by_index[index], by_index[index - 1],
                                  std::back_inserter(levels[index - 1].new_terms));
      for (const Pruning::Linear& term : levels[index - 1].new_terms) {
        for (const std::int64_t number : {numbers.least, numbers.most}) {
          rests = rests.hull({term.offset + term.sign * number, term.offset + term.sign * number});
        }
      }
    }
    const Bounds shifts{1 - masks::kBits<Mask>, masks::kBits<Mask> - 1};
    if (rests.spread() >= masks::kBits<Mask> || !shifts.contains(numbers.least + rests.least) ||
        !shifts.contains(numbers.most + rests.least))
      return false;
    cumulative_.push_back({.least_rest = rests.least, .levels = std::move(levels)});
    return true;
  }

  std::int64_t bias_;
  std::vector<Cumulative> cumulative_;
  std::vector<Terms> plain_;  // by index
  std::size_t plain_sets_ = 0;
  std::vector<Mask> taken_;  // for each depth, and each plain set
};

}  // namespace rankwise::detail
