// The strings of a row are its last string with the first few free 1s turned to 0. A tail closes
// some of the head's open 1s and adds free ones of its own. So each string is one of a few versions
// of the head, made for each tile, and one of a few versions of the tail, made for each table.

#include <algorithm>

#include "kernels/families/chains/chains.hpp"
#include "kernels/tiles/tile_reader.hpp"

namespace rankwise::detail::chains {
namespace {

class StringLines {
 public:
  explicit StringLines(Strings strings) : strings_(strings) {}

  bool operator()(TileReader& reader, LaneList lanes, PackedList<char>& lines) {
    const Tile& tile = reader.tile();
    if (tile.objects != nullptr || tile.head.size() > kLongestHead) return false;
    const Tails& tails = tile.tails->derived([&] { return read_tails(*tile.tails); });
    heads_.clear();
    const std::size_t open = add_versions(tile.head, "", heads_).open;
    const std::size_t head_size = tile.head.size();
    const std::size_t tail_size = tile.depth() + 1;
    const char* const heads = heads_.items();

    for (const Lane lane : lanes) {
      const Unmatched in_tail = tails.unmatched[tile.first + lane];
      const std::size_t in_head = open - in_tail.closing;
      const std::size_t free = in_head + in_tail.open;
      const std::size_t most = strings_ == Strings::last ? 0 : free;
      const std::size_t least = strings_ == Strings::first ? free : 0;
      const char* const tail = tails.versions[tile.first + lane].data();
      lines.append(1, (most - least + 1) * (head_size + tail_size), [=](std::size_t, char* out) {
        for (std::size_t turned = most + 1; turned-- > least;) {
          const std::size_t of_head = std::min(turned, in_head);
          out = copy_in_blocks(heads + of_head * head_size, head_size, out);
          out = copy_in_blocks(tail + (turned - of_head) * tail_size, tail_size, out);
        }
        out[-1] = '\n';
        return out;
      });
    }
    return true;
  }

 private:
  // The versions of a head can take the square of its length.
  static constexpr std::size_t kLongestHead = 1024;

  struct Unmatched {
    Symbol closing = 0;  // 0s
    Symbol open = 0;     // 1s
  };

  // For each lane of a table.
  struct Tails {
    PackedList<char> versions;
    std::vector<Unmatched> unmatched;

    std::size_t bytes() const {
      return versions.bytes() + unmatched.capacity() * sizeof(Unmatched);
    }
  };

  // Adds one sequence: the bits and the ending, then again after each open 1 has turned to 0.
  Unmatched add_versions(ObjectView bits, std::string_view ending, PackedList<char>& versions) {
    Unmatched unmatched;
    open_.clear();
    text_.clear();
    for (const Symbol bit : bits) {
      if (bit == 1) {
        open_.push_back(text_.size());
      } else if (open_.empty()) {
        ++unmatched.closing;
      } else {
        open_.pop_back();
      }
      text_ += static_cast<char>('0' + bit);
    }
    text_ += ending;
    versions.append(1, (open_.size() + 1) * text_.size(), [this](std::size_t, char* out) {
      for (const std::size_t place : open_) {
        out = std::ranges::copy(text_, out).out;
        text_[place] = '0';
      }
      return std::ranges::copy(text_, out).out;
    });
    unmatched.open = static_cast<Symbol>(open_.size());
    return unmatched;
  }

  Tails read_tails(const TailTable& table) {
    Tails tails;
    Object tail(table.depth());
    for (std::size_t lane = 0; lane < table.size(); ++lane) {
      for (std::size_t row = 0; row < table.depth(); ++row) tail[row] = table.get(row, lane);
      tails.unmatched.push_back(add_versions(tail, " ", tails.versions));
    }
    return tails;
  }

  Strings strings_;
  PackedList<char> heads_;
  std::vector<std::size_t> open_;
  std::string text_;
};

}  // namespace

LineWriter string_lines(Strings strings) { return StringLines(strings); }

}  // namespace rankwise::detail::chains
