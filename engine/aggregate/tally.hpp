#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "engine/aggregate/contest.hpp"
#include "engine/aggregate/histogram.hpp"
#include "engine/aggregate/witnesses.hpp"
#include "engine/job.hpp"
#include "engine/schedule/interval_set.hpp"

namespace rankwise::detail {

// The lowest-placed matches of a search, or of those that attain its extreme.
struct Findings {
  BigInt count = 0;          // kept or not
  std::int64_t extreme = 0;  // if there is an objective and the count is not 0
  Witnesses witnesses = {};
  Contest contest = {};  // in place of the witnesses, if the job is one

  void merge(Findings other, const Search& search);
  void merge(Contest other, const Job& job);
  // The rows of the answer, each with the key of its objective.
  void each_row(const Job& job, const std::function<void(const Witness&)>& visit) const;
  bool operator==(const Findings&) const = default;
};

// An object for which an expression has no value.
struct Failure {
  BigInt position;
  std::string message;

  bool operator==(const Failure&) const = default;
};

// Exact totals, by name.
using Sums = std::map<std::string, BigInt>;

// All that was learnt from some positions. Merging is associative and commutative, so an answer
// never depends on how threads, ranks, restarts or parts divided the work.
struct Tally {
  IntervalSet coverage = {};
  BigInt visited = 0;  // the objects at those positions
  BigInt matched = 0;
  BigInt evaluated = 0;            // those of the visited that were looked at
  bool skipped_uncounted = false;  // pruning without ranks left objects out of `visited`
  std::vector<Histogram> histograms = {};
  Findings findings = {};
  std::optional<Failure> failure = {};  // the lowest
  Sums sums = {};

  static Tally empty(const Job& job);

  // Fails if the coverages overlap.
  void merge(Tally other, const Job& job);
  // Where the job ends early: at a failure, or after the witnesses of `--first`.
  std::optional<BigInt> cutoff(const Job& job) const;
  // Under `--top`, once it has enough witnesses.
  std::optional<Bar> bar(const Job& job) const;

  bool operator==(const Tally&) const = default;
};

}  // namespace rankwise::detail
