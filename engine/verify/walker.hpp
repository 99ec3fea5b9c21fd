#pragma once

#include <atomic>
#include <deque>
#include <vector>

#include "engine/scan/table_sink.hpp"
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

  static Program program_of(const Walk& walk, std::deque<TableSink>& tables);
  void attempt(const BigInt& position, const std::function<void()>& step);
  void inspect(const Inspector::Stretch& stretch);
  void check_window(std::uint64_t index);
  void check_block(const Interval& block);
  void inspect_seams(const Interval& block);
  Pass pass(Scan& scan, const Interval& block, bool with_tables);
  void check_next_object();
  std::uint64_t objects_in(const Interval& block) const;

  const Walk& walk_;
  const Family& family_;
  const Order& order_;
  std::uint64_t seed_;

  Inspector inspector_;
  std::deque<TableSink> tables_;
  Program program_;
  Scan scan_;
  Order without_tiles_;
  Scan successor_scan_;

  const std::atomic<bool>* halt_ = nullptr;
  Findings findings_;
  Inspector::Passed passed_;
};

}  // namespace rankwise::detail
