#pragma once

#include <cstdint>
#include <map>
#include <queue>
#include <vector>

#include "engine/aggregate/contest.hpp"
#include "engine/plan.hpp"
#include "engine/scan/groups.hpp"

namespace rankwise::detail {

// One thread's part of a Contest. Nearly every object is dismissed by one comparison with its
// group's bar.
class ContestSink final : public Sink {
 public:
  ContestSink(const Plan& plan, Program::Id objective);

  // The tiles that follow come in order, from this position on.
  void start(const BigInt& position);
  void evaluate(const Matches& matches) override;
  void add(const Matches& matches) override;
  Contest take();

  // Without groups, no object still to come can be printed with a key above this.
  const std::int64_t& worst_key() const { return worst_key_; }

 private:
  struct Standing {
    std::int64_t reach = INT64_MAX;  // of the best so far, or of the last on top
    // The best keys of earlier objects, up to the limit. Once it is full, a tie with them loses.
    std::priority_queue<std::int64_t> earlier = {};
    std::vector<Witness> fresh = {};  // since the last take()
    std::size_t thinned_to = 0;
  };

  std::int64_t bar_of(const Standing& standing) const;
  void consider(const Matches& matches, Lane lane);
  void enter(const Matches& matches, Lane lane, std::int64_t key, std::size_t group);
  Contest::Group values_of(std::size_t group) const;

  const Plan& plan_;
  Program::Id objective_;
  Contest::Rules rules_;
  bool counts_ties_;
  GroupColumns groups_;
  GroupNumbers numbers_;
  std::vector<Standing> standings_;
  std::vector<std::size_t> improved_;  // the groups that have fresh contenders
  std::map<std::int64_t, std::uint64_t> attained_;
  BigInt latest_ = -1;  // the position of the last contender
  std::int64_t worst_key_ = INT64_MAX;

  const Column* values_ = nullptr;
  std::vector<Lane> lanes_;
  std::vector<std::int64_t> bars_;  // by cell; no higher key is of interest
};

}  // namespace rankwise::detail
