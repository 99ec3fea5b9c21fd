// Set partitions built one whole block at a time, so that no state holds the sizes of several.
//
// Round r, from n down, has r steps. If just r elements are left, the first of them opens a block,
// and each other one joins it (1) or not (0). Otherwise the round passes in 0s. That keeps all
// paths with r elements left at one depth, where they merge. So 13|2 is 101 00 1.

#include "kernels/families/set_partitions/set_partitions.hpp"
#include "kernels/methods/appending/rule_folds.hpp"

namespace rankwise::detail::set_partitions {
namespace {

struct WholeBlocks {
  struct State {
    Symbol round;
    Symbol steps;   // still to come in it
    Symbol left;    // elements in no block
    Symbol joined;  // the size of this round's block; 0 if it has none
    Symbol blocks;  // still to be opened, if their number is given
  };

  Size size;

  State start() const { return {size.n, size.n, size.n, 0, size.blocks.value_or(0)}; }
  void append(State& state, Symbol joins) const {
    if (size.blocks && state.joined == 0) state.blocks -= joins;
    state.left -= joins;
    state.joined += joins;
    if (--state.steps > 0) return;
    state.steps = --state.round;
    state.joined = 0;
  }
  Children children(const State& state) const {
    if (state.round == 0) return {};
    if (state.joined == 0) {
      const std::int64_t opens = one_if(state.left == state.round);
      return children_between(opens, opens);
    }
    if (!size.blocks) return children_between(0, 1);
    return children_between(one_if(state.blocks == 0), one_if(state.left > state.blocks));
  }
};

}  // namespace

void add_block_machine(Size size, Family& family) {
  using State = WholeBlocks::State;
  const WholeBlocks rule{size};
  family.machines.push_back(counting_machine(rule));

  const auto opens = [](const State& before, Symbol joins) {
    return before.joined == 0 ? joins : 0;
  };
  const auto later_blocks = [](const State& state) { return Bounds{0, state.left}; };
  give_fold(family, "blocks", sum_over(rule, opens, later_blocks));

  const auto grown = [](const State& before, Symbol joins) { return before.joined + joins; };
  const auto later_size = [](const State& state) {
    return Bounds{0, std::max(state.left, state.joined == 0 ? 0 : state.joined + state.steps)};
  };
  give_fold(family, "largest_block", maximum_over(rule, grown, later_size));

  const auto is_single = [](const State& before, Symbol joins) {
    return one_if(before.steps == 1 && before.joined + joins == 1);
  };
  const auto later_singles = [](const State& state) {
    return Bounds{0, state.left + one_if(state.joined == 1)};
  };
  give_fold(family, "singletons", sum_over(rule, is_single, later_singles));
}

}  // namespace rankwise::detail::set_partitions
