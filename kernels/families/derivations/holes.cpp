#include "kernels/families/derivations/holes.hpp"

#include <algorithm>
#include <cstdint>

#include "kernels/base/assertion.hpp"

namespace rankwise::detail::derivations {
namespace {

constexpr Symbol kHighestLevelInHole = kDeepestTail + 1;

struct NoHoles {
  static const Hole* hole_at(Symbol, Symbol, Symbol, Extent) { return nullptr; }
  static Extent extent(Symbol, Symbol) { return {}; }
};

// A range may hold thousands of options, so the cache keeps the choice.
struct ChosenRange {
  const Hole* hole;
  static std::size_t bytes() { return 0; }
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
  if (!is_few(of_option(part, size, first) * later)) return nullptr;
  const std::array key{part, size, first, static_cast<Symbol>(later.lanes),
                       static_cast<Symbol>(later.rows)};
  return cache_.get(key, [&] { return ChosenRange{widest_range(part, size, first, later)}; }).hole;
}

const Hole* Holes::widest_range(Symbol part, Symbol size, Symbol first, Extent later) {
  Extent range = of_option(part, size, first);
  Symbol last = first;
  while (last != shapes_.at(part, size).last_option) {
    const Symbol next = shapes_.next_option(part, size, last);
    const Extent own = of_option(part, size, next);
    const Extent wider{range.lanes + own.lanes, std::max(range.rows, own.rows)};
    if (!is_few(own * later) || !fits(wider * later)) break;
    range = wider;
    last = next;
  }
  // A lone option is better opened: its parts are holes that other skeletons have too.
  return last == first ? nullptr : &hole({part, size, first, last}, range);
}

const Hole& Holes::hole(const Key& key, Extent extent) {
  return cache_.get(key, [&] { return build_hole(key, extent); });
}

Hole Holes::build_hole(const Key& key, Extent extent) const {
  RANKWISE_ASSERT(fits(extent));
  const auto& [part, size, first, last] = key;
  Hole made{.is_pair = shapes_.parts().all[part].is_pair(),
            .last_option = last,
            .ways = {},
            .levels = TailTable(extent.lanes, extent.rows, kHighestLevelInHole)};
  Object levels(extent.rows);
  ObjectList all_levels;
  NoHoles no_holes;
  Skeleton tree(shapes_, extent.rows, levels.data());
  for (tree.start(part, size, {&first, 1}, no_holes);; tree.advance(no_holes)) {
    made.ways.push_back(tree.rules());
    all_levels.push_back({levels.data(), tree.rules().size()});
    if (made.ways.size() == extent.lanes) break;
  }
  made.levels.assign(all_levels);
  return made;
}

const TailTable& Holes::table(std::span<const PlacedHole> holes) {
  sequence_.clear();
  for (const PlacedHole& placed : holes) sequence_.push_back(placed.hole);
  return cache_.get(sequence_, [this] { return build_table(); });
}

// The last hole's way changes fastest, as the last digit of a number does.
TailTable Holes::build_table() const {
  Extent all;
  for (const Hole* const hole : sequence_) {
    all = all * Extent{.lanes = hole->levels.size(), .rows = hole->levels.depth()};
  }
  RANKWISE_ASSERT(fits(all));
  TailTable table(all.lanes, all.rows, kHighestLevelInHole);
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
  return table;
}

}  // namespace rankwise::detail::derivations
