// Random filters on every family: pruned, in random pieces, against a plain loop over the objects.

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cstdlib>
#include <random>

#include "engine/run/visitor.hpp"
#include "kernels/base/words.hpp"
#include "kernels/families/catalog.hpp"
#include "tests/engine/random_filters.hpp"

namespace rankwise::detail {
namespace {

struct Plainly {
  std::vector<std::pair<std::int64_t, std::string>> matches;  // a key, and the object
  std::string failing;                                        // the first object that fails
};

Plainly by_plain_loop(const Plan& plan, const std::vector<Object>& objects) {
  Plainly plain;
  const Search search = plan.job.search.value_or(Search{});
  for (const Object& object : objects) {
    try {
      if (plan.where && plan.program.evaluate(*plan.where, object) == 0) continue;
      const std::int64_t key =
          plan.objective ? search.key_of(plan.program.evaluate(*plan.objective, object)) : 0;
      plain.matches.emplace_back(key, plan.family.form().text(object));
    } catch (const Error&) {
      plain.failing = ": " + plan.family.form().text(object);
      break;
    }
  }
  std::ranges::stable_sort(plain.matches, {}, [](const auto& match) { return match.first; });
  plain.matches.resize(std::min<std::size_t>(plain.matches.size(), search.limit));
  return plain;
}

void expect_plain_answer(const Plan& plan, const Plainly& plain, std::mt19937& random) {
  const Tally tally = in_pieces(plan, random);
  ASSERT_EQ(tally.failure.has_value(), !plain.failing.empty());
  if (tally.failure) {
    ASSERT_TRUE(tally.failure->message.ends_with(plain.failing)) << tally.failure->message;
    return;
  }
  Plainly found;
  tally.findings.witnesses.each(
      [&](const Witness& witness) { found.matches.emplace_back(witness.key, witness.object); });
  ASSERT_EQ(found.matches, plain.matches);
  ASSERT_EQ(tally.matched, plain.matches.size());
  ASSERT_EQ(tally.coverage.size(), plan.family.positions(plan.order) << plan.order.shard_bits);
}

class Pruned : public testing::TestWithParam<std::size_t> {};

TEST_P(Pruned, RandomFiltersGiveThePlainAnswer) {
  constexpr int kMostObjects = 1500;
  const int filters = std::getenv("RANKWISE_FEW_TRIALS") != nullptr ? 1 : 30;
  const FamilyType& type = built_in_families()[GetParam()];
  std::mt19937 random(GetParam());
  for (const std::string& arguments : type.trials.small) {
    const Family family = type.at(arguments);
    if (family.count() > kMostObjects || family.length.most > 40) continue;
    const std::vector<Object> objects = objects_of(family);
    FilterWriter writer(family, random);
    for (int round = 0;
         round < (objects.size() < 10 ? (filters + 5) / 6 : 2 * filters) && !HasFatalFailure();
         ++round) {
      Job job{.command = "search",
              .ranked = family.order().ranked(),
              .where = writer.filter(),
              .search = Search{.limit = kMostObjects}};
      if (round % 3 == 2) {
        job.search = {.goal = random() % 2 == 0 ? Search::Goal::least : Search::Goal::greatest,
                      .objective = writer.value(1),
                      .limit = 1 + random() % 5,
                      .top = true};
        if (random() % 2 == 0) job.where.clear();
      }
      SCOPED_TRACE(family.title() + " " + job.json());
      const Plan unpruned(job, family, family.order(), Plan::Prunes::never);
      const Plainly plain = by_plain_loop(unpruned, objects);
      expect_plain_answer(unpruned, plain, random);
      expect_plain_answer(Plan(job, family, family.order(), Plan::Prunes::always), plain, random);
      expect_plain_answer(Plan(job, family, family.order(), Plan::Prunes::by_merging), plain,
                          random);
    }
  }
}

INSTANTIATE_TEST_SUITE_P(, Pruned, every_family(), family_in_test_name);

// Masks of 128 and 256 bits, and searches long enough to back off and return.
TEST(Pruning, LargerJobsAgreeWithEvaluatingEverything) {
  std::mt19937 random(1);
  const auto family_at = [](const char* name, const char* arguments) {
    return find_named(built_in_families(), name, "family").at(arguments);
  };
  for (const auto& [family, where] :
       {std::pair(family_at("combinations", "70 4"),
                  "all_different(x[j] - x[i] for j in 1..k for i in 1..j - 1)"),
        {family_at("combinations", "200 3"), "all((x[i] * x[i + 1]) % 11 == 1 for i in 1..2)"},
        {family_at("partitions", "140 --largest 5"),
         "all(x[i] - x[i + 30] > 0 for i in 1..len(x) - 30)"},
        {family_at("permutations", "10"), "avoids(2413, 3142) and x[9] != 3"},
        {family_at("dyck", "14"), "area % 5 != 1 or height < 4"},
        {family_at("dyck", "14"), "area < 30 and 50 / (1 + peaks) > 4"}}) {
    const Job job{.command = "stats", .where = where, .by = {"x[2] + x[3]"}};
    const Tally plain = in_pieces(Plan(job, family, family.order(), Plan::Prunes::never), random);
    EXPECT_GT(plain.matched, 0) << where;
    EXPECT_TRUE(in_pieces(Plan(job, family, family.order()), random).histograms == plain.histograms)
        << where;
  }
}

}  // namespace
}  // namespace rankwise::detail
