#include "engine/scan/scan.hpp"

#include <algorithm>

#include "kernels/base/assertion.hpp"

namespace rankwise::detail {

std::string FailedObject::message(const Family& family, const Order& order) const {
  constexpr std::size_t kLongestShown = 2000;
  std::string text = family.form().text(object);
  if (text.size() > kLongestShown) text.replace(kLongestShown, text.size(), "...");
  const char* const place = !order.ranked() ? "in shard" : order.rank ? "at rank" : "in sample";
  return fmt::format("{}, {} {}: {}", cause, place, position.get_str(), text);
}

Scan::Scan(const Program& program, const Order& order, std::optional<Program::Id> where)
    : family_(program.family()), order_(order), where_(where), evaluator_(program) {}

void Scan::start(const Interval& positions) {
  in_step_ = false;
  begin(positions);
}

void Scan::proceed(const Interval& positions) {
  in_step_ = in_step_ && left_.from == positions.from;
  begin(positions);
}

void Scan::begin(const Interval& positions) {
  RANKWISE_ASSERT(0 <= positions.from && positions.from <= positions.to);
  left_ = positions;
  ranks_ahead_ = visited_ = matched_ = 0;
  failure_.reset();
  is_over_ = left_.empty();
  if (!is_over_ && !in_step_) seek();
}

// A stream that throws may be in any state, so it is kept only if it returns.
void Scan::seek() {
  std::unique_ptr<TileStream> stream = stream_ ? std::move(stream_) : family_.open(order_);
  stream->seek(left_.from);
  stream_ = std::move(stream);
  in_step_ = true;
}

Tile Scan::read(std::size_t most_lanes) {
  in_step_ = false;
  std::unique_ptr<TileStream> stream = std::move(stream_);
  const Tile tile = stream->next(most_lanes);
  stream_ = std::move(stream);
  RANKWISE_ASSERT(tile.size <= most_lanes);
  return tile;
}

bool Scan::step(Sinks sinks, std::size_t most_lanes) {
  if (is_over_) return false;
  if (order_.ranked()) {
    if (ranks_ahead_ == 0) ranks_ahead_ = at_most(left_.size(), UINT64_MAX);
    const Tile tile = read(std::min<std::uint64_t>(ranks_ahead_, most_lanes));
    if (tile.size == 0) {
      in_step_ = is_over_ = true;
      throw EarlyEnd(left_.from);
    }
    const std::size_t fed = feed_until_failure(tile, sinks);
    left_.from += fed;
    ranks_ahead_ -= fed;
    in_step_ = fed == tile.size;
  } else if (const Tile tile = read(most_lanes); tile.size > 0) {
    feed_until_failure(tile, sinks);
  } else if (++left_.from < left_.to) {
    seek();
  }
  // A failure beyond all that was needed is none.
  const bool is_full = std::ranges::any_of(sinks, &Sink::is_full);
  if (is_full) failure_.reset();
  is_over_ = is_full || failure_ || (ranks_ahead_ == 0 && left_.empty());
  return !is_over_;
}

// Returns the number of lanes fed. Those before a failing lane may hold a lower one.
std::size_t Scan::feed_until_failure(Tile tile, Sinks sinks) {
  while (tile.size > 0) {
    try {
      feed(tile, sinks);
      break;
    } catch (const LaneFailure& failure) {
      RANKWISE_ASSERT(failure.lane < tile.size);
      const ObjectView object = evaluator_.reader().object(failure.lane);
      failure_ = {.position = left_.from + (order_.ranked() ? failure.lane : 0),
                  .object = {object.begin(), object.end()},
                  .cause = failure.cause};
      tile.size = failure.lane;
    }
  }
  return tile.size;
}

void Scan::feed(const Tile& tile, Sinks sinks) {
  evaluator_.open(tile);
  const Matches matches{
      .evaluator = evaluator_,
      .lanes = where_ ? evaluator_.select(*where_) : Selection::everything(tile.size),
      .position = left_.from,
      .ranked = order_.ranked()};
  if (matches.lanes.count > 0) {
    for (Sink* sink : sinks) sink->evaluate(matches);
    for (Sink* sink : sinks) sink->add(matches);
  }
  visited_ += tile.size;
  matched_ += matches.lanes.count;
}

}  // namespace rankwise::detail
