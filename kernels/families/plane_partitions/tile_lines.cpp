// The form `rows` for a whole tile. Sixteen matrices are toggled at once. Each line then spells
// every cell that any of the sixteen uses, a 0 as no text, so that no branch depends on its shape.

#include <cstring>

#include "kernels/families/plane_partitions/toggles.hpp"
#include "kernels/methods/prefab/multiset_tiles.hpp"
#include "kernels/tiles/tile_reader.hpp"

namespace rankwise::detail::plane_partitions {
namespace {

// Added to the first entry of each row but the first.
constexpr std::uint8_t kAfterBreak = 128;

// Each entry's characters from the lowest byte up, and their number in the highest.
constexpr auto kEntryTexts = [] {
  std::array<std::uint64_t, std::size_t{2} * kAfterBreak> texts{};
  const auto prepend = [](std::uint64_t& text, std::uint64_t character) {
    text = ((text >> 56) + 1) << 56 | (text << 16 >> 8) | character;
  };
  for (std::size_t entry = 1; entry < kAfterBreak; ++entry) {
    prepend(texts[entry], ' ');
    for (std::size_t left = entry; left > 0; left /= 10) prepend(texts[entry], '0' + left % 10);
    texts[kAfterBreak + entry] = texts[entry];
    for (const char character : {' ', '/'}) prepend(texts[kAfterBreak + entry], character);
  }
  return texts;
}();

class RowLines {
 public:
  explicit RowLines(Symbol n) : longest_line_(n * std::string_view("1 / ").size()) {}

  bool operator()(TileReader& reader, LaneList lanes, PackedList<char>& lines) {
    const Tile& tile = reader.tile();
    if (tile.objects != nullptr) return false;
    head_.resize(prefab::listed_terms(tile.head));
    for (std::size_t i = 0; i < head_.size(); ++i) head_[i] = prefab::listed_term(tile.head, i);
    if (!head_.empty() && head_.front().prime.weight > kHeaviestToggled) return false;

    std::size_t live = prefab::live_rows(tile, kCells);
    const Rows<std::uint8_t> rows = tile.rows<std::uint8_t>();
    while (!lanes.empty()) {
      const std::size_t first = lanes.front();
      // Lanes descend, so the first rows stay 0 once they are.
      while (live > 1 && rows[tile.depth() - live][first] == 0) --live;
      toggle(tile, first, live);
      const auto end =
          std::ranges::find_if(lanes, [=](Lane lane) { return lane >= first + kLanes; });
      spell({lanes.begin(), end}, lines);
      lanes = {end, lanes.end()};
    }
    return true;
  }

 private:
  static constexpr std::size_t kLanes = sizeof(EntryLanes);
  static constexpr std::ptrdiff_t kStride = Toggles<EntryLanes>::kStride;

  void toggle(const Tile& tile, std::size_t first, std::size_t live) {
    const Rows<std::uint8_t> rows = tile.rows<std::uint8_t>();
    // Past the tile's end a row holds anything, which could lead a reflection out of the grid.
    constexpr EntryLanes kIndices = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    const auto in_tile = kIndices < static_cast<std::uint8_t>(std::min(tile.size - first, kLanes));
    std::size_t row = tile.depth() - live;
    toggles_.change_to(head_, kCells.at(live - 1), [&] {
      EntryLanes copies;
      std::memcpy(&copies, rows[row++] + first, kLanes);
      return in_tile ? copies : EntryLanes{};
    });
  }

  // The first of the lanes is the first that was toggled.
  void spell(LaneList lanes, PackedList<char>& lines) {
    EntryLanes* end = cells_.data();
    std::uint8_t opening = 0;
    for (const EntryLanes* row = toggles_.first_row(); is_used(*row); row += kStride) {
      *end++ = *row + std::exchange(opening, kAfterBreak);
      for (const EntryLanes* entry = row + 1; is_used(*entry); ++entry) *end++ = *entry;
    }
    lines.append(lanes.size(), longest_line_, [=, start = cells_.data()](std::size_t i, char* out) {
      const std::size_t lane = lanes[i] - lanes.front();
#pragma GCC unroll 4
      for (const EntryLanes* cell = start; cell != end; ++cell) {
        const std::uint64_t text = kEntryTexts[(*cell)[lane]];
        std::memcpy(out, &text, sizeof(text));
        out += text >> 56;
      }
      out[-1] = '\n';
      return out;
    });
  }

  std::size_t longest_line_;
  prefab::Terms head_;
  Toggles<EntryLanes> toggles_;
  std::vector<EntryLanes> cells_ = std::vector<EntryLanes>(kStride * kStride);  // those in use
};

}  // namespace

std::function<LineWriter()> row_lines(Symbol n) {
  if (n == 0 || n >= kAfterBreak) return {};
  return [n] { return RowLines(n); };
}

}  // namespace rankwise::detail::plane_partitions
