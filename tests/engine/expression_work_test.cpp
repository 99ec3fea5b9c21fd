// How much the evaluator computes, and what it does when a statistic misbehaves.

#include <gtest/gtest.h>

#include <algorithm>
#include <stdexcept>
#include <string>

#include "engine/expression/evaluator.hpp"
#include "tests/support/built_in.hpp"

namespace rankwise::detail {
namespace {

class ExpressionWork : public testing::Test {
 protected:
  ExpressionWork() {
    stream_->seek(family_.count() / 2);
    for (int i = 0; i < 100 && tile_.size < 300; ++i) tile_ = stream_->next(kTileLanes);

    Statistic counted = *std::ranges::find(family_.statistics, "dinv", &Statistic::name);
    counted.name = "counted";
    counted.of_object = [this, plain = counted.of_object](ObjectView object) {
      ++objects_;
      return plain(object);
    };
    counted.of_tile = [this, vector = counted.of_tile](const Tile& tile, Column& column) {
      ++tiles_;
      written_ = &column;
      vector(tile, column);
    };
    family_.statistics.push_back(counted);
    family_.statistics.push_back({"plugin", "", Bounds::any(), counted.of_object});
  }

  Selection select(const std::string& text) {
    const Program::Id id = program_.add(text);
    Evaluator evaluator(program_);
    evaluator.open(tile_);
    return {.size = tile_.size, .count = evaluator.select(id).count};
  }

  std::string cause(const std::string& text) {
    try {
      select(text);
    } catch (const LaneFailure& failure) {
      return failure.cause;
    }
    return "no failure";
  }

  Family family_ = built_in("dyck").at("14");
  Program program_{family_};
  std::unique_ptr<TileStream> stream_ = family_.open(family_.order());
  Tile tile_;
  std::size_t objects_ = 0;
  std::size_t tiles_ = 0;
  const Column* written_ = nullptr;
};

TEST_F(ExpressionWork, AStatisticIsComputedOnceAndNotCopied) {
  const Program::Id filter = program_.add("counted > 3 and counted % 2 == 0");
  const Program::Id bare = program_.add("counted");
  Evaluator evaluator(program_);
  for (std::size_t opened = 1; opened <= 2; ++opened) {
    evaluator.open(tile_);
    const Column& column = evaluator.column(bare, evaluator.select(filter));
    EXPECT_EQ(&column, written_);
    EXPECT_EQ(tiles_, opened);
  }
  EXPECT_EQ(objects_, 0);
}

TEST_F(ExpressionWork, CheapConditionsComeFirst) {
  EXPECT_EQ(select("counted > 3 and height == 14").count, 0);
  EXPECT_TRUE(select("counted > 3 or height < 14").is_everything());
  EXPECT_EQ(tiles_ + objects_, 0);
}

TEST_F(ExpressionWork, APluginSeesEachUndecidedObjectOnce) {
  const std::size_t even = select("area % 2 == 0").count;
  ASSERT_GT(even, 0);
  ASSERT_LT(even, tile_.size);
  select("area % 2 == 0 and plugin > 3 and plugin < 50");
  EXPECT_EQ(std::exchange(objects_, 0), even);
  select("(area % 2 == 0 and plugin > 3) + (area % 3 == 0 and plugin > 4) + plugin");
  EXPECT_EQ(objects_, tile_.size);
}

TEST_F(ExpressionWork, MisbehavingStatisticsFailTheirLane) {
  family_.statistics.push_back({"liar", "", {0, 1}, [](ObjectView) { return 2; }});
  family_.statistics.push_back({"thrower", "", {0, 0}, [](ObjectView) -> std::int64_t {
                                  throw std::runtime_error("no luck");
                                }});
  EXPECT_EQ(cause("liar < 5"), "the statistic 'liar' gave 2, outside its bounds of 0 to 1");
  EXPECT_EQ(cause("thrower and height == 14"), "the statistic 'thrower' failed: no luck");
  EXPECT_EQ(cause("height == 14 and thrower"), "no failure");
}

TEST_F(ExpressionWork, LongAndDeepExpressionsAreEvaluated) {
  const std::size_t even = select("area % 2 == 0").count;
  std::string sum = "area";
  for (int i = 0; i < 5000; ++i) sum += "+2";
  EXPECT_EQ(select("(" + sum + ") % 2 == 0").count, even);

  // Each middle term is used twice, so evaluating this as a tree would take 2^98 steps.
  std::string chain = "plugin";
  for (int i = 0; i < 98; ++i) chain = "(1 / height > -1 < " + chain + " < 1000 + plugin < 2000)";
  EXPECT_EQ(select("area % 2 == 0 and " + chain).count, even);
}

}  // namespace
}  // namespace rankwise::detail
