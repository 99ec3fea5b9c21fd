#include "engine/run/visitor.hpp"

#include <utility>

namespace rankwise::detail {

Visitor::Visitor(const Plan& plan)
    : plan_(plan), scan_(plan.program, plan.order, plan.where), tally_(Tally::empty(plan.job)) {
  for (const auto& table : plan.tables)
    sinks_.push_back(&tables_.emplace_back(plan.program, table));
  if (plan.job.search) sinks_.push_back(&witnesses_.emplace(plan, *plan.job.search));
}

void Visitor::seek(const BigInt& position) { scan_.proceed({position, position + 1}); }

void Visitor::visit(const Interval& chunk, const std::atomic<bool>& halt) {
  tally_.merge(plan_.order.ranked() ? scan(chunk, halt) : scan_whole_shards(chunk, halt),
               plan_.job);
}

// The tables stay in their sinks, since taking them costs more than a chunk.
Tally Visitor::scan(const Interval& chunk, const std::atomic<bool>& halt) {
  scan_.proceed(chunk);
  while (!halt.load(std::memory_order_relaxed) && scan_.step(sinks_)) {
  }
  Tally part = Tally::empty(plan_.job);
  const bool needs_no_more_of_shard = !plan_.order.ranked() && witnesses_ && witnesses_->is_full();
  part.coverage.add(Interval{chunk.from, scan_.position() + (needs_no_more_of_shard ? 1 : 0)});
  part.visited = scan_.visited();
  part.matched = scan_.matched();
  if (witnesses_) part.findings = witnesses_->take();
  if (const auto& failed = scan_.failure()) {
    part.failure = {failed->position, failed->message(plan_.family, plan_.order)};
  }
  return part;
}

// A shard counts whole or not at all. So a chunk that breaks off is forgotten, and after a failure
// the shards before that one are visited again.
Tally Visitor::scan_whole_shards(const Interval& chunk, const std::atomic<bool>& halt) {
  Tally part = scan(chunk, halt);
  take_tables(part);
  if (!part.failure && (part.coverage.covers(chunk) || part.cutoff(plan_.job))) return part;

  if (plan_.job.search) witnesses_.emplace(plan_, *plan_.job.search);
  if (!part.failure) return Tally::empty(plan_.job);
  Tally before = scan_whole_shards({chunk.from, part.failure->position}, halt);
  if (!before.failure) before.failure = std::move(part.failure);
  return before;
}

void Visitor::take_tables(Tally& into) {
  for (std::size_t i = 0; i < tables_.size(); ++i) into.histograms[i].merge(tables_[i].take());
}

Tally Visitor::take() {
  take_tables(tally_);
  return std::exchange(tally_, Tally::empty(plan_.job));
}

}  // namespace rankwise::detail
