// Lines straight from a tile's rows. A search uses each table once, so TileText would gain nothing
// by keeping its text.

#include <array>
#include <cstring>
#include <string>

#include "kernels/families/graph_searches/graph_searches.hpp"
#include "kernels/tiles/tile_reader.hpp"

namespace rankwise::detail::graph_searches {
namespace {

// A few rows of a lane are read as the digits of one index, which finds the text of them all.
//
// Such a text is a phrase. With symbols up to 3, the rows 2, 1, 3 are 213 in base 4, and phrase 39
// is "2 1 3 ".
class PhraseLines {
 public:
  explicit PhraseLines(Symbol largest) : base_(largest + 1) {
    // The digit 0 is no symbol, and has no text.
    for (; phrases_.size() * base_ <= kMostPhrases && rows_in_phrase_ < kMostRows;
         ++rows_in_phrase_) {
      for (const Phrase& start : std::exchange(phrases_, {})) {
        phrases_.push_back(start);
        for (Symbol symbol = 1; symbol <= largest; ++symbol) phrases_.push_back(start.with(symbol));
      }
    }
  }

  bool operator()(TileReader& reader, LaneList lanes, PackedList<char>& lines) {
    const Tile& tile = reader.tile();
    if (tile.objects != nullptr) return false;
    head_.clear();
    head_.append(1, tile.head.size() * kLongestNumber, [&](std::size_t, char* out) {
      for (const Symbol symbol : tile.head) out = phrases_[symbol].write(out);
      return out;
    });
    index_rows(tile);
    lines.append(lanes.size(), head_[0].size() + tile.depth() * kLongestNumber,
                 [lanes, head = head_[0], phrases = phrases_.data(), indices = std::span(indices_),
                  stride = tile.size](std::size_t i, char* out) {
                   out = copy_in_blocks(head.data(), head.size(), out);
                   for (std::size_t at = lanes[i]; at < indices.size(); at += stride) {
                     out = phrases[indices[at]].write(out);
                   }
                   out[-1] = '\n';
                   return out;
                 });
    return true;
  }

 private:
  static constexpr std::size_t kLongestNumber = 4;  // with its space
  // Within both limits, a phrase has room for its text.
  static constexpr std::size_t kMostPhrases = 4096;
  static constexpr std::size_t kMostRows = 7;

  struct Phrase {
    std::array<char, 15> text = {};
    std::uint8_t size = 0;

    Phrase with(Symbol symbol) const {
      Phrase longer = *this;
      for (const char letter : std::to_string(symbol) + ' ') longer.text.at(longer.size++) = letter;
      return longer;
    }
    char* write(char* out) const {
      char* const end = out + size;
      std::memcpy(out, this, sizeof(Phrase));
      return end;
    }
  };

  void index_rows(const Tile& tile) {
    const std::size_t size = tile.size;
    const std::uint16_t base = base_;
    indices_.assign((tile.depth() + rows_in_phrase_ - 1) / rows_in_phrase_ * size, 0);
    for (std::size_t row = 0; row < tile.depth(); ++row) {
      const std::uint8_t* const symbols = tile.rows<std::uint8_t>()[row];
      std::uint16_t* const index = &indices_[row / rows_in_phrase_ * size];
      for (std::size_t i = 0; i < size; ++i) index[i] = index[i] * base + symbols[i];
    }
  }

  std::uint16_t base_;
  std::size_t rows_in_phrase_ = 0;
  std::vector<Phrase> phrases_{1};
  PackedList<char> head_;
  std::vector<std::uint16_t> indices_;  // a row for each phrase of the tails
};

}  // namespace

Form numbers_form(std::string name, std::string definition, Symbol largest) {
  Form form = spelled_form(std::move(name), std::move(definition));
  if (width_for(largest) == LaneWidth::one) {
    form.make_line_writer = [largest] { return PhraseLines(largest); };
  }
  return form;
}

}  // namespace rankwise::detail::graph_searches
