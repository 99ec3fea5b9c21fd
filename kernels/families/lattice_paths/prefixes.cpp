#include "kernels/families/dyck/bit_prefixes.hpp"
#include "kernels/families/lattice_paths/lattice_paths.hpp"
#include "kernels/families/permutations/arrangements.hpp"

namespace rankwise::detail::lattice_paths {
namespace {

// Paths on which the symbol d rises by d - 1. Its children are those of paths with any number of up
// steps; its states serve the bounds for a given content too.
struct Steps {
  struct State {
    Symbol width;  // still to come
    Symbol rise;   // the most that the steps to come rise in all
    Symbol level = 0;
  };

  State whole;
  Symbol level_width;
  bool rises_by_one;

  Steps(const Multiset& highest, Symbol width_of_level)
      : whole{.width =
                  static_cast<Symbol>(highest.size()) + highest.count_of(1) * (width_of_level - 1),
              .rise = highest.count_of(0)},
        level_width(width_of_level),
        rises_by_one(highest.range().most <= 2) {}

  Symbol width_of(Symbol step) const { return step == 1 ? level_width : 1; }
  State start() const { return whole; }
  void append(State& state, Symbol step) const {
    state.width -= width_of(step);
    state.level += step - 1;
    state.rise -= std::max(step - 1, 0);
    if (rises_by_one) state.rise = std::min(state.rise, (state.width - state.level) / 2);
  }
  static Children children(const State& state) {
    if (state.width == 0) return {};
    return children_between(one_if(state.level == 0), std::min(state.width - state.level, 2));
  }

  // The highest path rises at once, stays level, and falls at the end.
  Bounds later_area(const State& state) const {
    const std::int64_t top = state.level + state.rise;
    return {pairs_among(state.level), pairs_among(top) + (state.width - top) * top -
                                          (rises_by_one ? pairs_among(state.rise) : 0)};
  }
};
using StepsSoFar = Steps::State;

// Paths with a given content. A key starts with that of Steps, whose folds therefore suit it.
struct ContentSteps {
  struct State {
    StepsSoFar path;
    permutations::Arrangements::State symbols;

    void write_key(KeyBuffer& key) const {
      key.put(path);
      symbols.write_key(key);
    }
    void read_key(KeyView key) {
      read_state(key, path);
      symbols.read_key(key.substr(sizeof path));
    }
  };

  Steps steps;
  permutations::Arrangements arrangements;

  State start() const { return {steps.start(), arrangements.start()}; }
  void append(State& state, Symbol step) const {
    steps.append(state.path, step);
    arrangements.append(state.symbols, step);
  }
  Children children(State& state) const { return arrangements.children(state.symbols); }
};

void give_step_folds(Family& family, const Steps& rule) {
  const auto level_after = [](const StepsSoFar& before, Symbol step) {
    return std::int64_t{before.level} + step - 1;
  };
  const auto later_height = [](const StepsSoFar& so_far) {
    return Bounds{0, so_far.level + so_far.rise};
  };
  give_fold(family, "height", maximum_over(rule, level_after, later_height));
  const auto strip = [=](const StepsSoFar& before, Symbol step) {
    return level_after(before, step) * rule.width_of(step);
  };
  give_fold(family, "area", sum_over(rule, strip, [rule](const StepsSoFar& so_far) {
              return rule.later_area(so_far);
            }));
  const auto is_return = [](const StepsSoFar& before, Symbol step) {
    return one_if(step == 0 && before.level == 1);
  };
  const auto later_returns = [](const StepsSoFar& so_far) {
    return Bounds{one_if(so_far.level > 0), one_if(so_far.level > 0) + so_far.rise};
  };
  give_fold(family, "returns", sum_over(rule, is_return, later_returns));
}

void give_up_step_folds(Family& family, const Steps& rule) {
  const auto is_up = [](const StepsSoFar&, Symbol step) { return one_if(step == 2); };
  const auto later_ups = [](const StepsSoFar& so_far) { return Bounds{0, so_far.rise}; };
  give_fold(family, "ups", sum_over(rule, is_up, later_ups));
  const auto is_peak = [](bool& has_risen, const StepsSoFar&, Symbol step) {
    return one_if(std::exchange(has_risen, step == 2) && step == 0);
  };
  const auto later_peaks = [](bool has_risen, const StepsSoFar& so_far) {
    return Bounds{0, so_far.rise + one_if(has_risen)};
  };
  give_fold(family, "peaks", fold_over(rule, false, is_peak, later_peaks));
}

}  // namespace

void add_free_step_prefixes(Family& family, const Multiset& highest, Symbol level_width) {
  const Steps rule(highest, level_width);
  append_by(family, rule);
  give_step_folds(family, rule);
  give_up_step_folds(family, rule);
}

void add_lukasiewicz_folds(Family& family, const Multiset& content) {
  const ContentSteps rule{Steps(content, 1), {.content = content, .trees = 1}};
  family.machines.push_back(appending_machine(rule));
  give_step_folds(family, rule.steps);
}

void add_motzkin_folds(Family& family, const Multiset& content) {
  add_lukasiewicz_folds(family, content);
  give_up_step_folds(family, Steps(content, 1));
}

Family with_ballot_prefixes(Symbol ones, Symbol zeros, Family family) {
  const dyck::LeadingOnes rule{.ones = ones, .zeros = zeros};
  append_by(family, rule);
  give_fold(family, "height", rule.height());
  give_fold(family, "peaks", rule.peaks());
  if (zeros > ones) remove_all_paths(family);
  return family;
}

}  // namespace rankwise::detail::lattice_paths
