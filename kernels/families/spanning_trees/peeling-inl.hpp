// Finds diameters by plucking all the leaves at once, round after round. If r rounds leave just a
// tree's centre, its diameter is 2r, and one more if the centre is two vertices. That takes only
// logic, so each tree gets one bit: bit k of byte i of a vector belongs to the tree in lane i of
// the k-th of eight vectors. Compiled for each instruction set.

#if defined(RANKWISE_PEELING_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef RANKWISE_PEELING_INL
#undef RANKWISE_PEELING_INL
#else
#define RANKWISE_PEELING_INL
#endif

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <numeric>

#include "kernels/families/spanning_trees/tile_graph.hpp"
#include "kernels/tiles/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace rankwise::detail::spanning_trees::HWY_NAMESPACE {

using namespace rankwise::detail::HWY_NAMESPACE;
namespace {

class Peeling {
  using Word = std::uint64_t;
  using Tag = hn::ScalableTag<Word>;
  using Bits = hn::Vec<Tag>;
  static constexpr std::size_t kWords = hn::MaxLanes(Tag());
  static constexpr std::size_t kBytes = 8 * kWords;
  static constexpr std::size_t kTrees = 8 * kBytes;  // in a vector
  static_assert(kTrees <= kLaneStride);
  // A vertex has few neighbours, so several vectors share each pass through them.
  static constexpr std::size_t kTogether = 4;
  static constexpr std::size_t kSetWords = kTogether * kWords;  // of a set of trees
  static constexpr std::size_t kMostDigits = 32;
  static_assert(kDigitsPerSymbol == 4);

 public:
  void measure(const TileGraph& graph, const Tile& tile, Column& column) {
    open(graph, tile);
    const Rows<std::uint8_t> rows = tile.rows<std::uint8_t>();
    constexpr std::array kPeelers = {&Peeling::peel<1>, &Peeling::peel<2>, &Peeling::peel<3>,
                                     &Peeling::peel<kTogether>};
    for (std::size_t lane = 0; lane < tile.size; lane += kTogether * kTrees) {
      std::size_t vectors = 0;
      for (std::size_t at = lane; at < tile.size && vectors < kTogether; at += kTrees) {
        load(rows, at, tile.size - at, vectors++);
      }
      const std::size_t digits = (this->*kPeelers[vectors - 1])();
      for (std::size_t v = 0; v < vectors; ++v) store(digits, v, column, lane + v * kTrees);
    }
  }

 private:
  // As the offsets of their sets.
  struct Neighbour {
    std::uint32_t vertex;
    std::uint32_t edge;

    HWY_INLINE Bits joins(const Word* vertices, const Word* edges) const {
      return hn::And(hn::Load(Tag(), vertices + vertex), hn::Load(Tag(), edges + edge));
    }
  };

  // Sets of trees. Those whose diameter has each binary digit,
  Word* diameters() { return memory_.as<Word>(); }
  // those that have each vertex, before a round and after it,
  Word* remains() { return diameters() + kMostDigits * kSetWords; }
  Word* stays() { return remains() + vertices_ * kSetWords; }
  // and those that have the head's edges, and then each edge of the tail.
  Word* present() { return stays() + vertices_ * kSetWords; }

  void open(const TileGraph& graph, const Tile& tile) {
    graph.head_edges(tile.head, ends_);
    const std::size_t in_head = ends_.size();
    const std::size_t first = std::min(tile.head.size() * kDigitsPerSymbol, graph.ends.size());
    ends_.insert(ends_.end(), graph.ends.begin() + static_cast<std::ptrdiff_t>(first),
                 graph.ends.end());
    vertices_ = graph.bridge_degrees.size();
    depth_ = tile.depth();
    const std::size_t sets = kMostDigits + 2 * vertices_ + 1 + depth_ * kDigitsPerSymbol;
    const std::size_t bytes = sets * kSetWords * sizeof(Word);
    if (memory_.bytes() < bytes) memory_ = LaneMemory(bytes);

    starts_.assign(vertices_ + 1, 0);
    for (const auto [from, to] : ends_) {
      ++starts_[from];
      ++starts_[to];
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    neighbours_.resize(2 * ends_.size());
    const auto offset = [](std::size_t set) { return static_cast<std::uint32_t>(set * kSetWords); };
    for (std::size_t edge = 0; edge < ends_.size(); ++edge) {
      const auto [from, to] = ends_[edge];
      const std::uint32_t set = offset(edge < in_head ? 0 : 1 + edge - in_head);
      neighbours_[--starts_[from]] = {offset(to), set};
      neighbours_[--starts_[to]] = {offset(from), set};
    }
  }

  // Swaps the masked bits of `low` with those that stand Shift places higher in `high`.
  template <int Shift>
  static HWY_INLINE void swap_bits(Bits& high, Bits& low, Word mask) {
    const Bits differ = hn::And(hn::Xor(hn::ShiftRight<Shift>(high), low), hn::Set(Tag(), mask));
    low = hn::Xor(low, differ);
    high = hn::Xor(high, hn::ShiftLeft<Shift>(differ));
  }

  // Fills one vector of each set. Lanes past the trees may hold cycles, so they get no vertices.
  void load(Rows<std::uint8_t> rows, std::size_t lane, std::size_t trees, std::size_t vector) {
    const Tag tag;
    Bits all = hn::Set(tag, ~Word{0});
    if (trees < kTrees) {
      Word words[kWords];
      std::memset(words, (1 << trees / kBytes) - 1, kBytes);
      std::memset(words, (2 << trees / kBytes) - 1, trees % kBytes);
      all = hn::LoadU(tag, words);
    }
    Word* to = remains() + vector * kWords;
    for (std::size_t left = vertices_; left > 0; --left, to += kSetWords) hn::Store(all, tag, to);
    to = present() + vector * kWords;
    hn::Store(all, tag, to);
    for (std::size_t row = 0, depth = depth_; row < depth; ++row) {
      const auto* const symbols = reinterpret_cast<const Word*>(rows[row] + lane);
      Bits bits[kDigitsPerSymbol];
      for (std::size_t k = 0; k < kDigitsPerSymbol; ++k) {
        bits[k] = hn::Or(hn::LoadU(tag, symbols + k * kWords),
                         hn::ShiftLeft<4>(hn::LoadU(tag, symbols + (k + 4) * kWords)));
      }
      // Transposes each square of four symbols by four digits.
      swap_bits<1>(bits[0], bits[1], 0x5555'5555'5555'5555);
      swap_bits<1>(bits[2], bits[3], 0x5555'5555'5555'5555);
      swap_bits<2>(bits[0], bits[2], 0x3333'3333'3333'3333);
      swap_bits<2>(bits[1], bits[3], 0x3333'3333'3333'3333);
      for (const Bits& digit : bits) hn::Store(digit, tag, to += kSetWords);
    }
  }

  // A vertex stays in the trees in which two of its neighbours remain.
  template <std::size_t Vectors>
  HWY_INLINE void pluck(std::span<const std::uint32_t> live) {
    const Tag tag;
    const Word* const vertices = remains();
    const Word* const edges = present();
    Word* const out = stays();
    const Neighbour* const neighbours = neighbours_.data();
    const std::uint32_t* const starts = starts_.data();
    for (const std::size_t vertex : live) {
      const Neighbour* neighbour = neighbours + starts[vertex];
      const Neighbour* const end = neighbours + starts[vertex + 1];
      Bits once[Vectors];
      Bits twice[Vectors];
      for (std::size_t v = 0; v < Vectors; ++v) {
        once[v] = neighbour->joins(vertices + v * kWords, edges + v * kWords);
        twice[v] = hn::Zero(tag);
      }
      while (++neighbour != end) {
        for (std::size_t v = 0; v < Vectors; ++v) {
          const Bits here = neighbour->joins(vertices + v * kWords, edges + v * kWords);
          twice[v] = hn::Or(twice[v], hn::And(once[v], here));
          once[v] = hn::Or(once[v], here);
        }
      }
      for (std::size_t v = 0; v < Vectors; ++v) {
        hn::Store(twice[v], tag, out + vertex * kSetWords + v * kWords);
      }
    }
  }

  // Returns how many digits the diameters have.
  template <std::size_t Vectors>
  std::size_t peel() {
    const Tag tag;
    live_.resize(vertices_);
    std::span<std::uint32_t> live = live_;  // the vertices that some tree still has
    std::iota(live.begin(), live.end(), 0);
    Word* const before = remains();
    const Word* const after = stays();
    Word* const digits = diameters();
    for (std::size_t v = 0; v < Vectors; ++v) {
      hn::Store(hn::Set(tag, vertices_ % 2 == 0 ? ~Word{0} : 0), tag, digits + v * kWords);
    }
    std::size_t round = 1;
    for (; 2 * round < vertices_; ++round) {
      pluck<Vectors>(live);
      // The trees that have any vertex left, and an odd number.
      Bits any[Vectors];
      Bits odd[Vectors];
      for (std::size_t v = 0; v < Vectors; ++v) any[v] = odd[v] = hn::Zero(tag);
      std::size_t kept = 0;
      for (const std::uint32_t vertex : live) {
        Bits somewhere = hn::Zero(tag);
        for (std::size_t v = 0; v < Vectors; ++v) {
          const Bits bits = hn::Load(tag, after + vertex * kSetWords + v * kWords);
          hn::Store(bits, tag, before + vertex * kSetWords + v * kWords);
          any[v] = hn::Or(any[v], bits);
          odd[v] = hn::Xor(odd[v], bits);
          somewhere = hn::Or(somewhere, bits);
        }
        live[kept] = vertex;
        kept += hn::AllTrue(tag, hn::Eq(somewhere, hn::Zero(tag))) ? 0 : 1;
      }
      if (kept == 0) break;
      live = live.first(kept);
      note_round<Vectors>(round, any, odd);
    }
    return std::bit_width(2 * round - 1);
  }

  // Digit 0 is whether an even number of vertices is left, and the others count the rounds. The
  // trees that last a round have lasted all before it, so their counts carry alike.
  template <std::size_t Vectors>
  HWY_INLINE void note_round(std::size_t round, const Bits* any, const Bits* odd) {
    const Tag tag;
    const std::size_t carries = std::countr_zero(round);
    for (std::size_t v = 0; v < Vectors; ++v) {
      Word* digit = diameters() + v * kWords;
      hn::Store(hn::Xor(hn::Or(hn::Load(tag, digit), any[v]), odd[v]), tag, digit);
      for (std::size_t i = 0; i < carries; ++i) {
        digit += kSetWords;
        hn::Store(hn::AndNot(any[v], hn::Load(tag, digit)), tag, digit);
      }
      digit += kSetWords;
      const Bits earlier = std::has_single_bit(round) ? hn::Zero(tag) : hn::Load(tag, digit);
      hn::Store(hn::Or(earlier, any[v]), tag, digit);
    }
  }

  // Writes a byte for each tree of one vector, from at most eight digits.
  static void unpack(const Word* lowest, std::size_t digits, Word* out) {
    const Tag tag;
    Bits bytes[8];
    for (Bits& eighth : bytes) eighth = hn::Zero(tag);
    while (digits-- > 0) {
      Bits bits = hn::Load(tag, lowest + digits * kSetWords);
      for (Bits& eighth : bytes) {
        eighth = hn::OrAnd(hn::Add(eighth, eighth), bits, hn::Set(tag, ~Word{0} / 0xFF));
        bits = hn::ShiftRight<1>(bits);
      }
    }
    for (std::size_t k = 0; k < 8; ++k) hn::StoreU(bytes[k], tag, out + k * kWords);
  }

  void store(std::size_t digits, std::size_t vector, Column& column, std::size_t lane) {
    with_lane_type(column.width(), [&]<class T>(T) {
      T* const out = column.lanes<T>() + lane;
      for (std::size_t low = 0; low < digits; low += 8) {
        Word words[kTrees / 8];
        unpack(diameters() + low * kSetWords + vector * kWords,
               std::min<std::size_t>(digits - low, 8), words);
        const auto* const bytes = reinterpret_cast<const std::uint8_t*>(words);
        if (low == 0) {
          std::copy_n(bytes, kTrees, out);
        } else {
          for (std::size_t i = 0; i < kTrees; ++i) out[i] |= static_cast<T>(bytes[i] << low);
        }
      }
    });
  }

  std::vector<graphs::Graph::Edge> ends_;  // the head's edges, then all that a tail may have
  std::vector<Neighbour> neighbours_;
  std::vector<std::uint32_t> starts_;  // of each vertex's neighbours
  std::vector<std::uint32_t> live_;
  std::size_t vertices_ = 0;
  std::size_t depth_ = 0;
  LaneMemory memory_;
};

}  // namespace
}  // namespace rankwise::detail::spanning_trees::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
