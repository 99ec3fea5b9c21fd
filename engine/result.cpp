#include "engine/result.hpp"

#include <algorithm>
#include <utility>

#include "kernels/base/error.hpp"

namespace rankwise::detail {

std::string program_version() { return RANKWISE_VERSION; }

Interval Result::needed() const {
  return {window.from, std::min(window.to, tally.cutoff(job).value_or(window.to))};
}

std::uint64_t Result::share_done(std::uint64_t all) const {
  if (complete()) return all;
  return BigInt(tally.coverage.size() * all / std::max<BigInt>(window.size(), 1)).get_ui();
}

std::string Result::percent_done() const {
  const std::uint64_t thousandths = share_done(1000);
  return fmt::format("{}.{}%", thousandths / 10, thousandths % 10);
}

void Result::merge(Result other) {
  if (other.job != job) refuse("it is from another job: {}", other.job.difference(job));
  for (const Interval& interval : other.tally.coverage.intervals()) {
    if (const auto twice = tally.coverage.overlap(interval)) {
      refuse("it overlaps an earlier file in the ranks {}; give each part once", twice->text());
    }
  }
  tally.merge(std::move(other.tally), job);
  whole = {std::min(whole.from, other.whole.from), std::max(whole.to, other.whole.to)};
  window = whole;
  runs.insert(runs.end(), other.runs.begin(), other.runs.end());
  std::ranges::stable_sort(runs, {}, &Run::time);
}

}  // namespace rankwise::detail
