#include "kernels/families/set_partitions/set_partitions.hpp"
#include "kernels/methods/appending/rule_folds.hpp"

namespace rankwise::detail::set_partitions {
namespace {

struct GrowthStrings {
  struct State {
    Symbol remaining;
    Symbol blocks;
  };

  Size size;

  State start() const { return {size.n, 0}; }
  static void append(State& state, Symbol block) {
    state = {state.remaining - 1, std::max(state.blocks, block)};
  }
  Children children(const State& state) const {
    if (state.remaining == 0) return {};
    const Bounds more = new_blocks(state);
    return children_between(more.least == state.remaining ? state.blocks + 1 : 1,
                            state.blocks + one_if(more.most > 0));
  }

  Bounds new_blocks(const State& state) const {
    return {std::max<std::int64_t>(size.fewest_blocks() - state.blocks, 0),
            std::min(size.most_blocks() - state.blocks, state.remaining)};
  }
};

using ElementsRead = GrowthStrings::State;

Bounds largest_block_bounds(const GrowthStrings& rule, ElementsRead state, std::int64_t largest) {
  const Bounds more = rule.new_blocks(state);
  if (state.remaining == 0) return {largest, largest};
  return {std::max(largest, ceiling_of(rule.size.n, state.blocks + more.most)),
          std::max<std::int64_t>(largest, 1) + state.remaining - more.least};
}

// Each element that opens no block spoils at most one singleton.
Bounds later_singletons(const GrowthStrings& rule, ElementsRead state) {
  const Bounds more = rule.new_blocks(state);
  return {2 * more.least - state.remaining, more.most};
}

struct BlocksSoFar {
  ElementsRead state;
  std::int64_t largest = 0;
  std::int64_t singletons = 0;
};

template <class Bound>
BoundsMaker bounds_by_blocks(const GrowthStrings& rule, Bound bound) {
  return along_path(
      BlocksSoFar{rule.start()},
      [sizes = PathTally()](BlocksSoFar& so_far, ObjectView path) mutable {
        GrowthStrings::append(so_far.state, path.back());
        const std::int64_t size = sizes.put(path.size() - 1, path.back());
        so_far.largest = std::max(so_far.largest, size);
        so_far.singletons += one_if(size == 1) - one_if(size == 2);
      },
      [=](const BlocksSoFar& so_far, ObjectView) { return bound(so_far); });
}

// Merging keeps each block's size, or 0 once it cannot become the largest.
RuleFold largest_block_fold(const GrowthStrings& rule) {
  RuleFold fold = merging_fold(
      rule, Object(),
      [](Object& sizes, ElementsRead before, Symbol block) {
        sizes.resize(std::max(before.blocks, block));
        ++sizes[block - 1];
        const Symbol outrun = std::ranges::max(sizes) - before.remaining;
        std::ranges::replace_if(sizes, [outrun](Symbol size) { return size <= outrun; }, 0);
        return 0;
      },
      [rule](const Object& sizes, ElementsRead state) {
        return largest_block_bounds(rule, state, sizes.empty() ? 0 : std::ranges::max(sizes));
      });
  fold.for_pruning = bounds_by_blocks(rule, [rule](const BlocksSoFar& so_far) {
    return largest_block_bounds(rule, so_far.state, so_far.largest);
  });
  return fold;
}

// Merging keeps the blocks that are singletons.
RuleFold singletons_fold(const GrowthStrings& rule) {
  RuleFold fold = merging_fold(
      rule, Object(),
      [](Object& singletons, ElementsRead before, Symbol block) -> std::int64_t {
        if (block <= before.blocks)
          return -static_cast<std::int64_t>(std::erase(singletons, block));
        singletons.push_back(block);
        return 1;
      },
      [rule](const Object& singletons, ElementsRead state) {
        const Bounds later = later_singletons(rule, state);
        return Bounds{std::max(later.least, -std::ssize(singletons)), later.most};
      });
  fold.for_pruning = bounds_by_blocks(rule, [rule](const BlocksSoFar& so_far) {
    const Bounds later = later_singletons(rule, so_far.state);
    return Bounds{so_far.singletons + later.least, so_far.singletons + later.most};
  });
  return fold;
}

}  // namespace

Family with_prefixes(Size size, Family family) {
  const GrowthStrings rule{size};
  append_by(family, rule);
  const auto opens = [](ElementsRead before, Symbol block) {
    return one_if(block > before.blocks);
  };
  const auto later_opened = [rule](ElementsRead state) { return rule.new_blocks(state); };
  give_fold(family, "blocks", sum_over(rule, opens, later_opened));
  add_block_machine(size, family);
  repeat_first_machine(family);
  give_fold(family, "largest_block", largest_block_fold(rule));
  give_fold(family, "singletons", singletons_fold(rule));
  if (size.fewest_blocks() > size.n || (size.most_blocks() == 0 && size.n > 0)) {
    remove_all_paths(family);
  }
  return family;
}

}  // namespace rankwise::detail::set_partitions
