#include <map>

#include "tests/conformance/conformance.hpp"

namespace rankwise::detail {
namespace {

TEST_P(Conformance, CountedSuccessorVisitsEveryObject) {
  each_order(Trials::small, [](const Family& family, const Order& order) {
    std::uint64_t counted = 0;
    std::uint64_t timed = 0;
    const BigInt starts = order.ranked() ? at_most(family.count(), 1) : order.shards();
    for (BigInt start = 0; start < starts; ++start) {
      counted += order.steps.count_mems(start, UINT64_MAX).objects;
      timed += order.steps.time(start, UINT64_MAX).objects;
    }
    EXPECT_EQ(counted, family.count());
    EXPECT_EQ(timed, family.count());
  });
}

// The small trials meet every kind of step, so no step of a large one may cost more.
TEST_P(Conformance, LooplessStepsDoNotGrow) {
  std::map<std::string, std::uint64_t> worst;
  each_order(Trials::small, [&](const Family& family, const Order& order) {
    if (!order.loopless || family.count() == 0) return;
    worst[order.name] =
        std::max(worst[order.name], order.steps.count_mems(0, UINT64_MAX).worst_step);
  });
  each_order(Trials::large, [&](const Family& family, const Order& order) {
    EXPECT_TRUE(order.loopless || order.name != "cool-lex");
    if (!order.loopless) return;
    for (const Window& window : windows(family, order)) {
      EXPECT_LE(order.steps.count_mems(window.position, 20'000).worst_step, worst[order.name]);
    }
  });
}

TEST(CountingStorage, CountsEachReadAndWriteOnce) {
  const std::size_t before = CountingStorage::bytes;
  {
    CountingStorage::Array<std::int32_t> array(10, 1);
    EXPECT_EQ(CountingStorage::bytes - before, 40);
    const auto mems_of = [](const auto& work) {
      CountingStorage::mems = 0;
      work();
      return CountingStorage::mems;
    };
    EXPECT_EQ(mems_of([&] { array[0] = array[1] = 5; }), 2);
    EXPECT_EQ(mems_of([&] { array[2] = array[0]; }), 2);
    EXPECT_EQ(mems_of([&] { array[array[2]] += 3; }), 3);
    EXPECT_EQ(mems_of([&] { swap_entries(array, 5, 9); }), 4);
    EXPECT_EQ(Object(array.data(), array.data() + 10), (Object{5, 5, 5, 1, 1, 1, 1, 1, 1, 4}));
  }
  EXPECT_EQ(CountingStorage::bytes, before);
}

}  // namespace
}  // namespace rankwise::detail
