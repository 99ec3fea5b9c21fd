// Whole runs in one process, against one plain loop over the objects.

#include "engine/run/run.hpp"

#include <gtest/gtest.h>

#include <map>
#include <random>

#include <chrono>
#include <thread>
#include "engine/file/result_format.hpp"
#include "engine/run/messages.hpp"
#include "engine/run/visitor.hpp"
#include "tests/support/built_in.hpp"

namespace rankwise::detail {
namespace {

// Shard s holds the ranks from s^3 on: very uneven, and empty past the end of the family.
constexpr int kShards = 40;
constexpr std::size_t kShardBits = 20;

class CubeShards final : public TileStream {
 public:
  CubeShards(const Family& family, std::shared_ptr<BigInt> size)
      : stream_(family.open(family.order())), count_(family.count()), size_(std::move(size)) {}

  void seek(const BigInt& shard) override {
    const auto start = [&](const BigInt& s) { return std::min<BigInt>(s * s * s, count_); };
    *size_ = start(shard + 1) - start(shard);
    if (*size_ > 0) stream_->seek(start(shard));
  }
  Tile next(std::size_t most) override { return stream_->next(most); }

 private:
  std::unique_ptr<TileStream> stream_;
  BigInt count_;
  std::shared_ptr<BigInt> size_;
};

std::shared_ptr<const Plan> plan_of(const Job& job) {
  const Family family = built_in("dyck").at("11");
  const Order shards{.name = "cubes",
                     .definition = "",
                     .shards = [] { return kShards; },
                     .shard_bits = kShardBits,
                     .inside_shards =
                         [family] {
                           const auto size = std::make_shared<BigInt>();
                           return traverse_counted_shards(
                               std::make_unique<CubeShards>(family, size), kShardBits,
                               [size] { return *size; });
                         }};
  return std::make_shared<const Plan>(job, family, job.ranked ? family.order() : shards);
}

Result blank(const Plan& plan) {
  const Interval all{0, plan.family.positions(plan.order)};
  return {.job = plan.job,
          .total = all.to,
          .window = all,
          .whole = all,
          .tally = Tally::empty(plan.job),
          .shard_bits = plan.order.shard_bits};
}

void add_match(const Plan& plan, const BigInt& position, ObjectView object, Findings& findings) {
  const Search search = plan.job.search.value_or(Search{});
  const std::int64_t value = plan.objective ? plan.program.evaluate(*plan.objective, object) : 0;
  if (findings.count == 0 || search.prefers(value, findings.extreme)) findings = {0, value};
  if (value != findings.extreme || findings.count++ >= search.limit) return;
  Witness witness{position, plan.family.form().text(object)};
  for (const Program::Id id : ids_of(plan.with))
    witness.with.push_back(plan.program.evaluate(id, object));
  findings.witnesses.push_back(witness);
}

Tally by_plain_loop(const Plan& plan) {
  Tally tally = Tally::empty(plan.job);
  std::map<std::int64_t, std::uint64_t> counts;
  const auto cursor = plan.family.order().steps.cursor(0);
  int shard = 0;
  while (const auto object = cursor->next()) {
    if ((shard + 1) * (shard + 1) * (shard + 1) == tally.visited) ++shard;
    const BigInt position = plan.job.ranked ? tally.visited : BigInt(shard);
    ++tally.visited;
    if (plan.where && plan.program.evaluate(*plan.where, *object) == 0) continue;
    ++tally.matched;
    if (plan.job.search) {
      add_match(plan, position, *object, tally.findings);
    } else {
      ++counts[plan.program.evaluate(plan.tables[0][0].id, *object)];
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

void expect_answer(Result result, const Tally& expected) {
  result.rescale(result.least_shard_bits());
  EXPECT_TRUE(from_image(to_image(result)) == result);
  EXPECT_EQ(format_version_of(result), 1);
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
    }
  }
}

TEST(Run, GivesThePlainAnswerFromPiecesSentAndMergedInAnyOrder) {
  std::mt19937 random(2);
  for (const Job& job : jobs()) {
    const auto plan = plan_of(job);
    Result result = blank(*plan);
    std::vector<int> parts(23);
    std::iota(parts.begin(), parts.end(), 0);
    std::ranges::shuffle(parts, random);
    Visitor visitor(*plan, std::make_shared<Visitor::Common>());
    for (const int part : parts) {
      visitor.start(result.positions().part(part, parts.size()));
      visitor.visit();
      const Report report = decode_report(encode(Report{.tally = visitor.take()}));
      result.tally.merge(report.tally.value_or(Tally{}), job);
      // Each part ends inside a shard, which the file must keep.
      result = from_image(to_image(result));
      result.rescale(plan->order.shard_bits);
    }
    expect_answer(result, by_plain_loop(*plan));
  }
}

// A tenth of a millisecond on each of a few hundred consecutive objects, and free elsewhere.
TEST(Run, CutsTilesAndSharesChunksWhereAUsersStatisticIsSlow) {
  for (const auto& [name, arguments] :
       {std::pair("permutations", "8"), {"hamilton-cycles", "complete:9"}}) {
    Family family = built_in(name).at(arguments);
    const auto third = [](ObjectView x) { return x[3]; };
    family.statistics.push_back(
        {.name = "cliff",
         .definition = "",
         .bounds = {0, 9},
         .of_object =
             [third](ObjectView x) {
               const bool is_stuck = x[1] == 2 && x[2] == 3 && x[3] == 4 && x[4] == 5 &&
                                     x[5] == 6 && x[6] == 8 && x[7] == 7;
               if (x[0] == 1 && x[1] == 3)
                 std::this_thread::sleep_for(std::chrono::microseconds(100));
               if (is_stuck) std::this_thread::sleep_for(std::chrono::milliseconds(150));
               return third(x);
             },
         .is_users = true});
    const auto tally_of = [&](const std::string& value, int threads) {
      const Job job{.command = "search",
                    .ranked = family.order().ranked(),
                    .where = "x[5] != 2 and " + value + " % 2 == 0",
                    .by = {value},
                    .search = Search{.limit = 5000}};
      const auto plan = std::make_shared<const Plan>(
          job, family, family.order(), threads == 1 ? Plan::Prunes::never : Plan::Prunes::always);
      Cluster cluster;
      Result result = blank(*plan);
      EXPECT_FALSE(lead(visiting_task(plan), result, {.threads = threads}, cluster).error);
      return std::pair(result.tally.histograms, result.tally.findings);
    };
    for (const int threads : {1, 4})
      EXPECT_TRUE(tally_of("cliff", threads) == tally_of("x[4]", 1)) << name;
  }
}

TEST(Run, KeepsCountsOfAnySize) {
  const Job job{.command = "stats", .by = {"a"}};
  const auto part = [&](const BigInt& from, const BigInt& size) {
    Histogram table{.columns = 1, .values = {3, 7}};
    table.push_count(size - 1);
    table.push_count(1);
    return Tally{.coverage = IntervalSet({from, from + size}),
                 .visited = size,
                 .matched = size,
                 .evaluated = 5,
                 .histograms = {table}};
  };
  const BigInt word = UINT64_MAX;
  const Interval all{0, 2 * word + factorial(40)};
  Result result{.job = job, .total = all.to, .window = all, .whole = all, .tally = part(0, word)};
  EXPECT_EQ(format_version_of(result), 1);
  for (const Tally& more : {part(word, word), part(2 * word, factorial(40))}) {
    result.tally.merge(decode_report(encode(Report{.tally = more})).tally.value_or(Tally{}), job);
    EXPECT_EQ(result.tally.histograms[0].count(0) + result.tally.histograms[0].count(1),
              result.tally.coverage.size());
    EXPECT_EQ(format_version_of(result), 2);
    EXPECT_TRUE(from_image(to_image(result)) == result);
  }
  EXPECT_EQ(result.tally.histograms[0].count(0), all.to - 3);
}

TEST(Run, SavesVeryManyWitnessesPaddedUntilItIsComplete) {
  const Job job{.command = "search", .search = Search{.limit = 200'000}};
  const Interval all{0, 100'002};
  Result result{.job = job, .total = all.to, .window = all, .whole = all, .tally = {}};
  for (int rank = 0; rank <= 100'000; ++rank) {
    result.tally.findings.witnesses.push_back({.position = rank,
                                               .object = std::string(rank % 5, 'o'),
                                               .failure = rank == 7 ? std::string(300, 'f') : ""});
  }
  result.tally.coverage.add(Interval{0, 100'001});
  result.tally.visited = 100'001;
  EXPECT_EQ(format_version_of(result), 2);
  EXPECT_TRUE(from_image(to_image(result)) == result);
  result.tally.coverage.add(Interval{100'001, 100'002});
  EXPECT_EQ(format_version_of(result), 1);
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
    EXPECT_TRUE(result.tally.coverage.covers({0, ranked ? 4861 : 16 << kShardBits}));
    EXPECT_FALSE(from_image(to_image(result)).complete());
  }
}

}  // namespace
}  // namespace rankwise::detail
