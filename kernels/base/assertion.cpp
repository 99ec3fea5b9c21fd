#include "kernels/base/assertion.hpp"

#include <cstdio>
#include <cstdlib>

namespace rankwise::detail {

bool assertions_enabled = std::getenv("RANKWISE_ASSERTIONS") != nullptr;

void assertion_failed(const char* condition, const char* file, int line) {
  std::fprintf(stderr, "rankwise: a fault in Rankwise, at %s:%d: expected %s\n", file, line,
               condition);
  std::abort();
}

}  // namespace rankwise::detail
