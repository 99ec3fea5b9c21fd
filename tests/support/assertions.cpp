#include <gtest/gtest.h>

#include <cstdlib>

#include "kernels/base/assertion.hpp"

namespace rankwise::detail {
namespace {

// Switches assertions on in a test program, and in every program that it starts.
struct WithAssertions : testing::Environment {
  void SetUp() override {
    assertions_enabled = true;
    setenv("RANKWISE_ASSERTIONS", "1", 1);
  }
};

const testing::Environment* const kWithAssertions =
    testing::AddGlobalTestEnvironment(new WithAssertions);

}  // namespace
}  // namespace rankwise::detail
