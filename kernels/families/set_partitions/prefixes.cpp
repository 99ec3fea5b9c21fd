#include "kernels/families/set_partitions/set_partitions.hpp"
#include "kernels/methods/appending/appending_tree.hpp"

namespace rankwise::detail::set_partitions {
namespace {

struct GrowthStrings {
  struct State {
    std::int64_t remaining;
    std::int64_t blocks;
  };

  Size size;

  State start() const { return {size.n, 0}; }
  static void append(State& state, Symbol block) {
    state = {state.remaining - 1, std::max<std::int64_t>(state.blocks, block)};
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

struct BlocksSoFar {
  GrowthStrings::State state;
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
      [=](const BlocksSoFar& so_far, ObjectView) {
        return bound(so_far, rule.new_blocks(so_far.state));
      });
}

}  // namespace

Family with_prefixes(Size size, Family family) {
  const GrowthStrings rule{size};
  append_by(family.orders.front(), rule);
  std::vector<Statistic>& all = family.statistics;
  bound_on_prefixes(all, "blocks", bounds_by_state(rule, [rule](const GrowthStrings::State& state) {
                      const Bounds more = rule.new_blocks(state);
                      return Bounds{state.blocks + more.least, state.blocks + more.most};
                    }));
  bound_on_prefixes(
      all, "largest_block", bounds_by_blocks(rule, [size](const BlocksSoFar& so_far, Bounds more) {
        return Bounds{
            std::max(so_far.largest, ceiling_of(size.n, so_far.state.blocks + more.most)),
            std::max<std::int64_t>(so_far.largest, 1) + so_far.state.remaining - more.least};
      }));
  // Each element that opens no block spoils at most one singleton.
  bound_on_prefixes(all, "singletons",
                    bounds_by_blocks(rule, [](const BlocksSoFar& so_far, Bounds more) {
                      return Bounds{so_far.singletons + 2 * more.least - so_far.state.remaining,
                                    so_far.singletons + more.most};
                    }));
  return family;
}

}  // namespace rankwise::detail::set_partitions
