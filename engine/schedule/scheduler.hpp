#pragma once

#include <cstddef>
#include <optional>

#include "engine/aggregate/witnesses.hpp"
#include "engine/schedule/interval_set.hpp"

namespace rankwise::detail {

// Positions a second. A search tree may have more positions than a double can hold.
using Rate = mpf_class;

struct Lease {
  IntervalSet positions = {};
  double seconds = 0;           // that it should take
  std::optional<Bar> bar = {};  // that all ranks together have reached

  // A worker asks for more when this share is left, so that it never waits for the answer.
  static constexpr int kAskAtOneIn = 3;
  // A worker that holds work for more than this multiple of `seconds` gives back the excess.
  static constexpr double kOverdue = 3;
};

// Decides who visits which positions, lowest first. A lease lasts long enough that reports cost
// little, and leases shrink as the end nears, so that all workers finish together.
class Scheduler {
 public:
  // No lease is planned to last more than `longest_seconds`. A worker whose rate is not yet known
  // gets at most `first_size` positions.
  Scheduler(IntervalSet pending, std::size_t workers, double longest_seconds, BigInt first_size);

  // For one of so many workers that are waiting. Nothing, if all positions are leased.
  std::optional<Lease> lease(const Rate& rate, std::size_t waiting);
  // The least that a lease can last without swamping the coordinator.
  double shortest_seconds() const;

  // What one report took to receive and merge.
  void note_report_cost(double seconds);
  void give_back(const IntervalSet& positions);
  // Positions from `end` on are not wanted any more.
  void cut(const BigInt& end);

  const IntervalSet& pending() const { return pending_; }

 private:
  double seconds_at(const Rate& rate) const;

  IntervalSet pending_;
  std::optional<BigInt> end_;
  std::size_t workers_;
  double longest_seconds_;
  BigInt first_size_;
  double report_cost_;
};

}  // namespace rankwise::detail
