#pragma once

#include <atomic>
#include <memory>
#include <vector>

#include "engine/aggregate/histogram_counter.hpp"
#include "engine/verify/checksum.hpp"
#include "engine/verify/inspector.hpp"
#include "engine/verify/verification.hpp"

namespace rankwise::detail {

// One thread's way through the shards of one order.
class Walker {
 public:
  struct Findings {
    std::uint64_t visited = 0;
    Sums sums;  // named within the order's folder
    std::vector<Fault> faults;
  };

  // The walk must outlive it.
  Walker(const Walk& walk, std::uint64_t seed);

  // Shards count from the walk's first. The findings are worthless if `halt` was set.
  Findings check(std::uint64_t shard, const std::atomic<bool>& halt);

 private:
  struct Pass {
    std::uint64_t objects = 0;
    std::uint64_t checksum = 0;
    bool operator==(const Pass&) const = default;
  };

  static std::vector<Program::Id> add_histograms(const Walk& walk, Program& program);
  void attempt(const BigInt& position, const std::function<void()>& step);
  void inspect(const Inspector::Stretch& stretch);
  void check_window(std::uint64_t index);
  void check_block(const Interval& block);
  void inspect_seams(const Interval& block);
  Pass pass(TileStream& stream, const Interval& block, bool with_histograms);
  void check_next_object(const BigInt& rank);
  std::uint64_t objects_in(const Interval& block) const;

  const Walk& walk_;
  const Family& family_;
  const Order& order_;
  std::uint64_t seed_;

  std::unique_ptr<TileStream> stream_;
  Inspector inspector_;
  ObjectList objects_;
  Program program_;
  std::vector<Program::Id> statistics_;
  Evaluator evaluator_;
  std::vector<HistogramCounter> counters_;

  const std::atomic<bool>* halt_ = nullptr;
  Findings findings_;
  Inspector::Passed passed_;
};

}  // namespace rankwise::detail
