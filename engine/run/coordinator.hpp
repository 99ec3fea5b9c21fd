#pragma once

#include <deque>
#include <optional>
#include <string>
#include <vector>

#include <map>
#include <set>
#include "engine/cluster/transport.hpp"
#include "engine/run/messages.hpp"
#include "engine/run/run.hpp"
#include "engine/schedule/scheduler.hpp"

namespace rankwise::detail {

// Rank 0's second job: it answers requests for leases, merges reports into the result, keeps the
// checkpoints coming, and decides when the run ends.
class Coordinator {
 public:
  Coordinator(Result& result, const RunOptions& options, Transport& transport);

  // True if a report came.
  bool step();
  bool finished() const;
  const Outcome& outcome() const { return outcome_; }

 private:
  struct Member {
    double heard_at = 0;  // on the clock awake_seconds_
    bool has_left = false;
    Rate rate = 0;
  };

  void accept(int rank, Report report);
  void hand_out_leases();
  void shorten_leases();
  void keep_time();
  void look_for_lost_ranks();
  void stop();
  void stop(int rank, const Error& error);

  Result& result_;
  const RunOptions& options_;
  Transport& transport_;
  Scheduler scheduler_;
  Outcome outcome_;

  std::vector<Member> members_;
  std::deque<int> waiting_;
  std::set<int> with_long_leases_;
  std::map<int, std::string> stuck_;  // by rank
  int greeted_ = 0;
  int left_ = 0;

  double started_at_;
  double stepped_at_;
  double saved_at_;
  double shown_at_;
  double heard_at_;
  // Leaves out the time for which the whole job was suspended.
  double awake_seconds_ = 0;
  bool stopping_ = false;
};

}  // namespace rankwise::detail
