#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "engine/plan.hpp"
#include "engine/scan/sink.hpp"
#include "engine/schedule/interval_set.hpp"
#include "kernels/base/error.hpp"

namespace rankwise::detail {

class PrunedTraversal;

// An object for which an expression has no value.
struct FailedObject {
  BigInt position;
  Object object;
  std::string cause;

  // "division by zero in '1 / area', at rank 0: ()()"
  std::string message(const Family& family, const Order& order, std::size_t shard_bits = 0) const;
};

// The engine's one loop over tiles. It reads an interval of an order's positions on one thread,
// applies the filter, and feeds the matches to sinks:
//
//     scan.start(positions);
//     while (scan.step(sinks)) { /* may stop here */ }
class Scan {
 public:
  using Sinks = std::span<Sink* const>;

  struct Options {
    std::optional<Program::Id> where = {};
    bool inside_shards = false;  // else a shard is one position
    // A rank to walk from, should the order refuse to seek a later one.
    std::optional<BigInt> origin = {};
    const Pruning* pruning = nullptr;  // without ranks, only inside shards
    bool always_prunes = false;
    Shortcut* shortcut = nullptr;
    const std::int64_t* worst_key = nullptr;  // see search_prefixes

    // With the plan's filter and pruning.
    static Options of(const Plan& plan, bool inside_shards);
  };

  // The program and the order must outlive it.
  Scan(const Program& program, const Order& order, Options options);

  // Resets the counts. It needs no seek where the last interval ended.
  void start(const Interval& positions);
  // The same with a fresh stream, so that it seeks, and trusts nothing that came before.
  void restart(const Interval& positions);

  // Reads at most one tile, of at most so many objects. False once the scan is over: at the end of
  // the interval, at a failure, or when a sink is full.
  bool step(Sinks sinks, std::size_t most_lanes = kTileLanes);
  bool step(Sink& sink, std::size_t most_lanes = kTileLanes) {
    Sink* const only = &sink;
    return step({&only, 1}, most_lanes);
  }

  // All positions before this one have been read to their end.
  BigInt position();
  // During a step: gives up all after the tile at hand, and returns that tile's positions.
  Interval end_with_open_tile();
  std::uint64_t evaluated() const { return evaluated_; }
  bool has_skipped() const;
  std::uint64_t matched() const { return matched_; }
  // The sinks have had every object before it.
  const std::optional<FailedObject>& failure() const { return failure_; }

 private:
  void open_traversal();
  void take_shortcut();
  bool all_match() const;
  void feed_what_can_be(Tile tile, Sinks sinks);
  void feed(std::size_t size, Sinks sinks);

  const Program& program_;
  const Family& family_;
  const Order& order_;
  Options options_;
  Evaluator evaluator_;

  std::unique_ptr<Traversal> traversal_;  // opened at the first start
  PrunedTraversal* pruned_ = nullptr;     // the same, if it is one
  bool is_on_shortcut_ = false;
  Watch* watch_ = nullptr;
  BigInt end_;
  std::optional<BigInt> stands_at_;  // unless it is where the traversal has reached
  bool is_over_ = true;
  std::size_t most_lanes_ = kTileLanes;  // fewer for a slow statistic
  std::size_t open_lanes_ = 0;
  bool was_cut_ = false;

  std::uint64_t evaluated_ = 0;
  std::uint64_t matched_ = 0;
  std::optional<FailedObject> failure_;
};

}  // namespace rankwise::detail
