#include <algorithm>
#include <numeric>

#include "kernels/tiles/instruction_set.hpp"
#include "tests/support/built_in.hpp"
#include "tests/support/distribution.hpp"
#include "tests/support/refusal.hpp"

namespace rankwise::detail {
namespace {

using Counts = std::vector<std::int64_t>;

Family partitions(std::string_view typed) { return built_in("set-partitions").at(typed); }

TEST(SetPartitions, CountsFollowStirlingsTriangle) {
  std::vector<BigInt> stirling{1, 0};
  for (int n = 0; n <= 60; ++n) {
    BigInt bell = 0;
    for (int k = 0; k <= n + 1; ++k) {
      ASSERT_EQ(partitions(fmt::format("{} --blocks {}", n, k)).count(), stirling[k]);
      bell += stirling[k];
    }
    ASSERT_EQ(partitions(std::to_string(n)).count(), bell);
    for (int k = n + 1; k > 0; --k) stirling[k] = stirling[k] * k + stirling[k - 1];
    stirling[0] = 0;
    stirling.emplace_back(0);
  }
}

// Counts of this size come from vector residues where the processor allows, and else from FLINT.
TEST(SetPartitions, LargeCountsFollowTheTriangleOnEveryInstructionSet) {
  for (const int n : {700, 1023}) {
    std::vector<BigInt> stirling(n + 1);
    stirling[0] = 1;
    for (int row = 1; row <= n; ++row) {
      for (int k = row; k > 0; --k) stirling[k] = stirling[k] * k + stirling[k - 1];
      stirling[0] = 0;
    }
    const BigInt bell = std::accumulate(stirling.begin(), stirling.end(), BigInt(0));
    for (const std::string& set : instruction_sets()) {
      use_instruction_set(set);
      EXPECT_EQ(partitions(std::to_string(n)).count(), bell) << set;
      for (const int k : {499, 500, 625, n - 1, n}) {
        EXPECT_EQ(partitions(fmt::format("{} --blocks {}", n, k)).count(), stirling[k]) << set;
      }
    }
    use_instruction_set(instruction_sets().front());
  }
}

// Touchard: B(p) = 2 modulo a prime p.
TEST(SetPartitions, AHugeCountMeetsTouchardsCongruence) {
  EXPECT_EQ(partitions("10007").count() % 10'007, 2);
}

TEST(SetPartitions, StatisticsHaveTheirKnownDistributions) {
  const Family family = partitions("6");
  EXPECT_EQ(distribution(family, "blocks"), (Counts{0, 1, 31, 90, 65, 15, 1}));
  EXPECT_EQ(distribution(family, "largest_block"), (Counts{0, 1, 75, 90, 30, 6, 1}));
  EXPECT_EQ(distribution(family, "singletons"), (Counts{41, 66, 60, 20, 15, 0, 1}));
}

TEST(SetPartitions, LexOrderAscends) {
  for (const char* typed : {"7", "8 --blocks 3"}) {
    const Family family = partitions(typed);
    EXPECT_TRUE(std::ranges::is_sorted(listing(family, family.order()))) << typed;
  }
}

// Ranks come from a recurrence and counts from formulas, so each checks the other.
TEST(SetPartitions, TheLastRankIsOneBelowTheCount) {
  for (const Symbol blocks : {0, 2, 170, 999}) {
    const Family family =
        partitions(blocks == 0 ? "1000" : fmt::format("1000 --blocks {}", blocks));
    Object last;
    for (Symbol i = 1; i <= 1000; ++i) last.push_back(blocks == 0 ? i : std::min(i, blocks));
    EXPECT_EQ(family.order().rank(last), family.count() - 1);
    EXPECT_EQ(family.order().unrank(family.count() - 1), last);
  }
}

TEST(SetPartitions, FormsNameTheBlocks) {
  const Family family = partitions("5");
  const Object partition{1, 2, 1, 3, 2};
  EXPECT_EQ(family.form().text(partition), "1 2 1 3 2");
  EXPECT_EQ(family.form("blocks").text(partition), "1 3 / 2 5 / 4");
  EXPECT_EQ(family.form("findstat").text(partition), "{{1,3},{2,5},{4}}");
  for (const char* text : {"4 | 5 2 | 3 1", "[[1, 3], [2, 5], [4]]"}) {
    EXPECT_EQ(family.read(text, family.form("blocks")), partition);
  }
  EXPECT_TRUE(refusal_of([&] {
                family.read("1 3 / 2 3 / 4", family.form("blocks"));
              }).ends_with("it holds 3 twice"));
}

TEST(SetPartitions, LimitsAreStated) {
  EXPECT_NE(refusal_of([] { partitions("100000000").count(); }).find("limited to size"),
            std::string::npos);
  EXPECT_NE(refusal_of([] {
              partitions("10001").order().unrank(BigInt(1) << 64);
            }).find("limited to size 10000"),
            std::string::npos);
}

}  // namespace
}  // namespace rankwise::detail
