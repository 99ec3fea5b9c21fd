#include "drivers/cli/output/progress.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>

#include <utility>
#include "drivers/cli/output/streams.hpp"
#include "kernels/base/quantities.hpp"

namespace rankwise::detail {
namespace {

constexpr double kFirstBarSeconds = 0.3;
constexpr double kFirstLineSeconds = 10;
constexpr double kRarestLineSeconds = 600;
constexpr std::size_t kBarWidth = 20;

bool has_terminal() {
  const char* const kind = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && (kind == nullptr || std::string_view(kind) != "dumb");
}

std::size_t terminal_width() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

std::string_view unit_of(const Job& job) {
  return job.command == "calc permanent" ? "term" : "object";
}

Progress::Progress()
    : on_terminal_(has_terminal()), next_at_(on_terminal_ ? kFirstBarSeconds : kFirstLineSeconds) {}

// Keeps samples of the last quarter of the run, since cost changes along the window.
void Progress::remember(const Result& result) {
  constexpr double kRecentShare = 0.25;
  constexpr double kLeastRecentSeconds = 2;
  constexpr double kSamples = 32;
  const double seconds = result.runs.back().seconds;
  const double recent = std::max(kLeastRecentSeconds, kRecentShare * seconds);
  if (samples_.empty() || seconds - samples_.back().seconds > recent / kSamples) {
    samples_.push_back({.seconds = seconds, .covered = result.tally.coverage.size()});
  }
  while (samples_.size() > 1 && seconds - samples_[1].seconds > recent) samples_.pop_front();
}

std::string Progress::time_left(const Result& result) const {
  constexpr double kLongestShown = 1e18;
  const BigInt& covered = result.tally.coverage.size();
  const Sample& since = samples_.front();
  if (covered <= since.covered) return {};
  const mpf_class left = mpf_class(result.positions().size() - covered) /
                         BigInt(covered - since.covered) *
                         (result.runs.back().seconds - since.seconds);
  if (left > kLongestShown) return {};
  return fmt::format(", {}{} left", result.job.stops_at_first() ? "at most " : "",
                     duration_text(left.get_d()));
}

void Progress::show(const Result& result, std::string_view stuck) {
  const Run& run = result.runs.back();
  remember(result);
  // A log need not wait for its next line to learn of the first hang.
  const bool is_urgent = !stuck.empty() && !std::exchange(has_named_stuck_, true);
  if (is_quiet() || (run.seconds < next_at_ && !is_urgent)) return;

  std::string line = result.percent_done();
  if (!stuck.empty()) {
    line += fmt::format(", {}", stuck);
  } else if (run.objects > 0 || result.tally.coverage.size() > samples_.front().covered) {
    line += fmt::format(", {} {}s/s{}", rounded(static_cast<double>(run.objects) / run.seconds),
                        unit_of(result.job), time_left(result));
  }
  if (on_terminal_ && !is_urgent) {
    const std::string bar(result.share_done(kBarWidth), '#');
    show_passing(fmt::format("[{:.<{}}] {}", bar, kBarWidth, line).substr(0, terminal_width() - 1));
  } else {
    note(fmt::format("after {}: {}", duration_text(run.seconds), line));
    if (!is_urgent) next_at_ += std::min(next_at_, kRarestLineSeconds);
  }
}

void Progress::show(double seconds, std::string_view state) {
  constexpr double kSecondsBetweenBars = 0.1;
  if (is_quiet() || seconds < next_at_) return;
  if (on_terminal_) {
    show_passing(state.substr(0, terminal_width() - 1));
    next_at_ = seconds + kSecondsBetweenBars;
  } else {
    note(fmt::format("after {}: {}", duration_text(seconds), state));
    next_at_ += std::min(next_at_, kRarestLineSeconds);
  }
}

Observer on_standard_error() {
  return {.note = note,
          .warn = complain,
          .progress =
              [line = Progress()](const Result& result, std::string_view stuck) mutable {
                line.show(result, stuck);
                return true;
              },
          .preparing = [line = Progress()](
                           double seconds,
                           std::string_view state) mutable { line.show(seconds, state); }};
}

}  // namespace rankwise::detail
