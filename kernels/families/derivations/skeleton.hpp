#pragma once

// A skeleton is a tree with holes near its end. Each hole has a list of ways to fill it, and the
// skeleton stands for all their combinations, which are consecutive in the order by size.
// With s -> ( s ) s | and 10 terminals, the skeleton ( A ) B may have holes A and B of 4 terminals
// each. Either has the two ways ()() and (()), so the skeleton stands for four trees.
//
// The level of a rule in a tree is 1 + the edges from the root down to its children, or down to its
// own node if it has none. So a tree's height is its highest level less 1, and no level is 0.

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "kernels/families/derivations/shapes.hpp"
#include "kernels/tiles/tile.hpp"

namespace rankwise::detail::derivations {

// What a table needs for some trees: a lane for each, and a row for each rule of the longest.
struct Extent {
  std::size_t lanes = 1;
  std::size_t rows = 0;

  // Of their combinations. Lanes stop growing once no tile holds them.
  Extent operator*(Extent other) const {
    return {std::min(lanes * other.lanes, kTileLanes + 1), rows + other.rows};
  }
};

// The trees of a part at one size that take a range of its options.
struct Hole {
  bool is_pair;
  Symbol last_option;
  ObjectList ways;   // the rules of each, in preorder
  TailTable levels;  // of those rules, as if the hole were the root; then 0

  std::size_t bytes() const { return ways.bytes() + levels.bytes(); }
  void charge_to(OnceMap::ByteCount* total) { levels.charge_to(total); }
};

struct PlacedHole {
  const Hole* hole;
  std::size_t place;  // the number of the skeleton's rules before it
  Symbol depth;       // of its root
};

// Walks as the successor does (by_size.cpp), but asks a Chooser at each part whether to leave a
// hole there, from that option on:
//     const Hole* hole_at(Symbol part, Symbol size, Symbol option, Extent later);
//     Extent extent(Symbol part, Symbol size);
// `later` is the product of the extents of the parts that follow. A part with just one tree is
// never a hole. After a hole, each other part must become a hole with all its options.
class Skeleton {
 public:
  // The levels go to the caller's array, which must hold `most_rules`.
  Skeleton(const Shapes& shapes, std::size_t most_rules, Symbol* levels)
      : shapes_(shapes),
        rules_(most_rules + ObjectList::kSlackBytes),
        levels_(levels),
        waiting_(most_rules + 1) {}

  // They have a PackedList's slack.
  ObjectView rules() const { return {rules_.data(), length_}; }
  std::span<const PlacedHole> holes() const { return holes_; }

  // Takes these options first, up to the first hole, and from then on each part's first option.
  template <class Chooser>
  void start(Symbol part, Symbol size, ObjectView options, Chooser& chooser) {
    forks_.clear();
    length_ = 0;
    last_waiting_ = 0;
    grow({.part = part, .size = size, .depth = 0, .then = 0}, options, chooser);
  }

  template <class Chooser>
  bool advance(Chooser& chooser) {
    if (forks_.empty()) return false;
    const Fork fork = forks_.back();
    forks_.pop_back();
    length_ = fork.length;
    last_waiting_ = fork.last_waiting;
    const Symbol option = shapes_.next_option(fork.goal.part, fork.goal.size, fork.option);
    grow(fork.goal, {&option, 1}, chooser);
    return true;
  }

 private:
  // A part whose tree is still to be grown.
  struct Goal {
    Symbol part;
    Symbol size;
    Symbol depth;
    Symbol then;  // in waiting_; 0 if the tree ends here
  };
  struct Waiting {
    Goal goal;
    Extent with_later;
  };
  // A goal with options left, to which the walk will return.
  struct Fork {
    Goal goal;
    Symbol option;  // the last one taken
    Symbol last_waiting;
    std::size_t length;
  };

  template <class Chooser>
  void grow(Goal goal, ObjectView options, Chooser& chooser) {
    holes_.clear();
    for (std::size_t step = 0;; ++step) {
      const Shape& shape = shapes_.at(goal.part, goal.size);
      const Hole* hole = nullptr;
      Symbol option = shape.first_option;
      if (!shape.has_one_tree) {
        if (step < options.size() && holes_.empty()) option = options[step];
        hole = chooser.hole_at(goal.part, goal.size, option, waiting_[goal.then].with_later);
        if (const Symbol last = hole ? hole->last_option : option; last != shape.last_option) {
          forks_.push_back(
              {.goal = goal, .option = last, .last_waiting = last_waiting_, .length = length_});
        }
      }
      if (hole != nullptr) {
        holes_.push_back({.hole = hole, .place = length_, .depth = goal.depth});
        goal.part = Parts::kEmpty;
      } else {
        goal = take(goal, option, chooser);
      }
      if (goal.part != Parts::kEmpty) continue;
      if (goal.then == 0) return;
      goal = waiting_[goal.then].goal;
    }
  }

  // Returns the first goal within the option.
  template <class Chooser>
  Goal take(Goal goal, Symbol option, const Chooser& chooser) {
    if (const Parts::Part& pair = shapes_.parts().all[goal.part]; pair.is_pair()) {
      const Goal rest{pair.rest, goal.size - option, goal.depth, goal.then};
      const Extent later = waiting_[goal.then].with_later;
      waiting_[++last_waiting_] = {rest, chooser.extent(rest.part, rest.size) * later};
      return {pair.first, option, goal.depth, last_waiting_};
    }
    const Parts::Alternative rule = shapes_.parts().rules[option];
    rules_[length_] = option;
    levels_[length_++] = goal.depth + (rule.is_empty() ? 1 : 2);
    return {rule.body, goal.size - rule.terminals, goal.depth + 1, goal.then};
  }

  const Shapes& shapes_;
  Object rules_;
  Symbol* levels_;
  std::vector<PlacedHole> holes_;
  std::vector<Waiting> waiting_;  // the rest of each pair; a tree has fewer pairs than rules
  std::vector<Fork> forks_;
  std::size_t length_ = 0;
  Symbol last_waiting_ = 0;
};

}  // namespace rankwise::detail::derivations
