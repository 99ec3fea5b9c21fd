#pragma once

// A whole family from a plugin; see docs/plugin-families.md. A state stands for a prefix, and gives
// its children, each with the next number. The objects are the paths of the family's length.
//
//     struct Sparse {  // words of n bits with no two 1s in a row
//       int last;
//       static Shape shape(Parameters p) { return {.length = p["n"], .numbers = {0, 1}}; }
//       static Sparse root(Parameters) { return {0}; }
//       void children(auto child) const {  // in ascending order of the numbers
//         child(0, Sparse{0});
//         if (last == 0) child(1, Sparse{1});
//       }
//     };
//     RANKWISE_FAMILY(sparse, Sparse, n);
//
// The state is copied as bytes. It may have `void simplify()`, which clears what no later child
// depends on. States whose members are equal are then merged, which gives the family ranks.

#include <rankwise/plugin.hpp>

// The name, in which users type `-` for `_`; the state's type; the names of integer parameters.
#define RANKWISE_FAMILY(name, State, ...)                                                    \
  static const ::rankwise::plugin::detail::FamilyRegistration<State> rankwise_family_##name( \
      #name, #__VA_ARGS__)

// The same for a template State<T>, whose members are all T. That is std::uint32_t for one state,
// and Lanes<std::uint32_t> for a vector of them. In place of children(), it has
//
//     T choices() const            the next numbers, of which bit 0 is the family's least
//     State after(T choice) const  the child for one of these bits
#define RANKWISE_FAMILY_IN_LANES(name, State, ...) \
  RANKWISE_FAMILY(name, ::rankwise::plugin::detail::OneLane<State>, __VA_ARGS__)

namespace rankwise::plugin {

struct Shape {
  std::int64_t length;
  Bounds numbers;
};

}  // namespace rankwise::plugin

#include <rankwise/detail/family_lanes.hpp>
#include <rankwise/detail/family_loops.hpp>
