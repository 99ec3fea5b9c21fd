#include <gtest/gtest.h>

#include <bitset>
#include <filesystem>
#include <fstream>
#include <random>

#include "bench/cluster_model.hpp"
#include "engine/cluster/cores.hpp"
#include "engine/schedule/chunk_sizer.hpp"
#include "kernels/base/error.hpp"

namespace rankwise::detail {
namespace {

constexpr int kPositions = 48;
using Bits = std::bitset<kPositions>;

Bits bits_of(const Interval& interval) {
  Bits bits;
  for (BigInt at = interval.from; at < interval.to; ++at) bits.set(at.get_ui());
  return bits;
}

Bits bits_of(const IntervalSet& set) {
  Bits bits;
  for (const Interval& interval : set.intervals()) bits |= bits_of(interval);
  return bits;
}

TEST(IntervalSet, BehavesLikeABitSetAndRefusesOverlaps) {
  std::mt19937 random(1);
  IntervalSet set;
  Bits model;
  for (int step = 0; step < 5000; ++step) {
    const auto from = random() % (kPositions - 6);
    const Interval interval{from, from + random() % 7};
    const Bits bits = bits_of(interval);
    ASSERT_EQ(set.covers(interval), (model & bits) == bits);
    ASSERT_EQ(bits_of(set.gaps_in(interval)), bits & ~model);
    if (step % 29 == 0) {
      set.cut(from);
      model &= bits_of(Interval{0, from});
    } else if (step % 7 == 0) {
      model &= ~bits_of(set.take_front(3));
    } else if ((model & bits).any()) {
      ASSERT_THROW(set.add(interval), Error);
    } else {
      set.add(interval);
      model |= bits;
    }
    ASSERT_EQ(bits_of(set), model);
    ASSERT_EQ(set.size(), model.count());
    ASSERT_EQ(set.pieces(), (model & ~(model << 1)).count());
  }
}

TEST(Interval, PartsTileTheWindowAndDifferByAtMostOne) {
  for (const BigInt& size : {BigInt(0), BigInt(3), BigInt(1000), factorial(30)}) {
    const Interval window{5, 5 + size};
    IntervalSet all;
    for (int i = 0; i < 31; ++i) {
      const Interval part = window.part(i, 31);
      EXPECT_TRUE(part.size() == size / 31 || part.size() == size / 31 + 1);
      all.add(part);
    }
    EXPECT_EQ(all, IntervalSet(window));
  }
}

TEST(Scheduler, LeasesAgainWhatComesBackButNothingPastTheCut) {
  const BigInt start = BigInt(1) << 80;
  Scheduler scheduler(IntervalSet({start, start + 1000}), 3, 1, 100);
  const Interval first = scheduler.lease(0, 3).value_or(Lease{}).positions.intervals().at(0);
  const Interval second = scheduler.lease(0, 2).value_or(Lease{}).positions.intervals().at(0);
  ASSERT_EQ(first.to, second.from);
  scheduler.cut(second.from + 1);
  scheduler.give_back(IntervalSet(second));
  scheduler.give_back(IntervalSet(first));
  IntervalSet leased;
  while (const auto lease = scheduler.lease(50, 1)) leased.add(lease->positions);
  EXPECT_EQ(leased, IntervalSet({start, second.from + 1}));
}

// bench_scaling runs 10,000 of them, which takes too long here.
TEST(Scheduler, KeepsSimulatedWorkersBusyHoweverTheCostIsSpread) {
  using enum CostModel::Shape;
  for (const CostModel::Shape shape : {even, cliff, lopsided}) {
    const ClusterModel model{.workers = 200, .job_seconds = 40, .shape = shape};
    const Simulated run = ClusterSimulation(model).run();
    EXPECT_TRUE(run.covered_exactly);
    EXPECT_GE(run.efficiency, 0.9);
    EXPECT_LE(run.most_coverage_pieces, 10 * model.workers);
  }
}

TEST(ChunkSizer, CrossesAVastEmptyStretchInAFewSteps) {
  ChunkSizer sizer;
  for (int step = 0; step < 20; ++step) sizer.note(sizer.size(), 1e-6, 0.004);
  EXPECT_GT(sizer.size(), BigInt(1) << 100'000);
  sizer.note(160, 0.016, 0.004);
  EXPECT_EQ(sizer.size(), 40);
}

std::vector<int> threads_of(const Node& node, const std::vector<CoreSet>& ranks) {
  std::vector<int> threads;
  threads.reserve(ranks.size());
  for (std::size_t rank = 0; rank < ranks.size(); ++rank) {
    threads.push_back(share_cores(node, ranks, rank, Launcher::Kind::mpirun).threads);
  }
  return threads;
}

TEST(Cores, AreSharedFairlyAmongANodesRanks) {
  const Node eight{0xFF, {}, {}};
  EXPECT_EQ(threads_of(eight, {0xFF, 0xFF, 0xFF}), (std::vector{3, 3, 2}));
  EXPECT_EQ(threads_of(eight, {0x0F, 0xF0, 0x0F}), (std::vector{2, 4, 2}));
  EXPECT_EQ(threads_of(eight, {1, 1}), (std::vector{1, 1}));
  EXPECT_EQ(threads_of({0xFF, 3, {}}, {0xFF, 0xFF}), (std::vector{2, 1}));
  EXPECT_EQ(threads_of({0xFF, {}, 2}, {0xFF, 0xFF}), (std::vector{2, 2}));
}

TEST(Cores, WarnOnlyWhenBindingLeavesSomeIdle) {
  const auto warning = [](const Node& node, const std::vector<CoreSet>& ranks,
                          Launcher::Kind kind) {
    return share_cores(node, ranks, 0, kind).warning;
  };
  const Node eight{0xFF, {}, {}};
  using enum Launcher::Kind;
  EXPECT_NE(warning(eight, {1, 2}, mpirun).find("--bind-to none"), std::string::npos);
  EXPECT_NE(warning(eight, {1, 2}, srun).find("--cpus-per-task"), std::string::npos);
  EXPECT_EQ(warning(eight, {0x0F, 0xF0}, mpirun), "");
  EXPECT_EQ(warning({0xFF, 2, {}}, {1, 2}, srun), "");
  EXPECT_EQ(warning(eight, {1}, none), "");
}

TEST(Cores, ObeyTheTightestControlGroup) {
  const std::filesystem::path root =
      testing::TempDir() + "rankwise-groups-" + std::to_string(getpid());
  std::filesystem::create_directories(root / "job/step");
  std::filesystem::create_directories(root / "cpu,cpuacct");
  std::ofstream(root / "version2") << "0::/job/step\n";
  std::ofstream(root / "job/step/cpu.max") << "max 100000\n";
  EXPECT_EQ(control_group_quota(root / "version2", root), std::nullopt);
  std::ofstream(root / "job/cpu.max") << "250000 100000\n";
  EXPECT_EQ(control_group_quota(root / "version2", root), 3);

  std::ofstream(root / "version1") << "5:memory:/x\n4:cpu,cpuacct:/x\n";
  std::ofstream(root / "cpu,cpuacct/cpu.cfs_quota_us") << "200000\n";
  std::ofstream(root / "cpu,cpuacct/cpu.cfs_period_us") << "100000\n";
  EXPECT_EQ(control_group_quota(root / "version1", root), 2);
  std::ofstream(root / "centos7") << "4:cpuacct,cpu:/x\n";
  EXPECT_EQ(control_group_quota(root / "centos7", root), 2);
  std::filesystem::remove_all(root);
}

}  // namespace
}  // namespace rankwise::detail
