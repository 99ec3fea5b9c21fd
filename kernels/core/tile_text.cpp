#include "kernels/core/tile_text.hpp"

#include <array>
#include <cstring>

#include "kernels/core/decimal.hpp"

namespace rankwise::detail {
namespace {

// The text of one letter of an alphabet, with its length in the last byte: one load gives both.
using Letter = std::array<char, 16>;

// Longer objects go by way of a string, so that lines keep no room that they do not use.
constexpr std::size_t kMostNumbersInPlace = 4096;

// Ends the line that starts at `line`. Each spaced piece ends in a space, which is one too many.
char* end_line(const char* line, char* out, bool spaced) {
  out -= spaced && out != line ? 1 : 0;
  *out = '\n';
  return out + 1;
}

}  // namespace

void TileText::write(TileReader& reader, LaneList lanes, PackedList<char>& lines) {
  if (own_writer_ && own_writer_(reader, lanes, lines)) return;
  if (form_.spelling && reader.is_framed()) {
    splice(*form_.spelling, reader, lanes, lines);
    return;
  }
  const bool decimal = form_.spelling && form_.spelling->glyphs.empty();
  for (const Lane lane : lanes) {
    const ObjectView object = reader.object(lane);
    if (decimal && object.size() <= kMostNumbersInPlace) {
      lines.append(1, object.size() * Decimals::kLongest + 1, [object](std::size_t, char* line) {
        return end_line(line, kDecimals.write(object, line), true);
      });
      continue;
    }
    text_.clear();
    form_.write(object, text_);
    text_ += '\n';
    lines.push_back(text_);
  }
}

void TileText::spell(const Spelling& spelling, ObjectView numbers, PackedList<char>& pieces) {
  text_.clear();
  spelling.write(numbers, text_);
  if (spelling.glyphs.empty() && !numbers.empty()) text_ += ' ';
  pieces.push_back(text_);
}

void TileText::splice(const Spelling& spelling, TileReader& reader, LaneList lanes,
                      PackedList<char>& lines) {
  const Tile& tile = reader.tile();
  const TileReader::Frame frame = reader.frame();
  margins_.clear();
  spell(spelling, frame.front, margins_);
  spell(spelling, frame.back, margins_);

  const auto write_lines = [&](std::size_t longest_middle, auto write_middle) {
    const std::span<const char> front = margins_[0];
    const std::span<const char> back = margins_[1];
    lines.append(
        lanes.size(), front.size() + longest_middle + back.size() + 1,
        [=, first = tile.first, spaced = spelling.glyphs.empty()](std::size_t i, char* line) {
          char* out = copy_in_blocks(front.data(), front.size(), line);
          out = write_middle(first + lanes[i], out);
          return end_line(line, copy_in_blocks(back.data(), back.size(), out), spaced);
        });
  };

  if (tile.alphabet.empty()) {
    PackedList<char>& middles = tile.tails->decoded().text;
    for (std::size_t lane = middles.size(); lane < frame.middles->size(); ++lane) {
      spell(spelling, (*frame.middles)[lane], middles);
    }
    write_lines(middles.longest(),
                [text = middles.items(), starts = middles.starts()](std::size_t lane, char* out) {
                  return copy_in_blocks(text + starts[lane], starts[lane + 1] - starts[lane], out);
                });
    return;
  }

  letters_.clear();
  std::vector<Letter> letters(tile.alphabet.size());
  for (std::size_t i = 0; i < letters.size(); ++i) {
    spell(spelling, tile.alphabet.subspan(i, 1), letters_);
    std::ranges::copy(letters_[i], letters[i].begin());
    letters[i].back() = static_cast<char>(letters_[i].size());
  }
  write_lines(tile.depth() * letters_.longest(),
              [table = letters.data(), tails = frame.middles->items(), depth = tile.depth()](
                  std::size_t lane, char* out) {
                for (const Symbol symbol : ObjectView(tails + lane * depth, depth)) {
                  std::memcpy(out, table[symbol].data(), sizeof(Letter));
                  out += table[symbol].back();
                }
                return out;
              });
}

}  // namespace rankwise::detail
