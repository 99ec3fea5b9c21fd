#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "engine/aggregate/tally.hpp"
#include "engine/job.hpp"

namespace rankwise::detail {

std::string program_version();

// One start of the program.
struct Run {
  std::string time;  // UTC
  std::int64_t ranks = 0;
  std::int64_t threads = 0;  // over all ranks
  std::string instruction_set = {};
  double seconds = 0;
  std::uint64_t objects = 0;

  bool operator==(const Run&) const = default;
};

// A job's answer so far, which is also its checkpoint.
struct Result {
  using Inputs = std::map<std::string, std::string>;

  Job job;
  BigInt total;     // ranks or shards in the family, as the next two
  Interval window;  // that this result answers for
  Interval whole;   // the window that `--part` divided; else the same
  Tally tally;
  std::vector<Run> runs = {};
  Inputs inputs = {};  // the contents of which the job has hashes
  // The tally has 2^shard_bits positions for each shard; see Order.
  std::size_t shard_bits = 0;

  // The window in the tally's terms.
  Interval positions() const { return {window.from << shard_bits, window.to << shard_bits}; }
  // Those, up to the tally's cutoff.
  Interval needed() const;
  IntervalSet missing() const { return tally.coverage.gaps_in(needed()); }
  bool complete() const { return !tally.failure && tally.coverage.covers(needed()); }
  // Out of `all`, and rounded down, so that only a complete result has it all.
  std::uint64_t share_done(std::uint64_t all) const;
  // "42.0%"
  std::string percent_done() const;

  // 0 if it needs no positions inside shards.
  std::size_t least_shard_bits() const;
  // To at least so many.
  void rescale(std::size_t bits);

  // Joins another part of the job. Refuses another job, and ranks that both have visited.
  void merge(Result other);

  bool operator==(const Result&) const = default;
};

}  // namespace rankwise::detail
