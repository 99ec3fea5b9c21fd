#pragma once

// Finds all the numbers that may come next at once, as a bit mask, and looks further ahead by
// forward checking: it keeps a domain, the mask of values still open, for each later index too, and
// drops a prefix as soon as one is empty. With queens on 4 x 4, placing x[1] = 1 and x[2] = 3
// leaves x[3] no value, so the search never goes there.
//
// Terms over two numbers become tables: for each value of the earlier one, a row of masks that
// narrows the later domains. An all_different of sums or differences goes to TakenValues.

#include <algorithm>
#include <vector>

#include "engine/prune/domains.hpp"
#include "engine/prune/small_terms.hpp"
#include "engine/prune/taken_values.hpp"

namespace rankwise::detail {

template <class Mask>
class Sifter {
 public:
  Sifter(const Program& program, const Prefixes& prefixes, const Pruning& pruning)
      : graph_(program.graph()),
        pruning_(pruning),
        length_(program.family().length),
        numbers_(program.family().numbers),
        longest_(length_.most),
        values_(numbers_.most + 1),
        trend_(prefixes.trend),
        reach_(longest_ + 2),
        row_at_((longest_ + 1) * values_),
        domains_(length_.least, longest_, values_),
        taken_(pruning, numbers_, longest_) {
    const Mask all = masks::up_to<Mask>(numbers_.most) & ~masks::up_to<Mask>(numbers_.least - 1);
    for (std::size_t index = 1; index <= longest_; ++index)
      domains_.narrow_at_every_depth(index, all);
    for (const Pruning::Pair& pair : pruning.pairs) {
      if (pair.earlier == 0) domains_.narrow_at_every_depth(pair.later, passing(pair, 0));
      if (pair.earlier > 0) reach_[pair.earlier] = std::max(reach_[pair.earlier], pair.later);
      check_short_objects(pair);
    }
    for (const auto& singles : pruning.different_singles) {
      const auto [first, last] = std::ranges::minmax(singles, {}, &Pruning::Single::index);
      reach_[first.index] = std::max(reach_[first.index], last.index);
    }
    for (std::size_t index = 1; index <= longest_; ++index)
      reach_[index] = std::max(reach_[index], reach_[index - 1]);
    if (trend_ == Prefixes::Trend::distinct && length_.spread() == 0 &&
        numbers_.spread() + 1 == longest_ && reach_[1] == longest_)
      must_be_offered_ = all;
    unused_.assign(longest_ + 1, all);
    levels_.resize(longest_ + 1);
    for (std::size_t depth = 1; depth < longest_; ++depth) {
      if (reach_[depth] > depth) levels_[depth] = domains_.level(depth, reach_[depth]);
    }
    for (const Statistic* statistic : pruning.sieves) sieves_.push_back(statistic->make_sieve());
  }

  // Whether every object that it has let through satisfies its terms.
  bool is_exact() const { return is_exact_; }

  // Takes x[depth], which it has allowed. False if no completion can match.
  [[gnu::always_inline]] bool place(const Symbol* x, std::size_t depth) {
    const Symbol value = x[depth - 1];
    if (trend_ == Prefixes::Trend::distinct)
      unused_[depth] = unused_[depth - 1] & ~masks::only<Mask>(value);
    if (const auto& level = levels_[depth]; level.words > 0) {
      const std::uint32_t known = row_at_[depth * values_ + value];
      Mask offered;
      const bool has_all =
          domains_.descend(level, known != 0 ? known : add_row(depth, value), offered);
      // One branch for both, since neither can be predicted.
      if (int{!has_all} + int{!masks::is_empty(unused_[depth] & ~offered & must_be_offered_)} > 0)
        return false;
    }
    if constexpr (kShifts) return !has_sets_ || taken_.place(x, depth);
    return true;
  }

  // For x[depth + 1].
  [[gnu::always_inline]] Mask allowed(const Symbol* x, std::size_t depth) {
    Mask next = domains_.at(depth, depth + 1) & unused_[depth];
    Mask room = ~Mask{};
    if constexpr (kShifts) {
      if (has_sets_) {
        const auto barred = taken_.barred(x, depth);
        next &= ~barred.next;
        room = ~barred.later;
      }
    }
    if (trend_ == Prefixes::Trend::increasing) {
      // Each later number needs a value of its own, above this one.
      if (depth > 0) room = room & ~masks::up_to<Mask>(x[depth - 1]);
      room = room & unused_[0];
      if (masks::count(room) < length_.least - static_cast<std::int64_t>(depth)) return {};
      for (std::size_t index = length_.least; index > depth + 1; --index) {
        const Mask fitting = has_pairs_ ? domains_.at(depth, index) & room : room;
        if (masks::is_empty(fitting)) return {};
        room = room & masks::below<Mask>(masks::highest(fitting));
      }
      next = next & room;
    }
    if constexpr (kShifts) {
      for (const Sieve& sieve : sieves_) next &= sieve({x, depth});
    }
    return next;
  }

 private:
  static constexpr bool kShifts = masks::kBits<Mask> <= 128;

  Mask passing(const Pruning::Pair& pair, Symbol earlier) {
    TwoNumbers given{.later = pair.later,
                     .later_value = {},
                     .earlier_value = {earlier, earlier},
                     .length = {std::max<std::int64_t>(length_.least, pair.later), length_.most}};
    Mask all{};
    for (std::int64_t value = numbers_.least; value <= numbers_.most; ++value) {
      given.later_value = {value, value};
      const Bounds truth = reckon_small(graph_, pair.id, given);
      if (truth == Bounds{0, 0}) continue;
      all = all | masks::only<Mask>(static_cast<int>(value));
      is_exact_ = is_exact_ && !truth.contains(0);
    }
    return all;
  }

  // No mask is asked about an object that ends before the term's later number.
  void check_short_objects(const Pruning::Pair& pair) {
    const auto last = static_cast<std::int64_t>(pair.later) - 1;
    if (length_.least > last) return;
    const TwoNumbers given{.later = pair.later,
                           .later_value = {0, 0},
                           .earlier_value = numbers_.hull({0, 0}),
                           .length = {length_.least, last}};
    is_exact_ = is_exact_ && !reckon_small(graph_, pair.id, given).contains(0);
  }

  [[gnu::noinline]] std::uint32_t add_row(std::size_t index, Symbol value) {
    const std::size_t start = domains_.add_row(index, reach_[index]);
    const auto narrow = [&](std::size_t later, const Mask& open) {
      domains_.narrow_row(start, index, later, open);
    };
    for (std::size_t later = index + 1;
         trend_ == Prefixes::Trend::distinct && later <= reach_[index]; ++later) {
      narrow(later, ~masks::only<Mask>(value));
    }
    for (const Pruning::Pair& pair : pruning_.pairs) {
      if (pair.earlier == index) narrow(pair.later, passing(pair, value));
    }
    for (const auto& singles : pruning_.different_singles) {
      const auto own = std::ranges::find(singles, index, &Pruning::Single::index);
      if (own == singles.end()) continue;
      const std::int64_t taken = value_of(graph_, *own, value);
      for (const Pruning::Single& other : singles) {
        for (std::int64_t later = numbers_.least; other.index > index && later <= numbers_.most;
             ++later) {
          if (value_of(graph_, other, later) == taken)
            narrow(other.index, ~masks::only<Mask>(static_cast<int>(later)));
        }
      }
    }
    return row_at_[index * values_ + value] = static_cast<std::uint32_t>(start);
  }

  const Program::Graph& graph_;
  const Pruning& pruning_;
  Bounds length_;
  Bounds numbers_;
  std::size_t longest_;
  std::uint16_t values_;
  Prefixes::Trend trend_;
  bool is_exact_ = true;
  Mask must_be_offered_ = {};  // by some domain, in a family that uses every value
  std::vector<Mask> unused_;

  std::vector<std::size_t> reach_;  // the last index whose domain the numbers up to each can narrow
  std::vector<std::uint32_t> row_at_;  // by index and value; rows are built as they are needed
  Domains<Mask> domains_;
  std::vector<typename Domains<Mask>::Level> levels_;
  TakenValues<std::conditional_t<kShifts, Mask, masks::Narrow>> taken_;
  bool has_pairs_ = !pruning_.pairs.empty() || !pruning_.different_singles.empty();
  bool has_sets_ = pruning_.linear_sets > 0;
  std::vector<Sieve> sieves_;
};

}  // namespace rankwise::detail
