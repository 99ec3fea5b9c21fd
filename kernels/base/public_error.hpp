#pragma once

#include <rankwise/family.hpp>

#include "kernels/base/error.hpp"

namespace rankwise::detail {

// Every way into the library goes through this, so that callers meet one exception type.
template <class Work>
decltype(auto) with_public_errors(const Work& work) {
  try {
    return work();
  } catch (const Error& error) {
    throw rankwise::Error(error.what());
  }
}

}  // namespace rankwise::detail
