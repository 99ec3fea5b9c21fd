// The rows as a tree of prefixes. A path is the start of a row's last string. Where the 0s have
// closed all the 1s no bit is free, so up to there the first string is the same.

#include <utility>

#include "kernels/families/chains/chains.hpp"
#include "kernels/methods/appending/rule_folds.hpp"
#include "kernels/model/ranked_tree.hpp"

namespace rankwise::detail::chains {
namespace {

class LastStringTree final : public RankedTree {
 public:
  LastStringTree(Symbol n, Ranks ranks) : RankedTree(std::move(ranks)), by_depth_(n + 1) {}

  void open(ObjectView path, Children& children) override {
    const std::size_t depth = path.size();
    Stage& stage = by_depth_[depth];
    if (depth > 0) {
      stage = by_depth_[depth - 1];
      stage.open_ones += 2 * path.back() - 1;
      if (stage.open_ones == 0) stage.closed_bits = static_cast<Symbol>(depth);
    }
    children = {.kind = is_whole(path) ? Children::Kind::leaf : Children::Kind::range,
                .least = stage.open_ones > 0 ? 0 : 1,
                .most = 1};
  }

  void describe(Prefix& prefix) override {
    if (is_whole(prefix.path)) {
      to_first(prefix.path, first_);
      prefix.front = first_;
    } else {
      prefix.front = prefix.path.first(by_depth_[prefix.path.size()].closed_bits);
    }
  }

 private:
  struct Stage {
    Symbol open_ones = 0;
    Symbol closed_bits = 0;
  };

  bool is_whole(ObjectView path) const { return path.size() + 1 == by_depth_.size(); }

  Object path_of(Object first) const override {
    Object last;
    to_last(first, last);
    return last;
  }
  Object object_at(Object path) const override { return first_of(path); }

  std::vector<Stage> by_depth_;
  Object first_;
};

struct OpenOnes {
  Symbol bits;  // still to come
  Symbol open;
};

struct LastStrings {
  using State = OpenOnes;

  Symbol n;

  State start() const { return {n, 0}; }
  static void append(State& state, Symbol bit) {
    state = {state.bits - 1, state.open + 2 * bit - 1};
  }
  static Children children(State state) {
    return state.bits == 0 ? Children{} : children_between(one_if(state.open == 0), 1);
  }
};

// The objects themselves, in which every 1 is closed. They are for conditions on x.
struct FirstStrings {
  using State = OpenOnes;

  Symbol n;

  State start() const { return {n, 0}; }
  static void append(State& state, Symbol bit) {
    state = {state.bits - 1, std::max(state.open + 2 * bit - 1, 0)};
  }
  static Children children(State state) {
    return state.bits == 0 ? Children{} : children_between(0, one_if(state.open + 2 <= state.bits));
  }
};

}  // namespace

Prefixes string_prefixes(Symbol n, const Order& order) {
  return {.make_tree = [n, ranks = RankedTree::Ranks(order)](const Limits&) {
    return std::make_unique<LastStringTree>(n, ranks);
  }};
}

// A row has one string more than its last has open 1s, and than its first has free 0s.
void add_machines(Family& family, Symbol n) {
  family.machines.push_back(in_code(counting_machine(LastStrings{n}), family.coding));
  const auto no_term = [](OpenOnes, Symbol) { return 0; };
  const auto by_open_ones = [n](OpenOnes state) {
    return Bounds{1 + std::max(state.open - state.bits, n % 2), 1 + state.open + state.bits};
  };
  give_fold(family, "length", sum_over(LastStrings{n}, no_term, by_open_ones));

  family.machines.push_back(appending_machine(FirstStrings{n}, MachineType::Sequence::none));
  const auto is_free = [](OpenOnes before, Symbol bit) {
    return one_if(bit == 0 && before.open == 0);
  };
  const auto later_free = [](OpenOnes state) {
    return Bounds{1 + (state.bits - state.open) % 2, 1 + state.bits - state.open};
  };
  give_fold(family, "length", sum_over(FirstStrings{n}, is_free, later_free));
}

}  // namespace rankwise::detail::chains
