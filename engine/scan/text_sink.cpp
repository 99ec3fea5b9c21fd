#include "engine/scan/text_sink.hpp"

#include "engine/aggregate/column_scan.hpp"
#include "engine/plan.hpp"
#include "kernels/base/error.hpp"

namespace rankwise::detail {
namespace {

constexpr std::int64_t kMostSymbolsInTile = 1 << 18;

}  // namespace

ListingPlan::ListingPlan(const Family& family, const Order& in, const Listing& listing)
    : order(in), form(family.form(listing.form)), ranks(listing.ranks), program(family) {
  if (!listing.where.empty()) where = program.add(listing.where);
  for (const std::string& text : listing.with) with.push_back(program.add(text));
}

LineMaker::LineMaker(const ListingPlan& plan)
    : plan_(plan),
      stream_(plan.program.family().open(plan.order)),
      evaluator_(plan.program),
      text_(plan.form.tile_text()),
      most_lanes_(std::clamp<std::int64_t>(
          kMostSymbolsInTile / (plan.program.family().length.most + 1), 1, kTileLanes)),
      columns_(plan.with.size()) {}

void LineMaker::start(const Interval& positions) {
  left_ = positions;
  failure_.reset();
  if (!left_.empty()) stream_->seek(left_.from);
}

Tile LineMaker::next_tile() {
  while (!left_.empty()) {
    const Tile tile =
        stream_->next(plan_.order.ranked() ? at_most(left_.size(), most_lanes_) : most_lanes_);
    if (tile.size > 0) return tile;
    if (plan_.order.ranked()) fail("the order ended before rank {}", left_.from.get_str());
    start({left_.from + 1, left_.to});
  }
  return {};
}

bool LineMaker::append_tile(PackedList<char>& lines) {
  Tile tile = next_tile();
  const bool ranked = plan_.order.ranked();
  while (tile.size > 0) {
    try {
      append(tile, lines);
      break;
    } catch (const LaneFailure& failure) {
      failure_ = name_object(failure.cause, plan_.program.family(), plan_.order,
                             left_.from + (ranked ? failure.lane : 0),
                             evaluator_.reader().object(failure.lane));
      tile.size = failure.lane;
    }
  }
  if (ranked) left_.from += tile.size;
  return tile.size > 0 && !failure_;
}

void LineMaker::append(const Tile& tile, PackedList<char>& lines) {
  evaluator_.open(tile);
  const Selection matches =
      plan_.where ? evaluator_.select(*plan_.where) : Selection::everything(tile.size);
  if (matches.count == 0) return;
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    columns_[i] = &evaluator_.column(plan_.with[i], matches);
  }
  if (!matches.is_everything()) chosen_lanes(matches, lanes_);
  const LaneList lanes = matches.is_everything() ? first_lanes(tile.size) : lanes_;
  if (plan_.ranks || !columns_.empty()) {
    append_with_columns(lanes, lines);
  } else {
    text_.write(evaluator_.reader(), lanes, lines);
  }
}

void LineMaker::append_with_columns(LaneList lanes, PackedList<char>& lines) {
  objects_.clear();
  text_.write(evaluator_.reader(), lanes, objects_);
  if (plan_.ranks) decimals_.set_first_rank(left_.from);

  const std::size_t longest = decimals_.longest_rank() + 1 + objects_.longest() +
                              columns_.size() * (DecimalText::kLongestValue + 1);
  lines.append(lanes.size(), longest, [&](std::size_t i, char* out) {
    if (plan_.ranks) {
      out = decimals_.write_rank(lanes[i], out);
      *out++ = '\t';
    }
    out = copy_in_blocks(objects_[i].data(), objects_[i].size() - 1, out);
    for (const Column* column : columns_) {
      *out++ = '\t';
      out = decimals_.write_value(column->get(lanes[i]), out);
    }
    *out = '\n';
    return out + 1;
  });
}

}  // namespace rankwise::detail
