#include "engine/run/visitor.hpp"

#include <utility>

namespace rankwise::detail {

Visitor::Visitor(const Plan& plan, std::shared_ptr<Common> common)
    : plan_(plan),
      common_(std::move(common)),
      top_(
          plan.job.search && plan.job.search->top && plan.objective && !plan.job.is_contest()
              ? std::make_unique<TopSink>(plan, *plan.job.search, *plan.objective, common_->leaders)
              : nullptr),
      contest_(plan.objective && plan.job.is_contest()
                   ? std::make_unique<ContestSink>(plan, *plan.objective)
                   : nullptr),
      scan_(plan.program, plan.order, scan_options()),
      tally_(Tally::empty(plan.job)) {
  for (const std::vector<Program::Value>& table : plan.tables) {
    if (plan.sums.empty() && !has_arrays(table)) {
      tables_.emplace_back(std::in_place_type<TableSink>, plan.program, ids_of(table));
    } else {
      tables_.emplace_back(std::in_place_type<TotalsSink>, plan.program, table, plan.sums);
    }
    std::visit([&](Sink& sink) { sinks_.push_back(&sink); }, tables_.back());
  }
  if (common_->make_sink) {
    given_ = common_->make_sink(plan);
    sinks_.push_back(given_.get());
  } else if (contest_) {
    sinks_.push_back(contest_.get());
  } else if (top_) {
    sinks_.push_back(top_.get());
  } else if (plan.job.search) {
    sinks_.push_back(&witnesses_.emplace(plan, *plan.job.search, common_->kept));
  }
}

Scan::Options Visitor::scan_options() const {
  Scan::Options options = Scan::Options::of(plan_, true);
  options.origin = common_->origin;
  if (top_) options.worst_key = &top_->worst_key();
  if (contest_ && plan_.job.keeps_top() && plan_.groups.empty())
    options.worst_key = &contest_->worst_key();
  return options;
}

void Visitor::start(const Interval& chunk) {
  if (top_) top_->start(chunk.from);
  if (contest_) contest_->start(chunk.from);
  scan_.start(chunk);
  if (witnesses_) witnesses_->start(chunk.from);
  tallied_to_ = chunk.from;
  tallied_objects_ = tallied_matches_ = 0;
}

BigInt Visitor::visit() {
  const Watch& watch = Watch::current();
  while (scan_.step(sinks_)) {
    if (watch.pause.load(std::memory_order_relaxed) &&
        (watch.halt || scan_.position() > tallied_to_))
      break;
  }
  tally_up_to(scan_.position());
  return tallied_to_;
}

BigInt Visitor::settle() {
  const Interval tile = scan_.end_with_open_tile();
  tally_up_to(tile.from);
  return tile.to;
}

// The tables and a contest stay in their sinks, since taking them costs more than a chunk.
void Visitor::tally_up_to(const BigInt& position) {
  Tally part = Tally::empty(plan_.job);
  part.coverage.add(Interval{std::exchange(tallied_to_, position), position});
  part.evaluated = scan_.evaluated() - tallied_objects_;
  part.visited = plan_.order.ranked() ? part.coverage.size() : part.evaluated;
  part.skipped_uncounted = scan_.has_skipped();
  part.matched = scan_.matched() - tallied_matches_;
  tallied_objects_ = scan_.evaluated();
  tallied_matches_ = scan_.matched();
  if (witnesses_) part.findings = witnesses_->take();
  if (top_) part.findings = top_->take();
  if (const auto& failed = scan_.failure(); failed && failed->position == position) {
    part.failure = {.position = position,
                    .message = failed->message(plan_.family, plan_.order, plan_.order.shard_bits)};
  }
  tally_.merge(std::move(part), plan_.job);
}

Tally Visitor::take() {
  if (given_) given_->flush();
  for (std::size_t i = 0; i < tables_.size(); ++i)
    tally_.histograms[i].merge(std::visit([](auto& sink) { return sink.take(); }, tables_[i]));
  if (contest_) {
    Tally found = Tally::empty(plan_.job);
    found.findings.contest = contest_->take();
    tally_.merge(std::move(found), plan_.job);
  }
  return std::exchange(tally_, Tally::empty(plan_.job));
}

}  // namespace rankwise::detail
