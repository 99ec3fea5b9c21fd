#pragma once

// Finds all the numbers that may come next at once, as a bit mask, and looks further ahead by
// forward checking: it keeps a domain, the mask of values still open, for each later index too, and
// drops a prefix as soon as one is empty. With queens on 4 x 4, placing x[1] = 1 and x[2] = 3
// leaves x[3] no value, so the search never goes there.
//
// Terms over two numbers become tables: for each value of the earlier one, a row of masks that
// narrows the later domains. An all_different of sums or differences becomes a set of the values
// taken, which a shift turns into the next numbers that would repeat one.

#include <algorithm>
#include <vector>

#include <utility>
#include "engine/prune/masks.hpp"
#include "engine/prune/prefix_evaluator.hpp"

namespace rankwise::detail {

// For a Pruning::Pair or Single.
struct TwoNumbers {
  std::size_t later;
  Bounds later_value;
  Bounds earlier_value;
  Bounds length;
};

inline Bounds reckon_small(const Program::Graph& graph, Program::Id id, const TwoNumbers& given) {
  using expression::Operation;
  const expression::Node& node = graph.nodes()[id];
  if (node.is_constant()) return node.bounds;
  if (node.operation == Operation::length) return given.length;
  if (node.operation == Operation::number) {
    return std::cmp_equal(graph.nodes()[node.left].bounds.least, given.later) ? given.later_value
                                                                              : given.earlier_value;
  }
  return reckon(node, {.values = reckon_small(graph, node.left, given)},
                {.values = reckon_small(graph, node.right, given)})
      .values;
}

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
        sets_((longest_ + 1) * pruning.linear_sets),
        linear_(pruning.linear) {
    linear_.resize(longest_ + 2);
    std::vector<Mask> domains(
        longest_ + 2, masks::up_to<Mask>(numbers_.most) & ~masks::up_to<Mask>(numbers_.least - 1));
    for (const Pruning::Pair& pair : pruning.pairs) {
      if (pair.earlier == 0) domains[pair.later] = domains[pair.later] & passing(pair, 0);
      if (pair.earlier > 0) reach_[pair.earlier] = std::max(reach_[pair.earlier], pair.later);
      check_short_objects(pair);
    }
    for (const auto& singles : pruning.different_singles) {
      const auto [first, last] = std::ranges::minmax(singles, {}, &Pruning::Single::index);
      reach_[first.index] = std::max(reach_[first.index], last.index);
    }
    for (std::size_t index = 1; index <= longest_; ++index)
      reach_[index] = std::max(reach_[index], reach_[index - 1]);
    uses_every_value_ = trend_ == Prefixes::Trend::distinct && length_.spread() == 0 &&
                        numbers_.spread() + 1 == longest_ && reach_[1] == longest_;
    unused_.assign(longest_ + 1, domains[0]);
    for (std::size_t depth = 0; depth <= longest_; ++depth)
      domains_.insert(domains_.end(), domains.begin(), domains.end());
    for (const Statistic* statistic : pruning.sieves) sieves_.push_back(statistic->make_sieve());
    find_shared_terms();
  }

  // Whether every object that it has let through satisfies its terms.
  bool is_exact() const { return is_exact_; }

  // Takes x[depth], which it has allowed. False if no completion can match.
  [[gnu::always_inline]] bool place(const Symbol* x, std::size_t depth) {
    const Symbol value = x[depth - 1];
    if (const std::size_t reach = reach_[depth]; reach > depth) {
      const std::uint32_t known = row_at_[depth * values_ + value];
      const std::uint32_t start = known != 0 ? known : add_row(depth, value);
      const Mask* __restrict const row = &rows_[start];
      const Mask* __restrict const before = domains_at(depth - 1) + depth + 1;
      Mask* __restrict const after = domains_at(depth) + depth + 1;
      bool has_empty = false;
      Mask offered{};
      for (std::size_t i = 0, count = reach - depth; i < count; ++i) {
        after[i] = before[i] & row[i];
        has_empty |= masks::is_empty(after[i]);
        offered = offered | after[i];
      }
      if (has_empty && lacks_needed_value(depth)) return false;
      if (uses_every_value_) {
        unused_[depth] = unused_[depth - 1] & ~masks::only<Mask>(value);
        if (!masks::is_empty(unused_[depth] & ~offered)) return false;
      }
    }
    if constexpr (kShifts) {
      const std::size_t count = pruning_.linear_sets;
      if (count == 0) return true;
      Mask* __restrict const sets = sets_.data() + depth * count;
      for (std::size_t set = 0; set < count; ++set) sets[set] = (sets - count)[set];
      Mask twice = 0;
      for (const Pruning::Linear& term : linear_[depth]) {
        const Mask bit = Mask{1} << (value + rest_of(term, x));
        twice |= sets[term.set] & bit;
        sets[term.set] |= bit;
      }
      return twice == 0;
    }
    return true;
  }

  // For x[depth + 1].
  [[gnu::always_inline]] Mask allowed(const Symbol* x, std::size_t depth) {
    const Mask* const domains = domains_at(depth);
    Mask open = ~Mask{};
    if constexpr (kShifts) {
      const Mask* const sets = sets_.data() + depth * pruning_.linear_sets;
      const std::int64_t bias = pruning_.bias;
      Mask barred = 0;
      for (const Pruning::Linear& term : linear_[depth + 1])
        barred |= sets[term.set] << (bias - rest_of(term, x));
      open = ~(barred >> bias);
    }
    Mask next = domains[depth + 1] & open;
    if (trend_ == Prefixes::Trend::increasing) {
      // Each later number needs a value of its own, above this one.
      Mask room = shared_by_later_[depth + 1] != 0 ? open : ~Mask{};
      for (std::size_t index = length_.least; index > depth + 1; --index) {
        const Mask fitting = domains[index] & room;
        if (masks::is_empty(fitting)) return {};
        room = room & masks::up_to<Mask>(masks::highest(fitting) - 1);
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

  Mask* domains_at(std::size_t depth) { return domains_.data() + depth * (longest_ + 2); }

  // A term without an earlier number has the sign 0, and any will do.
  static std::int64_t rest_of(const Pruning::Linear& term, const Symbol* x) {
    return term.offset + term.sign * x[term.earlier - (term.earlier > 0 ? 1 : 0)];
  }

  // An index past the end of an object needs no value.
  bool lacks_needed_value(std::size_t depth) {
    const Mask* const domains = domains_at(depth);
    const std::size_t last = std::min<std::size_t>(length_.least, reach_[depth]);
    return last == reach_[depth] ||
           std::any_of(domains + std::min(depth, last) + 1, domains + last + 1,
                       [](const Mask& domain) { return masks::is_empty(domain); });
  }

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

  std::int64_t value_of(const Pruning::Single& single, std::int64_t value) const {
    return reckon_small(graph_, single.id,
                        {.later = single.index,
                         .later_value = {value, value},
                         .earlier_value = {},
                         .length = length_})
        .least;
  }

  [[gnu::noinline]] std::uint32_t add_row(std::size_t index, Symbol value) {
    const std::size_t start = rows_.size();
    rows_.resize(start + reach_[index] - index,
                 trend_ == Prefixes::Trend::distinct ? ~masks::only<Mask>(value) : ~Mask{});
    const auto narrow = [&](std::size_t later, const Mask& open) {
      Mask& mask = rows_[start + later - index - 1];
      mask = mask & open;
    };
    for (const Pruning::Pair& pair : pruning_.pairs) {
      if (pair.earlier == index) narrow(pair.later, passing(pair, value));
    }
    for (const auto& singles : pruning_.different_singles) {
      const auto own = std::ranges::find(singles, index, &Pruning::Single::index);
      if (own == singles.end()) continue;
      const std::int64_t taken = value_of(*own, value);
      for (const Pruning::Single& other : singles) {
        for (std::int64_t later = numbers_.least; other.index > index && later <= numbers_.most;
             ++later) {
          if (value_of(other, later) == taken)
            narrow(other.index, ~masks::only<Mask>(static_cast<int>(later)));
        }
      }
    }
    return row_at_[index * values_ + value] = static_cast<std::uint32_t>(start);
  }

  // What the terms of one index bar is barred to all later ones, if each of those has the same
  // terms.
  void find_shared_terms() {
    for (auto& terms : linear_) std::ranges::sort(terms);
    shared_by_later_.assign(longest_ + 2, 1);
    for (std::size_t index = 1; index <= longest_; ++index) {
      for (std::size_t later = index + 1; later <= longest_; ++later) {
        if (!std::ranges::includes(linear_[later], linear_[index])) shared_by_later_[index] = 0;
      }
    }
  }

  const Program::Graph& graph_;
  const Pruning& pruning_;
  Bounds length_;
  Bounds numbers_;
  std::size_t longest_;
  std::size_t values_;
  Prefixes::Trend trend_;
  bool is_exact_ = true;
  bool uses_every_value_ = false;  // so each unused one must be in some domain
  std::vector<Mask> unused_;

  std::vector<std::size_t> reach_;  // the last index whose domain the numbers up to each can narrow
  std::vector<Mask> domains_;       // for each depth, and each index
  std::vector<std::uint32_t> row_at_;
  std::vector<Mask> rows_{1};  // built as they are needed

  std::vector<Mask> sets_;  // for each depth
  std::vector<std::vector<Pruning::Linear>> linear_;
  std::vector<std::uint8_t> shared_by_later_;
  std::vector<Sieve> sieves_;
};

}  // namespace rankwise::detail
