#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "kernels/base/big.hpp"

namespace rankwise::detail {

// Positions from `from` up to, but not including, `to`.
struct Interval {
  BigInt from = 0;
  BigInt to = 0;

  BigInt size() const { return to - from; }
  bool empty() const { return from >= to; }
  // One of `parts` contiguous pieces whose sizes differ by at most one.
  Interval part(const BigInt& index, const BigInt& parts) const;
  // `[3, 10)`. Positions inside shards are shown as fractions: `[3.25, 10)`.
  std::string text(std::size_t shard_bits = 0) const;
  bool operator==(const Interval&) const = default;
};

// Disjoint intervals, joined where they touch.
class IntervalSet {
 public:
  IntervalSet() = default;
  explicit IntervalSet(const Interval& interval) { add(interval); }

  bool empty() const { return ends_.empty(); }
  const BigInt& size() const { return size_; }
  std::size_t pieces() const { return ends_.size(); }
  std::vector<Interval> intervals() const;
  // The first few intervals, for a message.
  std::string text(std::size_t shard_bits = 0) const;

  std::optional<Interval> overlap(const Interval& interval) const;
  bool covers(const Interval& interval) const;
  IntervalSet gaps_in(const Interval& window) const;

  // Fails on an overlap, so a set that was built by adding proves that nothing came twice.
  void add(const Interval& interval);
  void add(const IntervalSet& other);
  // Removes and returns the start of the lowest interval; empty if the set is.
  Interval take_front(const BigInt& most);
  // The same, but at least one position, and up to a quarter fewer than `most` so as to end at a
  // round number. In a search tree, that is a cut near the top.
  Interval take_round_front(const BigInt& most);
  // Removes everything from `end` on.
  void cut(const BigInt& end);

  bool operator==(const IntervalSet&) const = default;

 private:
  std::map<BigInt, BigInt> ends_;  // by start
  BigInt size_ = 0;
};

}  // namespace rankwise::detail
