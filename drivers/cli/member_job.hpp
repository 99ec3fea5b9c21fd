#pragma once

#include <memory>
#include <mutex>
#include <set>
#include <string>

#include "drivers/cli/output/result_text.hpp"
#include "drivers/cli/series.hpp"
#include "engine/query.hpp"

namespace rankwise::detail {

// The job of a series, for any of its members. Many threads may use it.
class MemberJob {
 public:
  MemberJob(const Request& request, const Job& job, std::string column, bool is_packed);

  const Job& job() const { return description_.job; }
  const std::vector<TextTable>& blanks() const { return blanks_; }
  // A line, but empty for a listing.
  std::string header() const;
  // Runs on the calling thread, and gives whole lines: packed() tables, or else rows after the
  // member's label. False if that thread's Watch halted it. An error names the member.
  bool run(const Series::Member& member, const LineOutput& write) const;
  // Those of the jobs so far, each once.
  std::vector<std::string> take_warnings() const;

 private:
  std::optional<Result> answer(Query::Description description) const;
  std::optional<Result> count(Query::Description description) const;

  std::string column_;
  Query::Description description_;  // with no family
  std::vector<TextTable> blanks_;
  bool is_packed_;
  Query::Settings settings_;
  // A census has a crew of its own, which would wait for ever behind that of a saved run.
  bool may_take_census_;
  bool only_counts_ = false;  // so that a family's size is its whole answer
  Observer observer_;

  mutable std::mutex mutex_;  // for all below
  mutable std::set<std::string, std::less<>> warned_;
  mutable std::vector<std::string> warnings_;
};

}  // namespace rankwise::detail
