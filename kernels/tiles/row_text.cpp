#include "kernels/tiles/row_text.hpp"

#include "kernels/tiles/row_text-inl.hpp"
#include "kernels/tiles/tile_reader.hpp"
#include "kernels/tiles/vector_code.hpp"

RANKWISE_BEGIN_VECTOR_CODE(rankwise::detail)

// The text of the tails in one block of a tile's lanes.
class SpelledBlock {
  using Bytes = row_text::Bytes;

 public:
  SpelledBlock(const Spelling& spelling, const Tile& tile, Symbol largest)
      : rows_(tile.rows<std::uint8_t>()),
        depth_(tile.depth()),
        largest_(largest),
        is_decimal_(spelling.glyphs.empty()),
        letters_(letters_of(spelling, tile.alphabet)),
        lookup_(letters_) {}

  HWY_INLINE void spell(std::size_t first) {
    std::size_t length = 0;
    for (std::size_t lane = 0; lane < kBlockLanes; lane += Bytes::kCount) {
      Bytes symbols[kMostSpelledRows];
      const std::size_t depth = depth_;
      for (std::size_t row = 0; row < depth; ++row)
        symbols[row] = Bytes::load(rows_[row] + first + lane);
      if (!letters_.empty()) lookup_.replace(symbols, depth);
      row_text::RowWriter out{text_, lane};
      if (is_decimal_) {
        const auto largest = [most = largest_](std::size_t) { return most; };
        row_text::put_digits({symbols, depth}, largest, out, {two_digits_, lane});
      } else {
        for (std::size_t row = 0; row < depth; ++row) out.put(symbols[row]);
        while ((out.next - text_) % row_text::kPiece != 0) out.put(0);
      }
      length = static_cast<std::size_t>(out.next - text_);
    }
    for (std::size_t row = 0; row < length; row += row_text::kPiece)
      row_text::transpose(text_ + row);
  }

  HWY_INLINE void append(std::span<const char> front, LaneList lanes, PackedList<char>& lines) {
    lines.append(
        lanes.size(), front.size() + 3 * depth_ + 1,
        [=, this, depth = depth_, is_decimal = is_decimal_](std::size_t i, char* out) HWY_ATTR {
          const std::size_t lane = lanes[i] % kBlockLanes;
          out = copy_in_blocks(front.data(), front.size(), out);
          out = is_decimal ? row_text::copy_numbers(text_, two_digits_, depth, lane, out)
                           : row_text::copy_characters(text_, depth, lane, out) + 1;
          out[-1] = '\n';
          return out;
        });
  }

 private:
  // What each symbol stands for: a glyph, or else a number. Empty if it stands for itself.
  static Object letters_of(const Spelling& spelling, ObjectView alphabet) {
    if (alphabet.empty()) return {spelling.glyphs.begin(), spelling.glyphs.end()};
    Object letters(alphabet.begin(), alphabet.end());
    if (spelling.glyphs.empty()) return letters;
    for (Symbol& letter : letters) letter = static_cast<unsigned char>(spelling.glyphs[letter]);
    return letters;
  }

  Rows<std::uint8_t> rows_;
  std::size_t depth_;
  std::size_t largest_;
  bool is_decimal_;
  Object letters_;
  Lookup<Bytes> lookup_;
  BlockRow text_[2 * kMostSpelledRows];
  BlockRow two_digits_[kMostSpelledRows / row_text::kNumbersInPiece];
};

// Flattened, because append() has another target and would call the lambda for each line.
HWY_FLATTEN void spell_rows(const Spelling& spelling, const Tile& tile, Symbol largest,
                            std::span<const char> front, LaneList lanes, PackedList<char>& lines) {
  SpelledBlock block(spelling, tile, largest);
  while (!lanes.empty()) {
    const std::size_t first = lanes[0] / kBlockLanes * kBlockLanes;
    std::size_t count = std::min(lanes.size(), kBlockLanes);
    while (lanes[count - 1] >= first + kBlockLanes) --count;
    block.spell(first);
    block.append(front, lanes.first(count), lines);
    lanes = lanes.subspan(count);
  }
}

RANKWISE_END_VECTOR_CODE

RANKWISE_DISPATCH(rankwise::detail, spell_rows)
