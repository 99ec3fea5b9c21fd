#pragma once

// Your own successor, for `rankwise mems --plugin FILE`; see docs/plugins.md.
//
//     template <class Storage>
//     struct Mine {
//       Array<Storage, int> a;             // each read or write of a[i] is one mem
//       explicit Mine(Parameters);         // stands at the first object
//       bool next();                       // false at the last object
//       std::vector<int> object() const;   // any range of the default form's numbers; not counted
//     };
//     RANKWISE_SUCCESSOR(mine, Mine);

#include <rankwise/detail/successor_loops.hpp>

// The name of the order, and the template.
#define RANKWISE_SUCCESSOR(name, Template)                                                        \
  static_assert(                                                                                  \
      ::rankwise::plugin::detail::IsSuccessor<Template<::rankwise::detail::PlainStorage>>,        \
      "wrong signature: the successor '" #name                                                    \
      "' needs a constructor from Parameters, a bool next(), and an object() that returns a "     \
      "range of integers");                                                                       \
  static const ::rankwise::plugin::detail::SuccessorRegistration<Template> rankwise_order_##name( \
      #name)

namespace rankwise::successor {

using plugin::Parameters;

// Made like a std::vector. Only operator[] counts; data() is for setting up and for object().
template <class Storage, class T>
using Array = detail::ArrayIn<Storage, T>;

// swap_entries(array, i, j) takes four mems.
using detail::swap_entries;

}  // namespace rankwise::successor
