// Rows that every family gets, at its benchmark size:
//   stats/FAMILY/STATISTIC/SET, list/FAMILY, and successor/FAMILY/ORDER.

#include "kernels/families/catalog.hpp"

#include <fmt/format.h>

#include "bench/jobs.hpp"
#include "engine/query.hpp"

namespace rankwise::detail {
namespace {

constexpr std::uint64_t kBatch = 1 << 22;

void time_listing(benchmark::State& state, const Family& family) {
  const Query query({.family = family,
                     .job = {.command = "list", .listing = Listing{.limit = kBatch}},
                     .slice = {.part = Slice::Part{.index = 1, .parts = 3}}});
  std::int64_t bytes = 0;
  while (state.KeepRunning()) {
    query.list(1, [&](std::string_view lines) { bytes += std::ssize(lines); });
  }
  state.SetBytesProcessed(bytes);
  report_objects(state, state.iterations() * kBatch);
}

// The bare successor: no object is looked at.
void time_successor(benchmark::State& state, const Family& family, const Order& order) {
  const BigInt start = family.positions(order) / 3;
  std::uint64_t objects = 0;
  while (state.KeepRunning()) objects += order.steps.time(start, kBatch).objects;
  report_objects(state, objects);
}

}  // namespace

void register_catalog() {
  for (const FamilyType& type : built_in_families()) {
    const Family family = type.at(type.trials.benchmark);
    const std::string title = family.title();
    for (const Statistic& statistic : family.statistics) {
      // A real has no table, and one that can pass 64 bits would fail.
      if (!statistic.unavailable.empty() || statistic.is_real || statistic.exactly) continue;
      register_for_each_set(fmt::format("stats/{}/{}", title, statistic.name),
                            [title, by = statistic.name](benchmark::State& state) {
                              time_stretches(state, family_titled(title),
                                             {.command = "stats", .by = {by}});
                            });
    }
    register_once("list/" + title, [=](benchmark::State& state) { time_listing(state, family); });
    for (const Order& order : family.orders) {
      register_once(fmt::format("successor/{}/{}", title, order.name),
                    [=](benchmark::State& state) { time_successor(state, family, order); });
    }
  }
}

}  // namespace rankwise::detail
