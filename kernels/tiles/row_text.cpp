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
        pieces_(round_up(is_decimal_ ? 2 * depth_ : depth_, row_text::kPiece) / row_text::kPiece),
        letters_(letters_of(spelling, tile.alphabet)),
        lookup_(letters_) {
    std::fill(text_ + depth_, text_ + pieces_ * row_text::kPiece, BlockRow{});
  }

  HWY_INLINE void spell(std::size_t first) {
    for (std::size_t lane = 0; lane < kBlockLanes; lane += Bytes::kCount) {
      const auto symbol = [this, rows = rows_, at = first + lane,
                           is_plain = letters_.empty()](std::size_t row) HWY_ATTR {
        const Bytes given = Bytes::load(rows[row] + at);
        return is_plain ? given : lookup_(given);
      };
      row_text::RowWriter out{text_, lane};
      if (is_decimal_) {
        const auto largest = [most = largest_](std::size_t) { return most; };
        row_text::put_digits(depth_, symbol, largest, out, {two_digits_, lane});
      } else {
        for (std::size_t row = 0, depth = depth_; row < depth; ++row) out.put(symbol(row));
      }
    }
    for (std::size_t piece = 0; piece < pieces_; ++piece)
      row_text::transpose(text_ + piece * row_text::kPiece);
  }

  HWY_INLINE void append(std::span<const char> front, LaneList lanes, PackedList<char>& lines) {
    switch (pieces_) {
      case 1: return append(kExactly<1>, front, lanes, lines);
      case 2: return append(kExactly<2>, front, lanes, lines);
      case 3: return append(kExactly<3>, front, lanes, lines);
      default: return append(pieces_, front, lanes, lines);
    }
  }

 private:
  template <std::size_t kPieces>
  static constexpr std::integral_constant<std::size_t, kPieces> kExactly = {};

  HWY_INLINE void append(auto pieces, std::span<const char> front, LaneList lanes,
                         PackedList<char>& lines) {
    const auto write = [=, this, depth = depth_, is_decimal = is_decimal_](std::size_t i,
                                                                           char* out) HWY_ATTR {
      const std::size_t lane = lanes[i] % kBlockLanes;
      out = copy_in_blocks(front.data(), front.size(), out);
      out = is_decimal ? row_text::copy_numbers(text_, two_digits_, pieces, depth, lane, out)
                       : row_text::copy_characters(text_, pieces, depth, lane, out) + 1;
      out[-1] = '\n';
      return out;
    };
    lines.append(lanes.size(), front.size() + 3 * depth_ + 1, write);
  }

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
  std::size_t pieces_;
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
