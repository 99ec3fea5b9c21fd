#include "bench/jobs.hpp"

#include "engine/run/visitor.hpp"
#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"
#include "kernels/families/catalog.hpp"
#include "kernels/tiles/instruction_set.hpp"

namespace rankwise::detail {

Family family_titled(std::string_view title) {
  const std::size_t space = title.find(' ');
  return find_named(built_in_families(), title.substr(0, space), "family").at(title.substr(space));
}

Tally time_whole_family(benchmark::State& state, const Family& family, const Job& job) {
  const Plan plan(job, family, family.order(job.order), Plan::Prunes::never);
  Tally tally;
  std::uint64_t objects = 0;
  while (state.KeepRunning()) {
    Visitor visitor(plan, std::make_shared<Visitor::Common>());
    visitor.start({0, family.positions(plan.order) << plan.order.shard_bits});
    visitor.visit();
    tally = visitor.take();
    objects += tally.evaluated.get_ui();
  }
  report_objects(state, objects);
  return tally;
}

void time_stretches(benchmark::State& state, const Family& family, const Job& job) {
  constexpr std::uint64_t kStretch = 1 << 20;
  const Plan plan(job, family, family.order(job.order), Plan::Prunes::never);
  const BigInt total = family.positions(plan.order);
  const BigInt stretch = plan.order.ranked() ? at_most(total, kStretch) : 1;
  Visitor visitor(plan, std::make_shared<Visitor::Common>());
  BigInt from = 0;
  std::uint64_t objects = 0;
  while (state.KeepRunning()) {
    from = (from + total * 618 / 1000 + 1) % (total - stretch + 1);
    visitor.start({from << plan.order.shard_bits, (from + stretch) << plan.order.shard_bits});
    visitor.visit();
    objects += visitor.take().evaluated.get_ui();
  }
  report_objects(state, objects);
}

void report_objects(benchmark::State& state, std::uint64_t objects) {
  using benchmark::Counter;
  state.counters["per_object"] =
      Counter(static_cast<double>(objects), Counter::kIsRate | Counter::kInvert);
}

void register_once(const std::string& name, const std::function<void(benchmark::State&)>& time) {
  benchmark::RegisterBenchmark(name.c_str(), time)->Unit(benchmark::kMillisecond);
}

void register_for_each_set(const std::string& name,
                           const std::function<void(benchmark::State&)>& time) {
  for (const std::string& set : instruction_sets()) {
    if (set == "scalar" && instruction_sets().size() > 1) continue;
    register_once(fmt::format("{}/{}", name, set), [=](benchmark::State& state) {
      use_instruction_set(set);
      time(state);
      use_instruction_set(instruction_sets().front());
    });
  }
}

}  // namespace rankwise::detail
