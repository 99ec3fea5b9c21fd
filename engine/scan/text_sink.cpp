#include "engine/scan/text_sink.hpp"

#include "engine/aggregate/column_scan.hpp"

namespace rankwise::detail {
namespace {

constexpr std::int64_t kMostSymbolsInTile = 1 << 18;

}  // namespace

TextSink::TextSink(const Plan& plan, const Listing& listing)
    : plan_(plan),
      ranks_(listing.ranks),
      text_(plan.family.form(listing.form).tile_text()),
      most_lanes_(std::clamp<std::int64_t>(kMostSymbolsInTile / (plan.family.length.most + 1), 1,
                                           kTileLanes)),
      columns_(plan.with.size()) {}

void TextSink::evaluate(const Matches& matches) {
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    columns_[i] = &matches.evaluator.column(plan_.with[i], matches.lanes);
  }
}

void TextSink::add(const Matches& matches) {
  if (!matches.lanes.is_everything()) chosen_lanes(matches.lanes, lanes_);
  const LaneList lanes = matches.lanes.is_everything() ? first_lanes(matches.lanes.size) : lanes_;
  if (ranks_ || !columns_.empty()) {
    add_with_columns(matches, lanes);
  } else {
    text_.write(matches.evaluator.reader(), lanes, *lines_);
  }
}

void TextSink::add_with_columns(const Matches& matches, LaneList lanes) {
  objects_.clear();
  text_.write(matches.evaluator.reader(), lanes, objects_);
  // Pruning leaves gaps between the ranks of a tile's objects.
  Traversal& traversal = matches.traversal;
  const std::size_t last = matches.lanes.size - 1;
  const BigInt first = ranks_ ? traversal.position_of(0) : 0;
  const BigInt highest = ranks_ ? traversal.position_of(last) : BigInt(last);
  const bool has_gaps = highest - first != last;
  if (ranks_) decimals_.set_first_rank(has_gaps ? highest : first);

  const std::size_t longest = decimals_.longest_rank() + 1 + objects_.longest() +
                              columns_.size() * (DecimalText::kLongestValue + 1);
  lines_->append(lanes.size(), longest, [&](std::size_t i, char* out) {
    if (ranks_) {
      out = has_gaps ? std::ranges::copy(traversal.position_of(lanes[i]).get_str(), out).out
                     : decimals_.write_rank(lanes[i], out);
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
