#include "tests/support/harness.hpp"

namespace rankwise::detail {
namespace {

using Samples = ProgramTest;

std::pair<double, double> interval_in(const Ended& ended) {
  const std::size_t at = ended.err.find("interval ");
  EXPECT_NE(at, std::string::npos) << ended;
  const Words parts = words(ended.err.substr(at));
  return {std::stod(parts.at(1)), std::stod(parts.at(3))};
}

// About 8.3 in 100,000 permutations have seven fixed points or more, and 59 have six.
TEST_F(Samples, BoundRareEventsAlsoWhenShown) {
  const std::string job = "stats permutations 20 --sample 1000 --seed 1 --by ";
  const auto [low, high] = interval_in(run(job + "'fixed_points >= 7' --out rare.h5"));
  EXPECT_EQ(low, 0);
  EXPECT_NEAR(high, 0.0037, 0.0001);
  EXPECT_EQ(interval_in(run("show rare.h5")), std::pair(low, high));
  const auto six = interval_in(run(job + "'fixed_points >= 6'"));
  EXPECT_GE(six.first, 0);
  EXPECT_LT(six.first, 0.00059);
  EXPECT_GT(six.second, 0.00059);
}

// No tree of 20 vertices fails to be log-concave.
TEST_F(Samples, SayWhatBoundsTheyAssumeForAPlugin) {
  Launch launch = program("stats free-trees 20 --sample 500 --by log_concave --plugin");
  launch.command.emplace_back(RANKWISE_SOURCE_DIR "/examples/log_concave.cpp");
  launch.environment["RANKWISE_CACHE"] = path("cache");
  const Ended ended = run(launch);
  EXPECT_NEAR(interval_in(ended).first, 1 - 3.69 / 500, 0.0001);
  EXPECT_EQ(interval_in(ended).second, 1);
  EXPECT_NE(ended.err.find("if no value is below 0 or above 1"), std::string::npos) << ended;
}

TEST_F(Samples, ExtendASavedRun) {
  const std::string job = "stats dyck 30 --by height --where 'peaks > 14' --seed 3 --sample ";
  output(job + "1000 --out saved.h5");
  const Ended extended = run(job + "4000 --out saved.h5");
  EXPECT_EQ(extended.out, output(job + "4000"));
  EXPECT_NE(extended.err.find("at 25.0%"), std::string::npos) << extended;
  EXPECT_EQ(output("show saved.h5"), extended.out);
  EXPECT_TRUE(complained(run(job + "2000 --out saved.h5"), 2, "samples is 4000, not 2000"));
  EXPECT_TRUE(complained(run(job + "8000 --part 1/2 --out saved.h5"), 2, "another job"));
}

}  // namespace
}  // namespace rankwise::detail
