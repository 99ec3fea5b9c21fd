#include "drivers/cli/output/estimate_text.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>

#include "drivers/cli/output/streams.hpp"
#include "kernels/base/quantities.hpp"
#include "kernels/tiles/instruction_set.hpp"

namespace rankwise::detail {
namespace {

constexpr double kHour = 3600;

// An allocation that most clusters grant: small jobs get part of a node, and large ones requeue.
std::string sbatch_options(double core_seconds) {
  constexpr double kCoresInNode = 32;
  constexpr double kMostNodes = 64;
  constexpr double kWantedSeconds = 4 * kHour;
  constexpr double kLongestSeconds = 24 * kHour;
  constexpr double kSafetyFactor = 1.5;
  constexpr double kSpareSeconds = 600;

  const double cores = std::clamp(std::ceil(core_seconds / (kHour / 4)), 1.0, kCoresInNode);
  const double nodes =
      std::clamp(std::ceil(core_seconds / cores / kWantedSeconds), 1.0, kMostNodes);
  const double seconds = kSafetyFactor * core_seconds / cores / nodes + kSpareSeconds;
  const long minutes = std::lround(std::min(seconds, kLongestSeconds) / 60);
  return fmt::format("--nodes={} --ntasks-per-node=1 --cpus-per-task={} --time={:02}:{:02}:00",
                     nodes, cores, minutes / 60, minutes % 60);
}

}  // namespace

std::string shell_word(std::string_view text) {
  const auto is_plain = [](unsigned char letter) {
    return std::isalnum(letter) != 0 ||
           std::string_view("-_./,:=+@").find(static_cast<char>(letter)) != std::string_view::npos;
  };
  if (!text.empty() && std::ranges::all_of(text, is_plain)) return std::string(text);
  std::string word = "'";
  for (const char letter : text) word += letter == '\'' ? "'\\''" : std::string{letter};
  return word + "'";
}

void print_estimate(const Request& request, const Job& job, const Estimate& cost) {
  std::string command = "sbatch " + sbatch_options(cost.core_seconds) + " slurm/mpi.sbatch";
  for (const std::string& argument : std::span(request.context.arguments).subspan(1)) {
    if (argument != "--estimate") command += " " + shell_word(argument);
  }
  if (!request.has("out")) command += " --out result.h5";

  print("{}\t{}\ncore-hours\t{:.3g}\n{}\n", job.ranked ? "objects" : "shards",
        cost.positions.get_str(), cost.core_seconds / kHour, command);
  note(fmt::format("{}{} on one core with {}, give or take {}, from {}",
                   job.stops_at_first() ? "at most " : "", duration_text(cost.core_seconds),
                   current_instruction_set(), duration_text(2 * cost.standard_error),
                   counted(cost.probes, "timed shard")));
}

}  // namespace rankwise::detail
