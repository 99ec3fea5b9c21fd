#include "engine/run/visitor.hpp"

#include <utility>

#include "kernels/base/error.hpp"

namespace rankwise::detail {

Visitor::Visitor(const Plan& plan)
    : plan_(plan),
      stream_(plan.family.open(plan.order)),
      evaluator_(plan.program),
      tally_(Tally::empty(plan.job)) {
  for (const auto& table : plan.tables) {
    std::vector<Bounds> bounds;
    bounds.reserve(table.size());
    for (const Program::Id column : table) bounds.push_back(plan.program.bounds(column));
    counters_.emplace_back(std::move(bounds));
    columns_.emplace_back(table.size());
  }
  if (plan.job.search) finder_.emplace(plan, *plan.job.search);
}

void Visitor::seek(const BigInt& position) {
  if (stream_position_ != position) stream_->seek(position);
  stream_position_ = position;
}

void Visitor::visit(const Interval& chunk, const std::atomic<bool>& halt) {
  chunk_ = Tally::empty(plan_.job);
  const BigInt end = plan_.order.ranked() ? visit_ranks(chunk, halt) : visit_shards(chunk, halt);
  chunk_.coverage.add(Interval{chunk.from, end});
  if (finder_) chunk_.findings = finder_->take();
  tally_.merge(std::move(chunk_), plan_.job);
}

BigInt Visitor::visit_ranks(const Interval& chunk, const std::atomic<bool>& halt) {
  seek(chunk.from);
  stream_position_.reset();
  BigInt position = chunk.from;
  std::uint64_t left = chunk.size().get_ui();
  while (left > 0 && !halt.load(std::memory_order_relaxed)) {
    const Tile tile = stream_->next(std::min<std::uint64_t>(left, kTileLanes));
    if (tile.size == 0) fail("the order ended before rank {}", position.get_str());
    if (!visit_tile(tile, position)) return chunk.from + chunk_.visited;
    left -= tile.size;
    position += tile.size;
  }
  stream_position_ = position;
  return position;
}

// A shard counts whole or not at all. So a chunk that breaks off is forgotten, and after a failure
// the shards before that one are visited again.
BigInt Visitor::visit_shards(const Interval& chunk, const std::atomic<bool>& halt) {
  BigInt shard = chunk.from;
  bool going = true;
  for (; going && shard < chunk.to; ++shard) {
    seek(shard);
    stream_position_.reset();
    while (going) {
      const Tile tile = stream_->next(kTileLanes);
      if (tile.size == 0) break;
      going = visit_tile(tile, shard) && !halt.load(std::memory_order_relaxed);
    }
  }
  take_histograms(chunk_);
  if (going || (finder_ && finder_->satisfied())) return shard;

  std::optional<Failure> failure = std::exchange(chunk_, Tally::empty(plan_.job)).failure;
  if (plan_.job.search) finder_.emplace(plan_, *plan_.job.search);
  BigInt end = failure ? visit_shards({chunk.from, failure->position}, halt) : chunk.from;
  if (!chunk_.failure) chunk_.failure = std::move(failure);
  return end;
}

bool Visitor::visit_tile(Tile tile, const BigInt& position) {
  while (tile.size > 0) {
    try {
      evaluate_and_add(tile, position);
      break;
    } catch (const LaneFailure& failure) {
      // The lanes before it still count, and may hold a lower failure.
      const BigInt at = position + (plan_.order.ranked() ? failure.lane : 0);
      const ObjectView object = evaluator_.reader().object(failure.lane);
      chunk_.failure = {at, name_object(failure.cause, plan_.family, plan_.order, at, object)};
      tile.size = failure.lane;
    }
  }
  if (!finder_ || !finder_->satisfied()) return !chunk_.failure;
  chunk_.failure.reset();
  return false;
}

void Visitor::evaluate_and_add(const Tile& tile, const BigInt& position) {
  evaluator_.open(tile);
  const Selection matches =
      plan_.where ? evaluator_.select(*plan_.where) : Selection::everything(tile.size);
  if (matches.count > 0) {
    // Whatever can fail comes before anything is added.
    for (std::size_t table = 0; table < columns_.size(); ++table) {
      for (std::size_t i = 0; i < columns_[table].size(); ++i) {
        columns_[table][i] = &evaluator_.column(plan_.tables[table][i], matches);
      }
    }
    const Column* objective =
        plan_.objective ? &evaluator_.column(*plan_.objective, matches) : nullptr;
    for (std::size_t table = 0; table < columns_.size(); ++table) {
      counters_[table].add(columns_[table], matches);
    }
    if (finder_) finder_->add(evaluator_.reader(), matches, objective, position);
  }
  chunk_.visited += tile.size;
  chunk_.matched += matches.count;
}

void Visitor::take_histograms(Tally& into) {
  for (std::size_t i = 0; i < counters_.size(); ++i) into.histograms[i].merge(counters_[i].take());
}

Tally Visitor::take() {
  take_histograms(tally_);
  return std::exchange(tally_, Tally::empty(plan_.job));
}

}  // namespace rankwise::detail
