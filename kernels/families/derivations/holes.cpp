#include "kernels/families/derivations/holes.hpp"

#include <algorithm>
#include <cstdint>

namespace rankwise::detail::derivations {
namespace {

constexpr Symbol kHighestLevelInHole = kDeepestTail + 1;
constexpr std::size_t kBytesPerEntry = 256;

struct NoHoles {
  static const Hole* cut(Symbol, Symbol, Symbol, Extent) { return nullptr; }
  static Extent extent(Symbol, Symbol) { return {}; }
};

// Writes each symbol `times` times, and then all that over and over, until `lanes` are full.
void spread(std::span<const std::uint8_t> symbols, std::size_t times, std::uint8_t* row,
            std::size_t lanes) {
  // A block may spill into the rows below, which are still to be written, or the table's slack.
  constexpr std::size_t kBlock = 16;
  std::size_t done = 0;
  for (const std::uint8_t symbol : symbols) {
    for (std::size_t i = 0; i < times; i += kBlock) std::fill_n(row + done + i, kBlock, symbol);
    done += times;
  }
  for (; done < lanes; done *= 2) std::copy_n(row, std::min(done, lanes - done), row + done);
}

}  // namespace

Extent Holes::of_option(Symbol part, Symbol size, Symbol option) const {
  if (const Parts::Part& pair = shapes_.parts().all[part]; pair.is_pair()) {
    return of_trees(pair.first, option) * of_trees(pair.rest, size - option);
  }
  const Parts::Alternative& rule = shapes_.parts().rules[option];
  return Extent{.rows = 1} * of_trees(rule.body, size - rule.terminals);
}

const Hole& Holes::whole(Symbol part, Symbol size) {
  const Shape& shape = shapes_.at(part, size);
  return hole({part, size, shape.first_option, shape.last_option}, of_trees(part, size));
}

const Hole* Holes::some_options(Symbol part, Symbol size, Symbol first, Extent later) {
  const auto is_few = [&](Extent own) {
    return fits(own * later) && (own * later).lanes < limits_.few_lanes;
  };
  Extent range = of_option(part, size, first);
  if (!is_few(range)) return nullptr;
  const auto [entry, is_new] = ranges_.try_emplace(
      {part, size, first, static_cast<Symbol>(later.lanes), static_cast<Symbol>(later.rows)});
  if (!is_new) return entry->second;
  bytes_ += kBytesPerEntry;
  Symbol last = first;
  while (last != shapes_.at(part, size).last_option) {
    const Symbol next = shapes_.next_option(part, size, last);
    const Extent own = of_option(part, size, next);
    const Extent wider{range.lanes + own.lanes, std::max(range.rows, own.rows)};
    if (!is_few(own) || !fits(wider * later)) break;
    range = wider;
    last = next;
  }
  // A lone option is better opened: its parts are holes that other skeletons have too.
  if (last != first) entry->second = &hole({part, size, first, last}, range);
  return entry->second;
}

const Hole& Holes::hole(const Key& key, Extent extent) {
  if (const auto known = holes_.find(key); known != holes_.end()) return known->second;
  const auto& [part, size, first, last] = key;
  Hole made{shapes_.parts().all[part].is_pair(),
            last,
            {},
            TailTable(extent.lanes, extent.rows, kHighestLevelInHole)};
  Object levels(extent.rows);
  ObjectList all_levels;
  NoHoles cutter;
  Skeleton tree(shapes_, extent.rows, levels.data());
  for (tree.start(part, size, {&first, 1}, cutter);; tree.advance(cutter)) {
    made.ways.push_back(tree.rules());
    all_levels.push_back({levels.data(), tree.rules().size()});
    if (made.ways.size() == extent.lanes) break;
  }
  made.levels.assign(all_levels);
  bytes_ += kBytesPerEntry + made.ways.bytes() + made.levels.bytes();
  return holes_.emplace(key, std::move(made)).first->second;
}

const TailTable& Holes::table(std::span<const PlacedHole> holes) {
  sequence_.clear();
  Extent all;
  for (const PlacedHole& placed : holes) {
    sequence_.push_back(placed.hole);
    all = all * Extent{placed.hole->levels.size(), placed.hole->levels.depth()};
  }
  const auto [entry, is_new] =
      tables_.try_emplace(sequence_, all.lanes, all.rows, kHighestLevelInHole);
  TailTable& table = entry->second;
  if (!is_new) return table;
  std::size_t times = all.lanes;
  std::size_t row = 0;
  for (const Hole* const hole : sequence_) {
    const TailTable& levels = hole->levels;
    times /= levels.size();
    for (std::size_t own = 0; own < levels.depth(); ++own) {
      spread({levels.rows<std::uint8_t>()[own], levels.size()}, times,
             table.row_to_fill<std::uint8_t>(row++), all.lanes);
    }
  }
  bytes_ += kBytesPerEntry + table.bytes();
  return table;
}

void Holes::forget_if_full() {
  if (bytes_ <= limits_.most_bytes) return;
  tables_.clear();
  ranges_.clear();
  holes_.clear();
  bytes_ = 0;
}

}  // namespace rankwise::detail::derivations
