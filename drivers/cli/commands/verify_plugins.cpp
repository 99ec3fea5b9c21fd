#include "drivers/cli/commands/verify_plugins.hpp"

#include <algorithm>

#include "drivers/cli/output/streams.hpp"
#include "engine/verify/plugin_check.hpp"
#include "kernels/base/quantities.hpp"

namespace rankwise::detail {
namespace {

// With no integer parameter above `cap`. Nothing, if there is no such family.
std::optional<Family> capped_family(const Request& request, const Family& family,
                                    std::int64_t cap) {
  Request smaller = request;
  std::size_t word = 0;
  for (const auto& [parameter, value] : family.arguments.all()) {
    if (parameter.flag.empty()) ++word;
    const auto* const number = std::get_if<std::int64_t>(&value);
    if (number == nullptr || *number <= cap) continue;
    (parameter.flag.empty() ? smaller.words[word] : smaller.family_flags[parameter.flag]) =
        std::to_string(cap);
  }
  try {
    return smaller.whole_family();
  } catch (const Error&) {
    return std::nullopt;
  }
}

std::int64_t largest_parameter(const Family& family) {
  std::int64_t largest = 0;
  for (const auto& argument : family.arguments.all()) {
    if (const auto* const number = std::get_if<std::int64_t>(&argument.value))
      largest = std::max(largest, *number);
  }
  return largest;
}

}  // namespace

ExitStatus verify_plugins(const Request& request) {
  constexpr std::uint64_t kUsualWindows = 20;
  constexpr std::uint64_t kMostWindows = 1'000'000;
  constexpr std::int64_t kLargestSmallSize = 100;
  for (const char* const option :
       {"within", "order", "expect", "out", "part", "estimate", "time-limit"})
    request.exclude("plugin", option);
  const Family family = request.whole_family();
  const std::uint64_t windows = request.number("windows", kUsualWindows, 1, kMostWindows);
  if (request.context.cluster.rank() != 0) return ExitStatus::finished;

  PluginCheck check(request.plugins());
  for (std::int64_t cap = 0; cap < std::min(largest_parameter(family), kLargestSmallSize); ++cap) {
    const std::optional<Family> small = capped_family(request, family, cap);
    if (small && !check.check_start(*small)) break;
  }
  if (!check.check_start(family)) check.check_windows(family, windows, request.number("seed", 0));

  std::size_t failures = 0;
  for (const auto& [name, finding] : check.findings()) {
    if (finding.fault.empty()) {
      print("ok {}: as in plain evaluation, at {} objects\n", name, finding.objects);
    } else {
      print("FAILED {}: {}\n", name, finding.fault);
      ++failures;
    }
  }
  if (check.findings().empty()) refuse("the plugins have nothing for {}", family.title());
  if (failures == 0) return ExitStatus::finished;
  flush_out();
  complain(counted(failures, "check") + " failed");
  return ExitStatus::failed;
}

}  // namespace rankwise::detail
