// versus/FAMILY/STATISTIC/...: a whole job beside its scalar loop. The tables must agree.

#include <fmt/format.h>

#include <memory>
#include <numeric>

#include "bench/jobs.hpp"
#include "bench/scalar_loops.hpp"

namespace rankwise::detail {
namespace {

Histogram histogram_of(const std::vector<std::uint64_t>& counts) {
  Histogram histogram{.columns = 1};
  for (std::int64_t value = 0; value < std::ssize(counts); ++value) {
    if (counts[value] == 0) continue;
    histogram.values.push_back(value);
    histogram.counts.push_back(counts[value]);
  }
  return histogram;
}

}  // namespace

void register_versus() {
  for (const ScalarLoop& loop : scalar_loops()) {
    const std::string name = fmt::format("versus/{}/{}", loop.family, loop.statistic);
    const auto expected = std::make_shared<Histogram>();
    register_once(name + "/scalar-loop", [=](benchmark::State& state) {
      while (state.KeepRunning()) *expected = histogram_of(loop.counts_by_value());
      report_objects(state, state.iterations() *
                                std::reduce(expected->counts.begin(), expected->counts.end()));
    });
    register_for_each_set(name, [=](benchmark::State& state) {
      const Tally tally = time_whole_family(state, family_titled(loop.family),
                                            {.command = "stats", .by = {loop.statistic}});
      if (expected->columns == 0) *expected = histogram_of(loop.counts_by_value());
      if (tally.histograms.front() != *expected) state.SkipWithError("the tables differ");
    });
  }
}

}  // namespace rankwise::detail
