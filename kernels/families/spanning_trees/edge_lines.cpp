// A line names its edges by number, while a tile holds them in the sweep's order, so a tail has no
// text of its own. The edges go in octets of consecutive numbers. An octet that the tails touch has
// a text for each of its subsets, and the stretches between those are the same in the whole tile.

#include "kernels/families/spanning_trees/edge_lines.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <map>

#include "kernels/tiles/tile_reader.hpp"

namespace rankwise::detail::spanning_trees {
namespace {

class EdgeLines {
 public:
  EdgeLines(std::shared_ptr<const Sweep> sweep, decltype(Form::write) write)
      : sweep_(std::move(sweep)), write_(std::move(write)) {}

  bool operator()(TileReader& reader, LaneList lanes, PackedList<char>& lines) {
    const Tile& tile = reader.tile();
    if (tile.tails == nullptr || !reader.suits_vectors() || sweep_->edges.empty()) return false;
    if (lanes.size() < kFewestLines + tile.size / kLanesPerLine) return false;
    sweep_->read_head(tile.head, head_);
    find_subsets(tile);
    write_stretches();
    const std::size_t longest = find_pieces(tile.size);
    lines.append(lanes.size(), longest,
                 [lanes, pieces = std::span(pieces_)](std::size_t i, char* out) {
                   const Lane lane = lanes[i];
                   for (const Piece& piece : pieces) out = piece.copy(lane, out);
                   out[-1] = '\n';
                   return out;
                 });
    return true;
  }

 private:
  static constexpr Symbol kOctet = 8;
  // A tile costs about as much as so many lines written singly, and one more for so many lanes.
  static constexpr std::size_t kFewestLines = 4;
  static constexpr std::size_t kLanesPerLine = 32;

  // Texts of a PackedList, of which each lane picks one.
  struct Piece {
    const char* texts;
    const std::size_t* starts;
    const std::uint8_t* picks;

    // The first block goes without a test, since whether the text is empty is hard to predict.
    char* copy(Lane lane, char* out) const {
      constexpr std::size_t kBlock = PackedList<char>::kSlackBytes;
      const std::size_t* const start = starts + picks[lane];
      const char* const text = texts + start[0];
      const std::size_t size = start[1] - start[0];
      std::memcpy(out, text, kBlock);
      if (size > kBlock) [[unlikely]] {
        copy_in_blocks(text + kBlock, size - kBlock, out + kBlock);
      }
      return out + size;
    }
  };

  // With a space after each edge.
  void spell(ObjectView numbers, PackedList<char>& texts) {
    text_.clear();
    write_(numbers, text_);
    if (!numbers.empty()) text_ += ' ';
    texts.push_back(text_);
  }

  // Which octets the tails touch, and the subset that each lane takes of each.
  void find_subsets(const Tile& tile) {
    const ObjectView edges = sweep_->edges_after(tile.head);
    octets_.clear();
    for (const Symbol edge : edges) octets_.push_back(edge / kOctet);
    std::ranges::sort(octets_);
    octets_.erase(std::unique(octets_.begin(), octets_.end()), octets_.end());

    const std::size_t size = tile.size;
    subsets_.resize(std::max(subsets_.size(), octets_.size() * size));
    for (std::size_t i = 0; i < octets_.size(); ++i) {
      std::fill_n(&subsets_[i * size], size, head_.octet(octets_[i]));
    }
    const Rows<std::uint8_t> rows = tile.rows<std::uint8_t>();
    for (std::size_t at = 0; at < edges.size(); ++at) {
      const auto i = std::ranges::lower_bound(octets_, edges[at] / kOctet) - octets_.begin();
      std::uint8_t* const subsets = &subsets_[i * size];
      const std::uint8_t* const symbols = rows[at / kDigitsPerSymbol];
      const auto digit = static_cast<std::uint8_t>(1 << at % kDigitsPerSymbol);
      const auto member = static_cast<std::uint8_t>(1 << edges[at] % kOctet);
      for (std::size_t lane = 0; lane < size; ++lane) {
        subsets[lane] |= member & -static_cast<int>((symbols[lane] & digit) == digit);
      }
    }
  }

  // The head's edges before each touched octet, and after the last.
  void write_stretches() {
    head_.write(numbers_);
    stretches_.clear();
    auto from = numbers_.cbegin();
    for (const Symbol octet : octets_) {
      const auto to = std::upper_bound(from, numbers_.cend(), octet * kOctet);
      spell({from, to}, stretches_);
      from = std::upper_bound(to, numbers_.cend(), (octet + 1) * kOctet);
    }
    spell({from, numbers_.cend()}, stretches_);
  }

  const PackedList<char>& texts_of(Symbol octet) {
    PackedList<char>& texts = octet_texts_[octet];
    const auto edges = std::min<std::int64_t>(
        kOctet, std::ssize(sweep_->graph->edges) - std::int64_t{octet} * kOctet);
    for (std::size_t subset = texts.size(); subset >> edges == 0; ++subset) {
      numbers_.clear();
      for (Symbol i = 0; i < edges; ++i) {
        if ((subset >> i & 1) != 0) numbers_.push_back(octet * kOctet + i + 1);
      }
      spell(numbers_, texts);
    }
    return texts;
  }

  // Returns a bound on a line's length.
  std::size_t find_pieces(std::size_t lanes) {
    static constexpr std::array<std::uint8_t, kTileLanes> kAlwaysFirst = {};
    pieces_.clear();
    std::size_t longest = stretches_.starts()[stretches_.size()];
    for (std::size_t i = 0; i <= octets_.size(); ++i) {
      if (!stretches_[i].empty()) {
        pieces_.push_back({stretches_.items(), stretches_.starts() + i, kAlwaysFirst.data()});
      }
      if (i == octets_.size()) break;
      const PackedList<char>& texts = texts_of(octets_[i]);
      pieces_.push_back({texts.items(), texts.starts(), &subsets_[i * lanes]});
      longest += texts.longest();
    }
    return longest;
  }

  std::shared_ptr<const Sweep> sweep_;
  decltype(Form::write) write_;
  std::map<Symbol, PackedList<char>> octet_texts_;

  // Of the current tile.
  EdgeBits head_;
  Object octets_;
  std::vector<std::uint8_t> subsets_;  // a row of lanes for each octet
  PackedList<char> stretches_;
  std::vector<Piece> pieces_;

  Object numbers_;
  std::string text_;
};

}  // namespace

LineWriter edge_line_writer(std::shared_ptr<const Sweep> sweep, decltype(Form::write) write) {
  return EdgeLines(std::move(sweep), std::move(write));
}

}  // namespace rankwise::detail::spanning_trees
