// All that a vector file needs of Highway's dispatch. Such a file is named to rankwise_vector_files
// in its CMakeLists.txt, and is then compiled once for each instruction set:
//
//     RANKWISE_BEGIN_VECTOR_CODE(rankwise::detail::dyck)
//     Kernels kernels() { ... }
//     RANKWISE_END_VECTOR_CODE
//     RANKWISE_DISPATCH(rankwise::detail::dyck, kernels)
//
// Nothing else may stand outside the two brackets, since the file is read once for each set. So is
// this header, which therefore has no guard.

#ifndef HWY_TARGET_INCLUDE
#error "name this file to rankwise_vector_files in its CMakeLists.txt"
#endif

#include <utility>

#include "kernels/tiles/dispatched.hpp"

// The code is private to its namespace, and sees the *-inl.hpp headers of its instruction set.
#define RANKWISE_BEGIN_VECTOR_CODE(space)          \
  namespace rankwise::detail::HWY_NAMESPACE {      \
  namespace hn = hwy::HWY_NAMESPACE;               \
  }                                                \
  namespace space::HWY_NAMESPACE {                 \
  using namespace rankwise::detail::HWY_NAMESPACE; \
  namespace {                                      \
  HWY_BEFORE_NAMESPACE();

#define RANKWISE_END_VECTOR_CODE \
  }                              \
  }                              \
  HWY_AFTER_NAMESPACE();

// Defines the Dispatched function of this name, in the last pass over the file.
#undef RANKWISE_DISPATCH
#if HWY_ONCE
#define RANKWISE_DISPATCH(space, name)                              \
  namespace space {                                                 \
  HWY_EXPORT(name);                                                 \
  }                                                                 \
  constinit decltype(space::name) space::name =                     \
      []<class... Args>(Args... args) -> decltype(auto) {           \
    return HWY_DYNAMIC_DISPATCH(name)(std::forward<Args>(args)...); \
  };
#else
#define RANKWISE_DISPATCH(space, name)
#endif
