// Whole runs in one process, against one plain loop over the objects.

#include "engine/run/run.hpp"

#include <gtest/gtest.h>

#include <map>
#include <random>

#include "engine/file/result_format.hpp"
#include "engine/run/messages.hpp"
#include "engine/run/visitor.hpp"
#include "tests/support/built_in.hpp"

namespace rankwise::detail {
namespace {

constexpr int kShards = 40;

// Shard s holds the ranks from s^3 on: very uneven, and empty past the end of the family.
class CubeShard final : public Cursor {
 public:
  CubeShard(const Family& family, const BigInt& shard) {
    const auto start = [&](const BigInt& s) { return std::min<BigInt>(s * s * s, family.count()); };
    left_ = start(shard + 1) - start(shard);
    if (left_ > 0) cursor_ = family.order().steps.cursor(start(shard));
  }
  std::optional<ObjectView> next() override { return left_-- > 0 ? cursor_->next() : std::nullopt; }

 private:
  BigInt left_;
  std::unique_ptr<Cursor> cursor_;
};

std::shared_ptr<const Plan> plan_of(const Job& job) {
  const Family family = built_in("dyck").at("11");
  const Order shards{.name = "cubes",
                     .definition = "",
                     .shards = [] { return kShards; },
                     .steps = {.cursor = [family](const BigInt& shard) {
                       return std::make_unique<CubeShard>(family, shard);
                     }}};
  return std::make_shared<const Plan>(job, family, job.ranked ? family.order() : shards);
}

Result blank(const Plan& plan) {
  const Interval all{0, plan.family.positions(plan.order)};
  return {plan.job, all.to, all, all, Tally::empty(plan.job)};
}

void add_match(const Plan& plan, const BigInt& position, ObjectView object, Findings& findings) {
  const Search search = plan.job.search.value_or(Search{});
  const std::int64_t value = plan.objective ? plan.program.evaluate(*plan.objective, object) : 0;
  if (findings.count == 0 || search.prefers(value, findings.extreme)) findings = {0, value};
  if (value != findings.extreme || findings.count++ >= search.limit) return;
  Witness witness{position, plan.family.form().text(object)};
  for (const Program::Id id : plan.with) witness.with.push_back(plan.program.evaluate(id, object));
  findings.witnesses.push_back(witness);
}

Tally by_plain_loop(const Plan& plan) {
  Tally tally = Tally::empty(plan.job);
  std::map<std::int64_t, std::uint64_t> counts;
  const auto cursor = plan.family.order().steps.cursor(0);
  int shard = 0;
  while (const auto object = cursor->next()) {
    if (std::cmp_equal((shard + 1) * (shard + 1) * (shard + 1), tally.visited)) ++shard;
    const BigInt position = plan.job.ranked ? tally.visited : shard;
    ++tally.visited;
    if (plan.where && plan.program.evaluate(*plan.where, *object) == 0) continue;
    ++tally.matched;
    if (plan.job.search) {
      add_match(plan, position, *object, tally.findings);
    } else {
      ++counts[plan.program.evaluate(plan.tables[0][0], *object)];
    }
    if (plan.job.stops_at_first() && tally.matched == plan.job.search.value_or(Search{}).limit)
      break;
  }
  for (const auto& [value, count] : counts) {
    tally.histograms[0].values.push_back(value);
    tally.histograms[0].counts.push_back(count);
  }
  return tally;
}

std::vector<Job> jobs() {
  using enum Search::Goal;
  const auto search = [](const char* where, const Search& what) {
    return Job{.command = "search", .where = where, .search = what};
  };
  std::vector<Job> all = {
      {.command = "stats", .where = "peaks % 2", .by = {"area / 2 - dinv"}},
      search("dinv == area", {.goal = any, .limit = 300, .with = {"height", "-peaks"}}),
      search("height > 3", {.goal = least, .objective = "area + peaks", .limit = 7}),
      search("", {.goal = greatest, .objective = "dinv + area", .limit = 40}),
      search("area < 0", {.goal = greatest, .objective = "area", .limit = 3}),
      search("height == 7 and returns == 1", {.goal = first, .limit = 1}),
      search("height == 10", {.goal = first, .limit = 3}),
      // The failure at the last rank is beyond the witness.
      search("1 / (55 - area) == 1", {.goal = first, .limit = 1})};
  for (std::size_t i = 0, ranked = all.size(); i < ranked; ++i) {
    all.push_back(Job(all[i]));
    all.back().ranked = false;
  }
  return all;
}

void expect_answer(const Result& result, const Tally& expected) {
  SCOPED_TRACE(result.job.json());
  EXPECT_TRUE(result.complete());
  if (result.job.ranked || !result.job.stops_at_first()) {
    EXPECT_EQ(result.tally.visited, expected.visited);
  }
  EXPECT_EQ(result.tally.matched, expected.matched);
  EXPECT_TRUE(result.tally.histograms == expected.histograms);
  EXPECT_TRUE(result.tally.findings == expected.findings);
}

TEST(Run, GivesThePlainAnswerOnAnyNumberOfThreads) {
  for (const Job& job : jobs()) {
    const auto plan = plan_of(job);
    const Tally expected = by_plain_loop(*plan);
    for (const int threads : {1, 2, 7}) {
      Cluster cluster;
      Result result = blank(*plan);
      EXPECT_FALSE(lead(visiting_task(plan), result, {.threads = threads}, cluster).error);
      expect_answer(result, expected);
      EXPECT_TRUE(from_image(to_image(result)) == result);
    }
  }
}

TEST(Run, GivesThePlainAnswerFromPiecesSentAndMergedInAnyOrder) {
  std::mt19937 random(2);
  const std::atomic<bool> never = false;
  for (const Job& job : jobs()) {
    const auto plan = plan_of(job);
    Result result = blank(*plan);
    std::vector<int> parts(23);
    std::iota(parts.begin(), parts.end(), 0);
    std::ranges::shuffle(parts, random);
    Visitor visitor(*plan);
    for (const int part : parts) {
      visitor.visit(result.window.part(part, parts.size()), never);
      const Report report = decode_report(encode(Report{.tally = visitor.take()}));
      result.tally.merge(report.tally.value_or(Tally{}), job);
    }
    expect_answer(result, by_plain_loop(*plan));
  }
}

TEST(Run, NamesTheLowestObjectThatFailsAndKeepsASoundCheckpoint) {
  for (const bool ranked : {true, false}) {
    const auto plan = plan_of({.command = "stats", .ranked = ranked, .by = {"1 / (height - 9)"}});
    Cluster cluster;
    Result result = blank(*plan);
    const Outcome outcome = lead(visiting_task(plan), result, {.threads = 3}, cluster);
    const std::string message = outcome.error.value_or(Error({}, "")).what();
    // The first word of height 9 comes after all the 4862 words of nine pairs but one.
    EXPECT_TRUE(message.ends_with(ranked ? "at rank 4861: ()()((((((((()))))))))"
                                         : "in shard 16: ()()((((((((()))))))))"))
        << message;
    EXPECT_TRUE(result.tally.coverage.covers({0, ranked ? 4861 : 16}));
    EXPECT_FALSE(from_image(to_image(result)).complete());
  }
}

}  // namespace
}  // namespace rankwise::detail
