#pragma once

// A search for the best of each group, or by a real value. Reals within the tolerance of the best
// tie with it, and the best is known only at the end. So a contest keeps every object that could
// still be printed, whatever is found later: all within reach of the best, except those that enough
// earlier objects match or beat. That set depends only on the objects seen, and not on their
// sequence, as a Tally requires.

#include <cstdint>
#include <functional>
#include <map>
#include <vector>

#include "engine/aggregate/witnesses.hpp"
#include "engine/job.hpp"
#include "kernels/base/object.hpp"

namespace rankwise::detail {

struct Contest {
  // An array or one number for each column of `--by`.
  using Group = std::vector<Integers>;

  class Rules {
   public:
    explicit Rules(const Job& job);

    // The highest key that ties with this one.
    std::int64_t reach_of(std::int64_t key) const;
    // Drops the contenders that can never be printed. They are in the order of their positions.
    void thin(std::vector<Witness>& contenders) const;

    Search search;
    bool finds_classes;  // then whole groups are kept: those whose first members come first

   private:
    double tolerance_ = 0;
  };

  // A contender's `with` starts with its group.
  std::map<Group, std::vector<Witness>> contenders = {};
  // Without groups or `--top`: how many objects have each key within reach of the best.
  std::map<std::int64_t, BigInt> attained = {};

  void merge(Contest other, const Rules& rules);
  // In the order in which they are printed.
  void each_winner(const Rules& rules, const std::function<void(const Witness&)>& visit) const;

  bool operator==(const Contest&) const = default;
};

// Fails past Search::kMostWitnesses.
void require_groups(std::size_t groups);

}  // namespace rankwise::detail
