#include "tests/support/harness.hpp"

namespace rankwise::detail {
namespace {

using Layers = ProgramTest;

TEST_F(Layers, TheCheckRefusesIncludesAgainstTheirOrder) {
  const auto check = [&](const std::string& file, const std::string& header) {
    std::filesystem::create_directories(path(file).parent_path());
    write_file(path(file), "#include \"" + header + "\"\n");
    const Ended ended = run(Launch{.command = {RANKWISE_SOURCE_DIR "/scripts/check_layers", "."}});
    std::filesystem::remove(path(file));
    return ended;
  };
  if (run(Launch{.command = {"python3", "--version"}}).status != 0) GTEST_SKIP() << "no Python";
  EXPECT_EQ(check("engine/a.cpp", "kernels/model/family.hpp").status, 0);
  EXPECT_TRUE(complained(check("kernels/tiles/a.cpp", "kernels/model/a.hpp"), 1, "may not use"));
  EXPECT_TRUE(complained(check("engine/a.cpp", "kernels/families/a.hpp"), 1, "may not use"));
  EXPECT_TRUE(complained(check("kernels/new/a.cpp", "kernels/base/a.hpp"), 1, "in no layer"));
}

}  // namespace
}  // namespace rankwise::detail
