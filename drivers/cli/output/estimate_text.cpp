#include "drivers/cli/output/estimate_text.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>

#include <array>
#include <filesystem>
#include "drivers/cli/output/streams.hpp"
#include "drivers/cli/saved_series.hpp"
#include "engine/cluster/memory.hpp"
#include "kernels/base/quantities.hpp"
#include "kernels/base/words.hpp"
#include "kernels/tiles/instruction_set.hpp"

namespace rankwise::detail {
namespace {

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

// A batch job could not read it again.
bool is_stream(const std::string& word) {
  std::error_code ignored;
  const std::string path = word.starts_with("--") ? word.substr(word.find('=') + 1) : word;
  return path == "-" || path == "/dev/stdin" || path.starts_with("/dev/fd/") ||
         path.starts_with("/proc/self/") || std::filesystem::is_fifo(path, ignored);
}

// Without the options that were meant for the probe.
std::vector<std::string> job_arguments(const Request& request) {
  constexpr std::array<std::string_view, 2> kDropped = {"--threads", "--time-limit"};
  const std::vector<std::string>& typed = request.context.arguments;
  std::vector<std::string> kept;
  for (std::size_t i = 1; i < typed.size(); ++i) {
    const std::string name = typed[i].substr(0, typed[i].find('='));
    if (std::ranges::count(kDropped, name) != 0) {
      if (name == typed[i]) ++i;
    } else if (typed[i] != "--estimate") {
      kept.push_back(typed[i]);
    }
  }
  if (!request.has("out")) {
    kept.insert(std::ranges::find(kept, "--"), {"--out", "result.h5"});
  }
  return kept;
}

// Three digits, at any size.
std::string scientific(const mpf_class& number) {
  std::array<char, 64> text{};
  gmp_snprintf(text.data(), text.size(), "%.3Fg", number.get_mpf_t());
  return text.data();
}

constexpr double kLargestDouble = 1e300;

std::string time_text(const mpf_class& seconds) {
  constexpr double kYear = 365.25 * 24 * kHour;
  return seconds < kLargestDouble ? duration_text(seconds.get_d())
                                  : scientific(seconds / kYear) + " years";
}

// Each thread counts into tables of its own, and the process keeps their sum.
void warn_of_large_tables(const Request& request, const Query& query, const Estimate& cost) {
  for (std::size_t i = 0; i < cost.rows.size(); ++i) {
    const Plan& plan = query.plan();
    double possible = 1;
    for (const auto& [kind, column] : plan.tables[i]) {
      const Bounds bounds = kind == ValueKind::array ? Bounds::any() : plan.program.bounds(column);
      possible *= static_cast<double>(bounds.spread()) + 1;
    }
    const double rows = std::min(cost.rows[i], possible);
    const double bytes = rows * sizeof(std::int64_t) *
                         static_cast<double>((plan.tables[i].size() + 1) * (request.threads() + 2));
    const std::size_t memory = usable_memory();
    if (rows <= kMostBins && bytes <= static_cast<double>(memory)) continue;
    complain(fmt::format(
        "warning: the table of --by {} will probably not fit: it may reach {} rows, and {}; use "
        "fewer columns, coarser ones such as 'a / 10', or several --by",
        quote(plan.job.by[i]), rounded(std::min(rows, kLargestDouble)),
        rows > kMostBins ? fmt::format("the limit is {}", grouped(kMostBins))
                         : fmt::format("the memory here is {} MB", memory >> 20)));
  }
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

void print_estimate(const Request& request, const Query& query, const Estimate& cost) {
  const Job& job = query.job();
  const std::string unit = is_series(job)       ? job.order + "s"
                           : reads_objects(job) ? "lines"
                           : job.ranked         ? "objects"
                                                : "shards";
  // The position 0 of a user's objects is no line.
  const bool has_line_zero = reads_objects(job) && query.window().part.from == 0 &&
                             cost.positions == query.window().part.size();
  print("{}\t{}\ncore-hours\t{}\n", unit,
        BigInt(cost.positions - (has_line_zero ? 1 : 0)).get_str(),
        scientific(cost.core_seconds / kHour));
  const std::vector<std::string> arguments = job_arguments(request);
  if (const std::string obstacle = query.obstacle(); !obstacle.empty()) {
    note("no sbatch line, since the job would be refused: " + obstacle);
  } else if (const auto stream = std::ranges::find_if(arguments, is_stream);
             stream != arguments.end()) {
    note(fmt::format("no sbatch line, since a batch job cannot read {}; save that input to a file",
                     quote(*stream)));
  } else {
    const double seconds =
        cost.core_seconds < kLargestDouble ? cost.core_seconds.get_d() : kLargestDouble;
    std::string command = "sbatch " + sbatch_options(seconds) + " slurm/mpi.sbatch";
    for (const std::string& argument : arguments) command += " " + shell_word(argument);
    print("{}\n", command);
  }

  warn_of_large_tables(request, query, cost);
  if (cost.probes == 0 && cost.positions > 0) {
    note(fmt::format("more than {} on one core: no probe came back in that time",
                     time_text(cost.low)));
    return;
  }
  note(fmt::format("{}{} on one core with {}, likely from {} to {}, by {}",
                   job.stops_at_first() ? "at most " : "", time_text(cost.core_seconds),
                   current_instruction_set(), time_text(cost.low), time_text(cost.high),
                   counted(cost.probes, "timed probe")));
}

}  // namespace rankwise::detail
