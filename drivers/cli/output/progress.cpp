#include "drivers/cli/output/progress.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>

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

void Progress::show(const Result& result) {
  if (!covered_at_start_) covered_at_start_ = result.tally.coverage.size();
  const Run& run = result.runs.back();
  if (is_quiet() || run.seconds < next_at_) return;

  std::string line = result.percent_done();
  if (const BigInt covered = result.tally.coverage.size() - *covered_at_start_; covered > 0) {
    const BigInt left = result.window.size() - result.tally.coverage.size();
    line += fmt::format(", {} {}s/s", rounded(static_cast<double>(run.objects) / run.seconds),
                        unit_of(result.job));
    if (left.fits_ulong_p()) {
      line += fmt::format(", {}{} left", result.job.stops_at_first() ? "at most " : "",
                          duration_text(run.seconds * left.get_d() / covered.get_d()));
    }
  }
  if (on_terminal_) {
    const std::string bar(result.share_done(kBarWidth), '#');
    show_passing(fmt::format("[{:.<{}}] {}", bar, kBarWidth, line).substr(0, terminal_width() - 1));
  } else {
    note(fmt::format("after {}: {}", duration_text(run.seconds), line));
    next_at_ += std::min(next_at_, kRarestLineSeconds);
  }
}

}  // namespace rankwise::detail
