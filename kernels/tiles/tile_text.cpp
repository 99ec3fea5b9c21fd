#include "kernels/tiles/tile_text.hpp"

#include <atomic>
#include "kernels/base/decimal.hpp"
#include "kernels/tiles/reframing.hpp"
#include "kernels/tiles/row_text.hpp"
#include "kernels/tiles/splice.hpp"

namespace rankwise::detail {
namespace {

// Longer objects go by way of a string, so that lines keep no room that they do not use.
constexpr std::size_t kMostNumbersInPlace = 4096;

// The text or stencil of each lane of a table.
struct MiddleTexts : PackedList<char> {};

// The lines that have been written from a table, until its text is worth keeping.
struct LinesWritten {
  LinesWritten() = default;
  LinesWritten(LinesWritten&& /*fresh*/) noexcept {}
  mutable std::atomic<std::size_t> count = 0;

  static std::size_t bytes() { return sizeof(LinesWritten); }
};

// In decimal, each number is followed by a space.
void spell(const Spelling& spelling, ObjectView numbers, std::string& text) {
  spelling.write(numbers, text);
  if (spelling.glyphs.empty() && !numbers.empty()) text += ' ';
}

// For numbers of three digits or more, which are few in an object.
template <class T>
void spell_large_numbers(const Tile& tile, std::span<const char> front, LaneList lanes,
                         PackedList<char>& lines) {
  const auto write = [=, rows = tile.rows<T>(), depth = tile.depth(), alphabet = tile.alphabet](
                         std::size_t i, char* out) {
    out = copy_in_blocks(front.data(), front.size(), out);
    const T* symbol = rows.first + lanes[i];
    const auto number = [&](std::size_t row) {
      const T given = symbol[row * rows.stride];
      return alphabet.empty() ? static_cast<Symbol>(given) : alphabet[given];
    };
    for (std::size_t left = depth; left >= 4; left -= 4, symbol += 4 * rows.stride)
      out = kDecimals.write_few<4>(number, out);
    if (depth % 4 == 1) out = kDecimals.write_few<1>(number, out);
    if (depth % 4 == 2) out = kDecimals.write_few<2>(number, out);
    if (depth % 4 == 3) out = kDecimals.write_few<3>(number, out);
    out[-1] = '\n';
    return out;
  };
  lines.append(lanes.size(), front.size() + tile.depth() * Decimals::kLongest, write);
}

void spell_without_keeping(const Spelling& spelling, const Tile& tile, Symbol largest,
                           std::span<const char> front, LaneList lanes, PackedList<char>& lines) {
  if (!spelling.glyphs.empty() || largest <= kLargestSpelled)
    return spell_rows(spelling, tile, largest, front, lanes, lines);
  switch (tile.tails->width()) {
    case LaneWidth::one: return spell_large_numbers<std::uint8_t>(tile, front, lanes, lines);
    case LaneWidth::two: return spell_large_numbers<std::uint16_t>(tile, front, lanes, lines);
    default: return spell_large_numbers<std::uint32_t>(tile, front, lanes, lines);
  }
}

}  // namespace

void TileText::write(TileReader& reader, LaneList lanes, PackedList<char>& lines) {
  if (own_writer_ && own_writer_(reader, lanes, lines)) return;
  if (spelling_) {
    TileReader& quickest = quickest_for_objects(reader);
    if (quickest.is_framed() && splice(*spelling_, quickest, lanes, lines)) return;
  }
  const bool decimal = spelling_ && spelling_->glyphs.empty();
  for (const Lane lane : lanes) {
    const ObjectView object = reader.object(lane);
    if (decimal && !object.empty() && object.size() <= kMostNumbersInPlace) {
      lines.append(1, object.size() * Decimals::kLongest, [object](std::size_t, char* line) {
        char* const end = kDecimals.write(object, line);
        end[-1] = '\n';
        return end;
      });
      continue;
    }
    text_.clear();
    write_(object, text_);
    text_ += '\n';
    lines.push_back(text_);
  }
}

bool TileText::splice(const Spelling& spelling, TileReader& reader, LaneList lanes,
                      PackedList<char>& lines) {
  const Tile& tile = reader.tile();
  text_.clear();
  letter_ends_.clear();
  for (const Symbol& letter : tile.alphabet) {
    spell(spelling, {&letter, 1}, text_);
    if (text_.size() > kMostStencilLetters) return false;
    letter_ends_ += static_cast<char>(text_.size());
  }
  // Another stream may write this table in another spelling. No letter ends at 0.
  key_.assign(letter_ends_).append(1, '\0').append(spelling.glyphs);

  if (const Coding& coding = reader.coding(); coding.is_the_object() &&
                                              spells_from_rows(tile, coding.largest) &&
                                              !is_worth_keeping(*tile.tails, lanes.size())) {
    text_.clear();
    spell(spelling, tile.head, text_);
    pieces_.clear();
    pieces_.push_back(text_);
    spell_without_keeping(spelling, tile, coding.largest, pieces_[0], lanes, lines);
    return true;
  }

  const TileReader::Frame frame = reader.frame();
  const bool ends_in_space = spelling.glyphs.empty() && frame.back.empty();
  // An empty object has no space for the newline to replace.
  const auto is_empty = [&](Lane lane) { return (*frame.middles)[tile.first + lane].empty(); };
  if (ends_in_space && frame.front.empty() && std::ranges::any_of(lanes, is_empty)) return false;

  const std::size_t joint = text_.size();
  spelling.write(frame.back, text_);
  text_ += '\n';
  const std::size_t front = text_.size();
  spell(spelling, frame.front, text_);
  pieces_.clear();
  pieces_.push_back(text_);

  splice_lines({.front = pieces_[0].subspan(front),
                .middles = &middles(spelling, *tile.tails, *frame.middles),
                .first = tile.first,
                .joint = pieces_[0].subspan(joint),
                .overlap = ends_in_space ? 1U : 0U,
                .letters = pieces_[0].first(joint)},
               lanes, lines);
  return true;
}

bool TileText::is_worth_keeping(const TailTable& table, std::size_t lanes) const {
  constexpr std::size_t kReadings = 16;
  std::atomic<std::size_t>& written = table.derived([] { return LinesWritten(); }, key_).count;
  if (written.load(std::memory_order_relaxed) >= kReadings * table.size()) return true;
  written.fetch_add(lanes, std::memory_order_relaxed);
  return false;
}

const PackedList<char>& TileText::middles(const Spelling& spelling, const TailTable& table,
                                          const ObjectList& numbers) {
  const auto end_of = [this](Symbol letter) {
    return letter < 0 ? 0 : static_cast<unsigned char>(letter_ends_[letter]);
  };
  const auto make = [&] {
    MiddleTexts made;
    for (std::size_t lane = 0; lane < numbers.size(); ++lane) {
      text_.clear();
      if (letter_ends_.empty()) {
        spell(spelling, numbers[lane], text_);
      } else {
        for (const Symbol letter : numbers[lane]) {
          for (int at = end_of(letter - 1); at < end_of(letter); ++at)
            text_ += static_cast<char>(at);
        }
      }
      made.push_back(text_);
    }
    return made;
  };
  return table.derived(make, key_);
}

}  // namespace rankwise::detail
