#pragma once

#include <optional>
#include <vector>

#include "engine/aggregate/tally.hpp"
#include "engine/expression/evaluator.hpp"
#include "engine/plan.hpp"

namespace rankwise::detail {

// One thread's part of a search. It remembers what it has handed over, so as not to write out
// objects that those would displace.
class WitnessFinder {
 public:
  WitnessFinder(const Plan& plan, const Search& search) : plan_(plan), search_(search) {}

  // Between two calls of take(), tiles must come in order. `position` is that of lane 0.
  void add(TileReader& reader, const Selection& matches, const Column* objective,
           const BigInt& position);
  Findings take();

  // Whether `--first` needs nothing beyond the tiles added so far.
  bool satisfied() const {
    return search_.goal == Search::Goal::first && found_.witnesses.size() == search_.limit;
  }

 private:
  void keep(ObjectView object, BigInt position);

  const Plan& plan_;
  const Search& search_;
  Findings found_;
  std::vector<Lane> lanes_;

  std::optional<std::int64_t> best_;
  std::uint64_t kept_ = 0;  // with the best value, in all
  BigInt highest_kept_ = 0;
};

}  // namespace rankwise::detail
