#pragma once

// Your own statistics of trees, as a recursion that Rankwise tabulates; see docs/tree-folds.md.
//
//     template <class Number>
//     struct Height {
//       Number edges = 0;  // of a lone vertex
//       static Height attach(const Height& parent, const Height& child) {
//         return {max(parent.edges, child.edges + 1)};
//       }
//       Number my_height() const { return edges; }
//     };
//     RANKWISE_TREE_STATISTIC(Height, my_height);
//
// Number is Integer, or a type with an integer for each of many trees. Both have + - *,
// comparisons, min, max and choose(condition, yes, no), and neither overflows in silence.
// Polynomial<Number> has
// + - *, and the members in rankwise/detail/tree_fold_polynomial.hpp.

#include <rankwise/detail/tree_fold_loops.hpp>

// Makes a member function of a fold a statistic of the same name. Bounds may follow: two numbers,
// or a function from Parameters to Bounds.
#define RANKWISE_TREE_STATISTIC(State, result, ...)                                            \
  static_assert(                                                                               \
      []<class Scalar>(const Scalar*) {                                                        \
        using ::rankwise::tree_fold::detail::IsResult;                                         \
        return ::rankwise::tree_fold::detail::Attaches<Scalar> && \
      (requires(const Scalar& state) { requires IsResult<std::decay_t<decltype(state.result())>>; } || \
       requires(const Scalar& state, ::rankwise::plugin::Parameters values) { requires IsResult<std::decay_t<decltype(state.result(values))>>; });                            \
      }(static_cast<const decltype(::rankwise::tree_fold::detail::fold_of<State>())::Scalar*>( \
          nullptr)),                                                                           \
      "wrong signature: the fold '" #State                                                     \
      "' needs a static attach(parent, child), and a const " #result                           \
      "() that returns a Number, a Real, a comparison, an integer or a double");               \
  static constexpr auto rankwise_result_##result = [](const auto& rankwise_state,              \
                                                      ::rankwise::plugin::Parameters values) { \
    if constexpr (requires { rankwise_state.result(values); }) {                               \
      return rankwise_state.result(values);                                                    \
    } else {                                                                                   \
      return rankwise_state.result();                                                          \
    }                                                                                          \
  };                                                                                           \
  static const ::rankwise::tree_fold::detail::Registration<                                    \
      decltype(::rankwise::tree_fold::detail::fold_of<State>()),                               \
      decltype(rankwise_result_##result)>                                                      \
      rankwise_of_##result(#result __VA_OPT__(, ) __VA_ARGS__)

namespace rankwise::tree_fold {

using plugin::Bounds;
using plugin::Parameters;

// A double beside a Number: + - * /, < <= > >=, sqrt, min, max and choose. Numbers and constants
// convert to it.
template <class Number>
using Real = detail::RealOf<Number>;

// What comparing two Numbers gives: a bool, or one for each lane. It has !, && and ||.
template <class Number>
using Truth = typename Number::Truth;

}  // namespace rankwise::tree_fold
