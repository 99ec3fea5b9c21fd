#include "engine/scan/text_sink.hpp"

#include <fmt/format.h>
#include "engine/aggregate/column_scan.hpp"
#include "engine/expression/array_column.hpp"
#include "kernels/base/real.hpp"

namespace rankwise::detail {
namespace {

constexpr std::int64_t kMostSymbolsInTile = 1 << 18;
constexpr std::size_t kLongestNumber = 24;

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
    const auto [kind, id] = plan_.with[i];
    if (kind == ValueKind::array) {
      columns_[i].arrays = &matches.evaluator.arrays(id, matches.lanes);
    } else {
      columns_[i].numbers = &matches.evaluator.column(id, matches.lanes);
    }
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

inline char* TextSink::write_column(std::size_t column, Lane lane, char* out) const {
  const auto [numbers, arrays] = columns_[column];
  if (plan_.with[column].kind == ValueKind::integer)
    return decimals_.write_value(numbers->get(lane), out);
  if (numbers != nullptr) return fmt::format_to(out, "{}", real_of(numbers->get(lane)));
  const char* const start = out;
  for (const std::int64_t number : (*arrays)[lane]) {
    if (out != start) *out++ = ' ';
    out = decimals_.write_value(number, out);
  }
  return out;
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

  std::size_t longest = decimals_.longest_rank() + 1 + objects_.longest();
  for (const Source& column : columns_)
    longest += (kLongestNumber + 1) * (column.arrays != nullptr ? column.arrays->longest() + 1 : 1);
  lines_->append(lanes.size(), longest, [&](std::size_t i, char* out) {
    if (ranks_) {
      out = has_gaps ? std::ranges::copy(traversal.position_of(lanes[i]).get_str(), out).out
                     : decimals_.write_rank(lanes[i], out);
      *out++ = '\t';
    }
    out = copy_in_blocks(objects_[i].data(), objects_[i].size() - 1, out);
    for (std::size_t column = 0; column < columns_.size(); ++column) {
      *out++ = '\t';
      out = write_column(column, lanes[i], out);
    }
    *out = '\n';
    return out + 1;
  });
}

}  // namespace rankwise::detail
