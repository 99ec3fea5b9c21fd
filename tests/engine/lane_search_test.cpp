// The search in lanes, on random filters of the kinds that it takes, under each instruction set.

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cstdlib>
#include <random>
#include <set>

#include "engine/prune/depth_first_search.hpp"
#include "engine/prune/lane_search.hpp"
#include "kernels/base/words.hpp"
#include "kernels/tiles/instruction_set.hpp"
#include "tests/engine/random_filters.hpp"

namespace rankwise::detail {
namespace {

class InLanes : public testing::TestWithParam<std::string> {
 protected:
  void SetUp() override { use_instruction_set(GetParam()); }
  void TearDown() override { use_instruction_set(instruction_sets().front()); }

  std::int64_t between(std::int64_t least, std::int64_t most) {
    return least + static_cast<std::int64_t>(random_() % (most - least + 1));
  }

  std::string mask_term(const Family& family) {
    const std::int64_t length = family.length.most;
    const auto index = [&] { return between(1, length); };
    const auto number = [&] { return between(family.numbers.least, family.numbers.most); };
    const auto sign = [&] { return "+-"[between(0, 1)]; };
    const auto relation = [&] { return std::array{"<", ">", "!=", "!="}[between(0, 3)]; };
    const std::int64_t gap = between(1, 3);
    const std::string some = fmt::format("{}..{}", between(1, 2), length - between(0, 1));
    switch (between(0, 15)) {
      case 0: return fmt::format("all_different(x[i] {} {} * i for i in {})", sign(), gap, some);
      case 1:
        return fmt::format("all_different(x[i] * x[i] % {} for i in {})", number() + length, some);
      case 2:
        return fmt::format("all_different(x[i + {0}] {1} x[i] for i in 1..{2} - {0})", gap, sign(),
                           length);
      case 3:
        return fmt::format("all_different(x[j] {} x[i] for j in 1..{} for i in 1..j - 1)", sign(),
                           length);
      case 4:
        return fmt::format("all_different(x[i] {} x[j] + i for j in {} for i in 1..min(j - 1, {}))",
                           sign(), some, gap);
      case 5:
        return fmt::format("all_different(x[j] {} x[i] for j in {} for i in max(1, j - 2)..j - 1)",
                           sign(), some);
      case 6:
        return fmt::format("all(all_different(x[i + d] - x[i] for i in 1..{} - d) for d in 1..{})",
                           length, gap);
      case 7:
        return fmt::format("all(abs(x[i] - x[i + {0}]) {1} {2} for i in 1..{3} - {0})", gap,
                           relation(), number(), length);
      case 8: return fmt::format("x[{}] - x[{}] {} {}", index(), index(), relation(), number() / 2);
      case 9: return fmt::format("x[{}] {} {}", index(), relation(), number());
      case 10: return fmt::format("all((x[i] + i) % {} != 1 for i in {})", gap + 2, some);
      case 11:
        return fmt::format("all_different(x[i] + x[j] for j in {} for i in max(1, j - {})..j)",
                           some, gap * gap);
      case 12:
        return fmt::format(
            "all(x[i] + x[j] != x[l] for l in {} for j in 1..min(l - 1, 8) for i in 1..j)", some);
      case 13:
        return fmt::format(
            "all(x[i] + x[l] != {} * x[j] {} 1 for l in {} for j in 1..min(l - 1, 8) for i in 1..j "
            "- 1)",
            gap, sign(), some);
      case 14:
        return fmt::format("x[{}] {} x[{}] != x[{}] - x[{}] + {}", index(), sign(), index(),
                           index(), index(), gap);
      default:
        return fmt::format("all(x[i] + x[j] != {} for j in {} for i in 1..min(j - 1, 3))", number(),
                           some);
    }
  }

  std::string mask_filter(const Family& family) {
    std::string text = mask_term(family);
    while (between(0, 1) == 0) text += " and " + mask_term(family);
    return text;
  }

  static Family family_of(const char* name, const std::string& arguments) {
    return find_named(built_in_families(), name, "family").at(arguments);
  }

  // Null if the lanes do not take the filter. It notes the widths of their masks.
  std::unique_ptr<PrefixSearch> lanes_for(const Plan& plan) {
    if (!plan.pruning || !plan.pruning->uses_all) return nullptr;
    auto lanes = LanePlan::of(plan.program, plan.order.prefixes.trend, *plan.pruning);
    if (!lanes) return nullptr;
    widths_.insert(lanes->words);
    auto tree = plan.order.prefixes.make_tree([](std::string_view) { return Bounds::any(); });
    return search_in_lanes(plan.family, std::move(tree), std::move(*lanes), true);
  }

  static void add_leaves(const Tile& tile, std::vector<Object>& leaves) {
    for (std::size_t lane = 0; lane < tile.size; ++lane)
      leaves.emplace_back((*tile.objects)[lane].begin(), (*tile.objects)[lane].end());
  }

  const int rounds_ = std::getenv("RANKWISE_FEW_TRIALS") != nullptr ? 60 : 300;
  std::mt19937 random_{7};
  std::set<std::size_t> widths_;
};

TEST_P(InLanes, MatchesAreThoseOfEvaluatingEverything) {
  for (int round = 0; round < rounds_; ++round) {
    const std::int64_t k = between(1, 7);
    const std::int64_t n = between(k, std::array{128, 128, 44, 24, 18, 16, 16}[k - 1]);
    const Family family = round % 2 == 0 ? family_of("permutations", std::to_string(k))
                                         : family_of("combinations", fmt::format("{} {}", n, k));
    const Job job{
        .command = "search", .where = mask_filter(family), .search = Search{.limit = 20'000}};
    SCOPED_TRACE(family.title() + " " + job.where);
    const Plan pruned(job, family, family.order(), Plan::Prunes::always);
    if (!lanes_for(pruned)) continue;
    const auto matches_by = [&](const Plan& plan) {
      std::vector<std::string> matches;
      const Tally tally = in_pieces(plan, random_);
      tally.findings.witnesses.each([&](const Witness& match) { matches.push_back(match.object); });
      EXPECT_EQ(tally.coverage.size(), family.count());
      return matches;
    };
    ASSERT_EQ(matches_by(pruned),
              matches_by(Plan(job, family, family.order(), Plan::Prunes::never)));
  }
  EXPECT_GE(widths_.size(), 3);
}

// These are too large to evaluate, so the scalar search says what a window holds.
TEST_P(InLanes, LongSearchesCanBeCutAnywhere) {
  const StopFlag never = false;
  std::size_t matches = 0;
  for (int round = 0; round < rounds_; ++round) {
    const Family family =
        round % 2 == 0
            ? family_of("permutations", std::to_string(between(8, round % 4 == 0 ? 18 : 36)))
            : family_of("combinations", fmt::format("{} {}", between(14, 120), between(4, 10)));
    const Order& order = family.order();
    const Job job{.command = "stats", .where = mask_filter(family)};
    SCOPED_TRACE(family.title() + " " + job.where);
    const Plan plan(job, family, order, Plan::Prunes::always);
    const auto lanes = lanes_for(plan);
    if (!lanes || !plan.pruning) continue;

    const BigInt from = family.count() * between(0, 999) / 2000;
    std::vector<Object> expected;
    const auto scalar = search_depth_first(plan.program, order, *plan.pruning, nullptr, false);
    scalar->start(from, family.count(), never);
    for (int tiles = 0; tiles < 6 && !scalar->is_done(); ++tiles)
      add_leaves(scalar->next(500, never), expected);
    // Intervals let some others through.
    std::erase_if(expected, [&](const Object& object) {
      return plan.where && plan.program.evaluate(*plan.where, object) == 0;
    });
    const BigInt to = scalar->reached();

    std::vector<Object> found;
    for (BigInt reached = from; reached < to;) {
      if (reached == from || between(0, 2) == 0) lanes->start(reached, to, never);
      const BigInt before = reached;
      while (reached == before) {
        const auto most = static_cast<std::size_t>(between(1, 700));
        const Tile tile = lanes->next(most, between(0, 1) == 0);
        ASSERT_LE(tile.size, most);
        add_leaves(tile, found);
        reached = lanes->reached();
        ASSERT_TRUE(tile.size == 0 || lanes->position_of(tile.size - 1) < reached);
      }
      ASSERT_TRUE(found.size() >= expected.size() || order.rank(expected[found.size()]) >= reached);
    }
    ASSERT_EQ(found, expected);
    matches += found.size();
  }
  EXPECT_GT(matches, 100 * rounds_);
  EXPECT_GE(widths_.size(), 3);
}

INSTANTIATE_TEST_SUITE_P(, InLanes, testing::ValuesIn(instruction_sets()));

}  // namespace
}  // namespace rankwise::detail
