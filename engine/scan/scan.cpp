#include "engine/scan/scan.hpp"

#include <algorithm>

#include "engine/prune/pruned_traversal.hpp"
#include "kernels/base/assertion.hpp"

namespace rankwise::detail {

std::string FailedObject::message(const Family& family, const Order& order,
                                  std::size_t shard_bits) const {
  const char* const place = !order.ranked() ? "in shard" : order.rank ? "at rank" : "in sample";
  return fmt::format("{}, {} {}: {}", cause, place, BigInt(position >> shard_bits).get_str(),
                     shown_text(family.form(), object));
}

Scan::Scan(const Program& program, const Order& order, Options options)
    : program_(program),
      family_(program.family()),
      order_(order),
      options_(std::move(options)),
      evaluator_(program) {}

Scan::Options Scan::Options::of(const Plan& plan, bool inside_shards) {
  const bool prunes = plan.order.ranked() || inside_shards;
  return {.where = plan.where,
          .inside_shards = inside_shards,
          .pruning = prunes && plan.pruning ? &*plan.pruning : nullptr,
          .always_prunes = plan.prunes == Plan::Prunes::always,
          .shortcut = plan.shortcut.get()};
}

void Scan::open_traversal() {
  pruned_ = nullptr;
  is_on_shortcut_ = options_.shortcut != nullptr && options_.shortcut->is_ready();
  if (is_on_shortcut_) {
    traversal_ = options_.shortcut->traverse();
    return;
  }
  traversal_ = order_.ranked()          ? traverse_ranks(family_.open(order_), options_.origin)
               : options_.inside_shards ? order_.inside_shards()
                                        : traverse_shards(family_.open(order_));
  if (options_.pruning == nullptr) return;
  const auto make_search = [this] {
    return search_prefixes(program_, order_, *options_.pruning, options_.worst_key);
  };
  auto pruned = std::make_unique<PrunedTraversal>(std::move(traversal_), make_search,
                                                  order_.ranked(), options_.always_prunes);
  pruned_ = pruned.get();
  traversal_ = std::move(pruned);
}

void Scan::take_shortcut() {
  stands_at_ = position();
  is_over_ = *stands_at_ >= end_;
  open_traversal();
}

bool Scan::all_match() const {
  return is_on_shortcut_ ? options_.shortcut->is_exact()
                         : pruned_ != nullptr && pruned_->all_match();
}

bool Scan::has_skipped() const { return pruned_ != nullptr && pruned_->has_skipped(); }

void Scan::restart(const Interval& positions) {
  traversal_.reset();
  start(positions);
}

void Scan::start(const Interval& positions) {
  RANKWISE_ASSERT(0 <= positions.from && positions.from <= positions.to);
  watch_ = &Watch::current();
  end_ = positions.to;
  stands_at_ = positions.from;
  evaluated_ = matched_ = 0;
  failure_.reset();
  if (!std::exchange(was_cut_, false)) most_lanes_ = std::min(2 * most_lanes_, kTileLanes);
  is_over_ = true;
  if (positions.empty()) return;

  if (!traversal_) open_traversal();
  traversal_->start(positions.from, positions.to, watch_->halt);
  if (watch_->halt) return;
  stands_at_.reset();
  is_over_ = traversal_->is_done();
}

BigInt Scan::position() { return stands_at_ ? *stands_at_ : std::min(traversal_->reached(), end_); }

Interval Scan::end_with_open_tile() {
  end_ = traversal_->position_of(open_lanes_ - 1) + 1;
  return {traversal_->position_of(0), end_};
}

bool Scan::step(Sinks sinks, std::size_t most_lanes) {
  if (!is_over_ && !is_on_shortcut_ && options_.shortcut != nullptr &&
      options_.shortcut->is_ready())
    take_shortcut();
  if (is_over_) return false;
  if (stands_at_) {
    // The last tile was cut, or the traversal is new.
    traversal_->start(*stands_at_, end_, watch_->halt);
    if (watch_->halt) return false;
    stands_at_.reset();
  }
  const Tile tile = traversal_->next(std::min(most_lanes, most_lanes_), watch_->pause);
  RANKWISE_ASSERT(tile.size <= most_lanes);
  open_lanes_ = tile.size;
  if (tile.size > 0) feed_what_can_be(tile, sinks);
  const bool is_full = std::ranges::any_of(sinks, &Sink::is_full);
  // A failure beyond all that was needed is none.
  if (is_full) failure_.reset();
  is_over_ = is_full || failure_ || (!stands_at_ && traversal_->is_done());
  return !is_over_;
}

// The lanes before a failing one still count, and may hold a lower failure.
void Scan::feed_what_can_be(Tile tile, Sinks sinks) {
  evaluator_.open(tile);
  while (tile.size > 0) {
    try {
      feed(tile.size, sinks);
      return;
    } catch (const LaneFailure& failure) {
      RANKWISE_ASSERT(failure.lane < tile.size);
      const ObjectView object = evaluator_.reader().object(failure.lane);
      stands_at_ = traversal_->position_of(failure.lane);
      failure_ = {.position = *stands_at_,
                  .object = {object.begin(), object.end()},
                  .cause = failure.cause};
      tile.size = failure.lane;
      evaluator_.open(tile);
    } catch (const TileCut& cut) {
      RANKWISE_ASSERT(0 < cut.lane && cut.lane < tile.size);
      stands_at_ = traversal_->position_of(cut.lane);
      failure_.reset();
      most_lanes_ = tile.size = cut.lane;
      was_cut_ = true;
      evaluator_.shorten(cut.lane);
    }
    watch_->end_statistic();
  }
}

void Scan::feed(std::size_t size, Sinks sinks) {
  const Matches matches{.evaluator = evaluator_,
                        .lanes = options_.where && !all_match() ? evaluator_.select(*options_.where)
                                                                : Selection::everything(size),
                        .traversal = *traversal_};
  if (matches.lanes.count > 0) {
    for (Sink* sink : sinks) sink->evaluate(matches);
    for (Sink* sink : sinks) sink->add(matches);
  }
  if (!is_on_shortcut_ || !options_.shortcut->only_counts()) evaluated_ += size;
  matched_ += matches.lanes.count;
}

}  // namespace rankwise::detail
