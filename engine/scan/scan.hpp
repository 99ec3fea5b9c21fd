#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "engine/scan/sink.hpp"
#include "engine/schedule/interval_set.hpp"
#include "kernels/base/error.hpp"

namespace rankwise::detail {

// An object for which an expression has no value.
struct FailedObject {
  BigInt position;
  Object object;
  std::string cause;

  // "division by zero in '1 / area', at rank 0: ()()"
  std::string message(const Family& family, const Order& order) const;
};

// Thrown when a ranked order has fewer objects than its count.
class EarlyEnd : public Error {
 public:
  explicit EarlyEnd(const BigInt& rank)
      : Error(ExitStatus::failed, "the order ended before rank " + rank.get_str()) {}
};

// The engine's one loop over tiles. It reads an interval of an order's positions on one thread,
// applies the filter, and feeds the matches to sinks:
//
//     scan.start(positions);
//     while (scan.step(sinks)) { /* may stop here */ }
class Scan {
 public:
  using Sinks = std::span<Sink* const>;

  // The program and the order must outlive it.
  Scan(const Program& program, const Order& order, std::optional<Program::Id> where = {});

  // Seeks, whatever came before, and resets the counts.
  void start(const Interval& positions);
  // The same, but without a seek if the last interval ended where this one starts.
  void proceed(const Interval& positions);

  // Reads at most one tile, of at most so many objects. False once the scan is over: at the end of
  // the interval, at a failure, or when a sink is full.
  bool step(Sinks sinks, std::size_t most_lanes = kTileLanes);
  bool step(Sink& sink, std::size_t most_lanes = kTileLanes) {
    Sink* const only = &sink;
    return step({&only, 1}, most_lanes);
  }

  // All positions before this one have been read to their end.
  const BigInt& position() const { return left_.from; }
  std::uint64_t visited() const { return visited_; }
  std::uint64_t matched() const { return matched_; }
  // The sinks have had every object before it.
  const std::optional<FailedObject>& failure() const { return failure_; }

 private:
  void begin(const Interval& positions);
  void seek();
  Tile read(std::size_t most_lanes);
  std::size_t feed_until_failure(Tile tile, Sinks sinks);
  void feed(const Tile& tile, Sinks sinks);

  const Family& family_;
  const Order& order_;
  std::optional<Program::Id> where_;
  Evaluator evaluator_;

  std::unique_ptr<TileStream> stream_;  // opened at the first seek
  bool in_step_ = false;                // whether the stream stands at position()
  Interval left_;
  std::uint64_t ranks_ahead_ = 0;  // of `left_`, which spares each tile a big subtraction
  bool is_over_ = true;

  std::uint64_t visited_ = 0;
  std::uint64_t matched_ = 0;
  std::optional<FailedObject> failure_;
};

}  // namespace rankwise::detail
