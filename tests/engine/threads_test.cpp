// The crew's threads under pauses, cuts and stops. It needs no family, so that CI can afford to
// build it with ThreadSanitizer.

#include <gtest/gtest.h>

#include <chrono>
#include <thread>

#include "engine/query.hpp"
#include "engine/run/clock.hpp"
#include "engine/run/task_pool.hpp"

namespace rankwise::detail {
namespace {

constexpr Symbol kNumbers = 20'000;

struct CountingUp {
  Object number;
  bool next() { return ++number[0] < kNumbers; }
  ObjectView object() const { return number; }
};

// The numbers from 0, of which 300 take a millisecond each to evaluate, and one much longer.
Family uneven_numbers() {
  const auto residue = [](ObjectView x) {
    const int milliseconds = x[0] == 15'000 ? 200 : x[0] / 300 == 20 ? 1 : 0;
    if (milliseconds > 0) std::this_thread::sleep_for(std::chrono::milliseconds(milliseconds));
    return x[0] % 7;
  };
  const auto cursor = [](const BigInt& rank) {
    return std::make_unique<SuccessorCursor<CountingUp>>(
        CountingUp{{static_cast<Symbol>(rank.get_si())}});
  };
  return {.count = [] { return kNumbers; },
          .objection = {},
          .length = {1, 1},
          .numbers = {0, kNumbers},
          .coding = {.length = 1, .largest = kNumbers},
          .orders = {{.name = "up", .definition = "", .steps = {.cursor = cursor}}},
          .forms = {spelled_form("number", "")},
          .statistics = {{.name = "residue",
                          .definition = "",
                          .bounds = {0, 6},
                          .of_object = residue,
                          .is_users = true}}};
}

Query uneven_query() {
  return Query({.family = uneven_numbers(),
                .job = {.command = "search",
                        .where = "residue == 3",
                        .by = {"x[1] % 2"},
                        .search = Search{.limit = 2000}}});
}

TEST(Threads, ShareAnUnevenJobAndFindThePlainAnswer) {
  for (const int threads : {1, 3, 8}) {
    Cluster alone;
    const Tally tally =
        uneven_query().run({.threads = threads}, alone).value_or(Query::Answer{}).result.tally;
    EXPECT_EQ(tally.visited, kNumbers);
    EXPECT_EQ(tally.histograms.at(0).counts, (std::vector<std::uint64_t>{1428, 1429}));
    ASSERT_EQ(tally.findings.witnesses.size(), 2000);
    for (std::size_t i = 0; i < 2000; ++i)
      ASSERT_EQ(tally.findings.witnesses.position(i), 3 + 7 * i);
  }
}

TEST(Threads, LeaveASoundTallyWhereverTheyStop) {
  for (const double seconds : {0.01, 0.04, 0.08, 0.16}) {
    Cluster alone;
    const Query::Settings settings{
        .threads = 4, .deadline = now() + seconds, .waits_for_threads = true};
    const Tally tally = uneven_query().run(settings, alone).value_or(Query::Answer{}).result.tally;
    BigInt matches = 0;
    for (const auto& [from, to] : tally.coverage.intervals())
      matches += (to + 3) / 7 - (from + 3) / 7;
    EXPECT_EQ(tally.visited, tally.coverage.size());
    EXPECT_EQ(tally.matched, matches);
  }
}

TEST(Threads, ProbeForAnEstimate) {
  const Estimate estimate = uneven_query().estimate({}, 0.5);
  EXPECT_EQ(estimate.positions, kNumbers);
  EXPECT_TRUE(estimate.low <= estimate.core_seconds && estimate.core_seconds <= estimate.high);
  while (TaskPool::has_stragglers()) std::this_thread::yield();
}

}  // namespace
}  // namespace rankwise::detail
