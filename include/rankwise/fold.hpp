#pragma once

// A plugin's statistic as a fold, which reads an object's numbers from left to right; see
// docs/folds.md. Objects then share the work on their common prefix.
//
//     struct Rises {
//       int last = INT_MAX, rises = 0;
//       void step(int number) { rises += last < number; last = number; }
//       int result() const { return rises; }
//     };
//     RANKWISE_FOLD(rises, Rises);
//
// The state is copied as bytes. These members are optional:
//
//     explicit Rises(Parameters)   the state before the first number
//     bool hopeless() const        the result will be 0, whatever follows; this prunes
//     Bounds bounds() const        on the result, whatever follows; so does this
//     void simplify()              clears what no later result depends on. With it, states whose
//                                  members are equal are merged

#include <rankwise/plugin.hpp>

// The name, the state's type, and then bounds as for RANKWISE_STATISTIC.
#define RANKWISE_FOLD(name, State, ...)                                                            \
  static_assert(                                                                                   \
      ::rankwise::plugin::detail::IsFold<State>,                                                   \
      "wrong signature: the fold '" #name                                                          \
      "' needs the members step(int) and result(), which returns an integer, a bool or a double"); \
  static const ::rankwise::plugin::detail::FoldRegistration<State> rankwise_of_##name(             \
      #name __VA_OPT__(, ) __VA_ARGS__)

#include <rankwise/detail/fold_loops.hpp>
