// The text of a block of trees is made in rows, a character of every tree at a time. It is then
// transposed into pieces of 16 characters, which are copied into lines.

#include <bit>
#include <cstring>

#include "kernels/families/unlabeled_trees/level_rows.hpp"
#include "kernels/structures/graphs/six_bits.hpp"
#include "kernels/tiles/lanes-inl.hpp"
#include "kernels/tiles/vector_code.hpp"

RANKWISE_BEGIN_VECTOR_CODE(rankwise::detail::unlabeled)

using graphs::kAllOnes;
using graphs::kBitsPerCharacter;
using graphs::kZeroCharacter;
using Bytes = Lanes<std::uint8_t>;

constexpr std::size_t kPiece = 16;
// Enough for graph6, with its size and newline.
constexpr std::size_t kMostCharacters =
    round_up(kMostNodesInRows * (kMostNodesInRows - 1) / 2 / kBitsPerCharacter + 2, kPiece);

// Fills rows from the top, in one vector of their lanes.
struct RowWriter {
  Row* next;
  std::size_t lane;
  HWY_INLINE void put(Bytes characters) { characters.store((next++)->lanes + lane); }
};

// Numbered from `first`. The root gets 0.
HWY_INLINE void levels_to_parents(std::span<Bytes> nodes, Symbol first) {
  for (std::size_t node = nodes.size() - 1; node > 0; --node) {
    Bytes parent = first;
    Bytes number = first;
    for (const Bytes earlier : nodes.subspan(1, node - 1)) {
      number += 1;
      parent = choose(less_small(earlier, nodes[node]), number, parent);
    }
    nodes[node] = parent;
  }
}

HWY_INLINE void put_graph6(std::span<const Bytes> parents, RowWriter& out) {
  constexpr int kFirstBit = 1 << (kBitsPerCharacter - 1);
  out.put(kZeroCharacter + std::ssize(parents));
  Bytes character = kZeroCharacter;
  int bit = kFirstBit;
  for (std::int64_t high = 1; high < std::ssize(parents); ++high) {
    for (std::int64_t low = 0; low < high; ++low) {
      character += where(parents[high] == low, bit);
      if ((bit /= 2) > 0) continue;
      out.put(character);
      character = kZeroCharacter;
      bit = kFirstBit;
    }
  }
  if (bit != kFirstBit) out.put(character);
  out.put('\n');
}

// In preorder each vertex but the root has one edge to an earlier one, so sparse6 is a field for
// each: a 1 and its parent. Ones pad the last character.
HWY_INLINE void put_sparse6(std::span<const Bytes> parents, RowWriter& out) {
  const int width = graphs::vertex_bits(static_cast<Symbol>(parents.size())) + 1;
  const auto all_ones = Bytes(kAllOnes).raw;
  out.put(':');
  out.put(kZeroCharacter + std::ssize(parents));
  Bytes character = kZeroCharacter;
  int room = kBitsPerCharacter;
  for (const Bytes parent : parents.subspan(1)) {
    const auto field = (parent + (1 << (width - 1))).raw;
    for (room -= width; room <= 0; room += kBitsPerCharacter) {
      out.put(character + Bytes(hn::And(hn::ShiftRightSame(field, -room), all_ones)));
      character = kZeroCharacter;
    }
    if (room < kBitsPerCharacter) {
      character += Bytes(hn::And(hn::ShiftLeftSame(field, room), all_ones));
    }
  }
  if (room < kBitsPerCharacter) out.put(character + ((1 << room) - 1));
  out.put('\n');
}

// A piece holds the units of so many numbers, and then their tens.
constexpr std::size_t kNumbersInPiece = kPiece / 2;
using Spacing = std::array<std::uint8_t, 2 * kPiece>;
constexpr std::uint8_t kSpace = 0x80;

// By the set of numbers that have two digits, where in the piece each character of its text is.
constexpr auto kSpacings = [] {
  std::array<Spacing, 1 << kNumbersInPiece> spacings{};
  for (std::size_t two_digits = 0; two_digits < spacings.size(); ++two_digits) {
    Spacing& spacing = spacings[two_digits];
    spacing.fill(kSpace);
    for (std::size_t number = 0, at = 0; number < kNumbersInPiece; ++number, at += 2) {
      if (two_digits >> number & 1) spacing[at++] = kNumbersInPiece + number;
      spacing[at] = number;
    }
  }
  return spacings;
}();

// No number exceeds its index. Zeros fill the last piece.
HWY_INLINE void put_digits(std::span<const Bytes> numbers, RowWriter& out, RowWriter two_digits) {
  for (std::size_t first = 0; first < numbers.size(); first += kNumbersInPiece) {
    RowWriter tens_out{out.next + kNumbersInPiece, out.lane};
    Bytes set = 0;
    for (std::size_t at = first; at < first + kNumbersInPiece; ++at) {
      Bytes units = at < numbers.size() ? numbers[at] : Bytes(0);
      Bytes tens = '0';
      set += where(less_small(Bytes(9), units), 1 << (at - first));
      for (std::size_t round = at / 10; round > 0; --round) {
        const Bytes::Mask carries = less_small(Bytes(9), units);
        tens += carries;
        units -= where(carries, 10);
      }
      out.put(units + '0');
      tens_out.put(tens);
    }
    two_digits.put(set);
    out = tens_out;
  }
}

HWY_INLINE void write_spaced(const std::uint8_t* piece, const Spacing& spacing, char* out) {
#if HWY_TARGET == HWY_SCALAR
  for (const std::uint8_t at : spacing) *out++ = at == kSpace ? ' ' : static_cast<char>(piece[at]);
#else
  const hn::CappedTag<std::uint8_t, sizeof(Spacing)> tag;
  for (std::size_t at = 0; at < spacing.size(); at += hn::Lanes(tag)) {
    const auto digits =
        hn::TableLookupBytesOr0(hn::LoadDup128(tag, piece), hn::LoadU(tag, spacing.data() + at));
    // Every digit has the bit of a space already.
    hn::StoreU(hn::Or(digits, hn::Set(tag, ' ')), tag, reinterpret_cast<std::uint8_t*>(out) + at);
  }
#endif
}

// Transposes each square of 16 rows and 16 lanes.
HWY_INLINE void transpose(Row* rows) {
#if HWY_TARGET == HWY_SCALAR
  for (std::size_t lane = 0; lane < kBlockLanes; ++lane) {
    for (std::size_t row = 0; row < lane % kPiece; ++row) {
      std::swap(rows[row].lanes[lane], rows[lane % kPiece].lanes[lane / kPiece * kPiece + row]);
    }
  }
#else
  const Bytes::Tag tag;
  for (std::size_t lane = 0; lane < kBlockLanes; lane += Bytes::kCount) {
    // Four perfect shuffles exchange the four bits of a row with those of a lane.
    Bytes stages[5][kPiece];
    for (std::size_t i = 0; i < kPiece; ++i) stages[0][i] = Bytes::load(rows[i].lanes + lane);
#pragma GCC unroll 4
    for (std::size_t stage = 0; stage < 4; ++stage) {
      for (std::size_t i = 0; i < kPiece / 2; ++i) {
        const auto upper = stages[stage][i].raw;
        const auto lower = stages[stage][i + kPiece / 2].raw;
        stages[stage + 1][2 * i] = hn::InterleaveLower(tag, upper, lower);
        stages[stage + 1][2 * i + 1] = hn::InterleaveUpper(tag, upper, lower);
      }
    }
    for (std::size_t i = 0; i < kPiece; ++i) stages[4][i].store(rows[i].lanes + lane);
  }
#endif
}

// Of transposed rows.
HWY_INLINE const std::uint8_t* piece_of(const Row* rows, std::size_t piece, std::size_t lane) {
  return rows[piece * kPiece + lane % kPiece].lanes + lane / kPiece * kPiece;
}

// Flattened, because append() has another target and would call the lambdas for each line.
HWY_FLATTEN void append_lines(RowForm form, std::span<const Row> levels, std::size_t first,
                              LaneList lanes, PackedList<char>& lines) {
  const std::size_t n = levels.size();
  const bool decimal = form == RowForm::levels || form == RowForm::parents;
  Row text[kMostCharacters];
  Row two_digits[kMostNodesInRows / kNumbersInPiece];
  std::size_t length = 0;
  for (std::size_t lane = 0; lane < kBlockLanes; lane += Bytes::kCount) {
    Bytes numbers[kMostNodesInRows];
    for (std::size_t node = 0; node < n; ++node) {
      numbers[node] = Bytes::load(levels[node].lanes + lane);
    }
    if (form != RowForm::levels) levels_to_parents({numbers, n}, decimal ? 1 : 0);
    RowWriter out{text, lane};
    if (decimal) put_digits({numbers, n}, out, {two_digits, lane});
    if (form == RowForm::graph6) put_graph6({numbers, n}, out);
    if (form == RowForm::sparse6) put_sparse6({numbers, n}, out);
    length = static_cast<std::size_t>(out.next - text);
    while ((out.next - text) % kPiece != 0) out.put(0);
  }
  const std::size_t pieces = round_up(length, kPiece) / kPiece;
  for (std::size_t piece = 0; piece < pieces; ++piece) transpose(text + piece * kPiece);

  if (!decimal) {
    lines.append(lanes.size(), length, [=, &text](std::size_t i, char* out) HWY_ATTR {
      const std::size_t lane = (first + lanes[i]) % kBlockLanes;
      for (std::size_t piece = 0; piece < pieces; ++piece) {
        std::memcpy(out + piece * kPiece, piece_of(text, piece, lane), kPiece);
      }
      return out + length;
    });
    return;
  }
  const std::size_t filling = length - 2 * n;
  lines.append(lanes.size(), 3 * n, [=, &text, &two_digits](std::size_t i, char* out) HWY_ATTR {
    const std::size_t lane = (first + lanes[i]) % kBlockLanes;
    for (std::size_t piece = 0; piece < pieces; ++piece) {
      const unsigned set = two_digits[piece].lanes[lane];
      write_spaced(piece_of(text, piece, lane), kSpacings[set], out);
      out += kPiece + std::popcount(set);
    }
    out -= filling;
    out[-1] = '\n';
    return out;
  });
}

RANKWISE_END_VECTOR_CODE

RANKWISE_DISPATCH(rankwise::detail::unlabeled, append_lines)
