#include "drivers/cli/output/inferences.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "engine/expression/program.hpp"

namespace rankwise::detail {

std::string Inference::text() const {
  // Two digits of the margin.
  const double width = estimate.high - estimate.low;
  const int decimals =
      width > 0 ? std::clamp(2 - static_cast<int>(std::floor(std::log10(width))), 0, 20) : 0;
  return fmt::format("{0} = {1:.{4}f}, 95% confidence interval {2:.{4}f} to {3:.{4}f}", of,
                     estimate.value, estimate.low, estimate.high, decimals);
}

std::vector<Inference> inferences(const Result& result) {
  const Tally& tally = result.tally;
  std::vector<Inference> all;
  if (!result.job.sampling || tally.visited == 0) return all;
  if (!result.job.where.empty()) {
    all.push_back(
        {"share that matches", infer_share(tally.matched.get_ui(), tally.visited.get_ui())});
  }
  for (std::size_t table = 0; table < tally.histograms.size(); ++table) {
    const std::vector<std::string> columns = split_expressions(result.job.by[table]);
    for (std::size_t i = 0; i < columns.size(); ++i) {
      const std::string name = "mean " + columns[i];
      const std::optional<Inferred> mean = infer_mean(tally.histograms[table], i);
      if (mean && std::ranges::count(all, name, &Inference::of) == 0) all.push_back({name, *mean});
    }
  }
  return all;
}

}  // namespace rankwise::detail
