#pragma once

// A statistic along a rule's paths, written once for pruning and for merging. It has a state of its
// own and two functions:
//
//     step(own, state before, symbol)   updates `own`, and returns the symbol's term
//     rest(own, state)                  bounds all that is still to be added; exact at an object
//
// The statistic is the sum of the terms and of rest() at the end. For the peaks of a Dyck word,
// `own` says whether the last bit was a 1, and a 0 after that has the term 1. Where paths may end
// before a leaf, rest() cannot be exact, and the terms are the whole sum.

#include <algorithm>
#include <memory>
#include <string_view>
#include <utility>

#include "kernels/methods/appending/rule_machine.hpp"

namespace rankwise::detail {

struct NoState {};

// Stands for the rule in a fold that reads only the symbols, and so suits any machine with them.
struct AnyRule {
  using State = NoState;
};

struct RuleFold {
  FoldMaker for_merging;
  BoundsMaker for_pruning = {};
};

template <class Rule, class Own, class Step, class Rest>
class TypedFold final : public PathFold {
 public:
  TypedFold(Own start, Step step, Rest rest)
      : start_(std::move(start)), step_(std::move(step)), rest_(std::move(rest)) {}

  void start(KeyBuffer& own) override { write_state(start_, own); }

  std::int64_t step(const Move& move, KeyView own, KeyBuffer& next) override {
    read_state(move.from, state_);
    read_state(own, own_);
    const std::int64_t term = step_(own_, std::as_const(state_), move.symbol);
    write_state(own_, next);
    return term;
  }

  Bounds rest(std::size_t /*depth*/, KeyView state, KeyView own) override {
    read_state(state, state_);
    read_state(own, own_);
    return rest_(std::as_const(own_), std::as_const(state_));
  }

  std::int64_t finish(std::size_t depth, KeyView state, KeyView own) override {
    return requires { &Rule::may_end; } ? 0 : rest(depth, state, own).least;
  }

 private:
  Own start_;
  Step step_;
  Rest rest_;
  typename Rule::State state_{};
  Own own_{};
};

// For merging alone: on a machine that only counts, or with a list for a state, which pruning would
// copy at every node.
template <class Rule, class Own, class Step, class Rest>
RuleFold merging_fold(const Rule& /*rule*/, const Own& start, const Step& step, const Rest& rest) {
  using Fold = TypedFold<Rule, Own, Step, Rest>;
  return {.for_merging = [=] { return std::make_unique<Fold>(start, step, rest); }};
}

template <class Rule, class Own, class Step, class Rest>
RuleFold fold_over(const Rule& rule, const Own& start, const Step& step, const Rest& rest) {
  struct Folded {
    typename Rule::State state;
    [[no_unique_address]] Own own;
    std::int64_t sum;
  };
  RuleFold fold = merging_fold(rule, start, step, rest);
  fold.for_pruning = along_path(
      Folded{rule.start(), start, 0},
      [rule, step](Folded& folded, ObjectView path) {
        folded.sum += step(folded.own, folded.state, path.back());
        rule.append(folded.state, path.back());
      },
      [rest](const Folded& folded, ObjectView) {
        const Bounds later = rest(folded.own, folded.state);
        return Bounds{folded.sum + later.least, folded.sum + later.most};
      });
  return fold;
}

// The sum of term(state before, symbol). later(state) bounds the sum of the terms to come.
template <class Rule, class Term, class Later>
RuleFold sum_over(const Rule& rule, const Term& term, const Later& later) {
  using State = typename Rule::State;
  return fold_over(
      rule, NoState{},
      [term](NoState, const State& before, Symbol symbol) -> std::int64_t {
        return term(before, symbol);
      },
      [later](NoState, const State& state) -> Bounds { return later(state); });
}

// The largest of 0 and the terms, which must fit a Symbol.
template <class Rule, class Term, class Later>
RuleFold maximum_over(const Rule& rule, const Term& term, const Later& later) {
  using State = typename Rule::State;
  return fold_over(
      rule, Symbol{0},
      [term](Symbol& largest, const State& before, Symbol symbol) {
        largest = std::max(largest, static_cast<Symbol>(term(before, symbol)));
        return 0;
      },
      [later](std::int64_t largest, const State& state) {
        const Bounds next = later(state);
        return Bounds{std::max(largest, next.least), std::max(largest, next.most)};
      });
}

// Along the family's latest machine. If that is in order, its paths must be those of the default
// order's tree of prefixes, which then gets the fold's bounds.
inline void give_fold(Family& family, std::string_view statistic, RuleFold fold) {
  const auto named = std::ranges::find(family.statistics, statistic, &Statistic::name);
  RANKWISE_ASSERT(named != family.statistics.end() && !family.machines.empty());
  named->folds.resize(family.machines.size());
  named->folds.back() = std::move(fold.for_merging);
  if (fold.for_pruning && family.machines.back().sequence != MachineType::Sequence::none) {
    named->on_prefixes = std::move(fold.for_pruning);
  }
}

}  // namespace rankwise::detail
