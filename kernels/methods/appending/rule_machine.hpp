#pragma once

// An AppendingRule as a Machine. Its state should hold only what decides the ways to finish; what a
// statistic needs beyond that belongs to its fold (see rule_folds.hpp).
//
// A rule may also read its symbols as something other than the object's numbers. A word of degrees
// is a tree in preorder, but it is also another tree level by level, where the height is far easier
// to follow. Such a machine only counts. It goes before the one in order, so that counts prefer it.

#include <memory>
#include <utility>

#include "kernels/base/state_keys.hpp"
#include "kernels/methods/appending/appending_tree.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail {

// A rule's paths end at its leaves, and wherever it has may_end(state) and that holds.
template <AppendingRule Rule>
class RuleMachine final : public Machine {
 public:
  explicit RuleMachine(Rule rule) : rule_(std::move(rule)) {}

  void start(KeyBuffer& state) override { write_state(rule_.start(), state); }

  void expand(std::size_t /*depth*/, KeyView state, Moves& moves) override {
    read_state(state, from_);
    const Children children = rule_.children(from_);
    moves.is_object = children.kind == Children::Kind::leaf;
    if constexpr (requires { rule_.may_end(from_); }) moves.is_object |= rule_.may_end(from_);
    for (const Symbol symbol : children.list) add(symbol, moves);
    for (std::int64_t i = 0; i <= std::int64_t{children.most} - children.least; ++i) {
      const auto symbol =
          static_cast<Symbol>(children.descending ? children.most - i : children.least + i);
      if (children.gaps == nullptr || (children.gaps[symbol / 64] >> symbol % 64 & 1) == 0) {
        add(symbol, moves);
      }
    }
  }

 private:
  void add(Symbol symbol, Moves& moves) {
    to_ = from_;
    rule_.append(to_, symbol);
    write_state(to_, moves.target());
    moves.add(symbol);
  }

  Rule rule_;
  typename Rule::State from_{};
  typename Rule::State to_{};
};

// Its paths are as many as the objects, but are not their numbers.
template <AppendingRule Rule>
MachineType counting_machine(Rule rule) {
  return {.make = [rule = std::move(rule)] { return std::make_unique<RuleMachine<Rule>>(rule); }};
}

template <AppendingRule Rule>
MachineType appending_machine(Rule rule,
                              MachineType::Sequence sequence = MachineType::Sequence::ascending) {
  MachineType type = counting_machine(std::move(rule));
  type.sequence = sequence;
  type.appends = true;
  return type;
}

// Gives the default order its tree of prefixes, and the family its next machine.
template <AppendingRule Rule>
void append_by(Family& family, const Rule& rule, Prefixes::Trend trend = Prefixes::Trend::none,
               MachineType::Sequence sequence = MachineType::Sequence::ascending) {
  append_by(family.orders.front(), rule, trend);
  family.machines.push_back(appending_machine(rule, sequence));
}

// Adds the first machine again, with its folds. The copy can then take folds that merge poorly,
// and only jobs that no machine in between can serve will use them.
void repeat_first_machine(Family& family);

// For a machine that is in order, and whose paths are the family's code.
MachineType in_code(MachineType type, const Coding& coding);

// A state's edges are all held at once, so a family with more than a million of them has to visit.
void drop_machines_if_wide(Family& family, std::int64_t most_edges);

// For arguments that leave no object, which rules need not notice.
void remove_all_paths(Family& family);

}  // namespace rankwise::detail
