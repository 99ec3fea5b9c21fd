#include "engine/run/task.hpp"

#include <utility>

#include "engine/run/visitor.hpp"

namespace rankwise::detail {
namespace {

class Summer final : public Tallier {
 public:
  Summer(Job job, ShardFunction function) : job_(std::move(job)), function_(std::move(function)) {}

  void start(const Interval& chunk) override { left_ = chunk; }

  BigInt visit() override {
    const Watch& watch = Watch::current();
    while (!left_.empty() && !watch.halt) {
      std::optional<ShardSums> part = function_(left_.from, watch.halt);
      if (!part) break;
      tally_.merge({.coverage = IntervalSet({left_.from, left_.from + 1}),
                    .visited = part->visited,
                    .matched = part->visited,
                    .evaluated = part->visited,
                    .sums = std::move(part->sums)},
                   job_);
      ++left_.from;
      if (watch.pause) break;
    }
    return left_.from;
  }

  BigInt settle() override { return left_.from + 1; }
  Tally take() override { return std::exchange(tally_, {}); }

 private:
  Job job_;
  ShardFunction function_;
  Interval left_;
  Tally tally_;
};

}  // namespace

Task visiting_task(const std::shared_ptr<const Plan>& plan, const SinkMaker& make_sink) {
  return {
      .job = plan->job,
      .shard_bits = plan->order.shard_bits,
      .begin_run =
          [plan, make_sink](const std::optional<BigInt>& origin) {
            const auto common = std::make_shared<Visitor::Common>();
            common->origin = origin;
            common->make_sink = make_sink;
            return TaskRun{
                .make_tallier = [plan, common] { return std::make_unique<Visitor>(*plan, common); },
                .raise_bar = [common](const Bar& bar) { common->leaders.raise(bar); }};
          },
      .object_text = [plan](ObjectView object) { return shown_text(plan->family.form(), object); }};
}

Task summing_task(Job job, const std::function<ShardFunction()>& make_function) {
  job.ranked = false;
  return {.job = job, .begin_run = [job, make_function](const std::optional<BigInt>&) {
            return TaskRun{
                .make_tallier = [=] { return std::make_unique<Summer>(job, make_function()); }};
          }};
}

}  // namespace rankwise::detail
