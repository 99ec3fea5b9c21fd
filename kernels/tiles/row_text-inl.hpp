// Text for a block of objects at once. It is made in rows, a character of every object at a time,
// and then transposed into pieces of 16 characters, which are copied into lines.
// Compiled once for each instruction set; the guard flips with the target.

#if defined(RANKWISE_ROW_TEXT_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef RANKWISE_ROW_TEXT_INL
#undef RANKWISE_ROW_TEXT_INL
#else
#define RANKWISE_ROW_TEXT_INL
#endif

#include <array>
#include <bit>
#include <cstring>

#include "kernels/tiles/block_row.hpp"
#include "kernels/tiles/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace rankwise::detail::HWY_NAMESPACE::row_text {

using Bytes = Lanes<std::uint8_t>;

inline constexpr std::size_t kPiece = 16;

// Fills rows from the top, in one vector of their lanes.
struct RowWriter {
  BlockRow* next;
  std::size_t lane;
  HWY_INLINE void put(Bytes characters) { characters.store((next++)->lanes + lane); }
};

// A piece holds the units of so many numbers, and then their tens.
inline constexpr std::size_t kNumbersInPiece = kPiece / 2;
using Spacing = std::array<std::uint8_t, 2 * kPiece>;
inline constexpr std::uint8_t kSpace = 0x80;

// By the set of numbers that have two digits, where in the piece each character of its text is.
inline constexpr auto kSpacings = [] {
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

// largest(i) bounds number(i), and is below 100. Zeros fill the last piece.
HWY_INLINE void put_digits(std::size_t count, auto number, auto largest, RowWriter& out,
                           RowWriter two_digits) {
  for (std::size_t first = 0; first < count; first += kNumbersInPiece) {
    RowWriter tens_out{out.next + kNumbersInPiece, out.lane};
    Bytes set = 0;
    for (std::size_t at = first; at < first + kNumbersInPiece; ++at) {
      Bytes units = at < count ? number(at) : Bytes(0);
      Bytes tens = '0';
      set += where(less_small(Bytes(9), units), 1 << (at - first));
      for (std::size_t round = largest(at) / 10; round > 0; --round) {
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
HWY_INLINE void transpose(BlockRow* rows) {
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
HWY_INLINE const std::uint8_t* piece_of(const BlockRow* rows, std::size_t piece, std::size_t lane) {
  return rows[piece * kPiece + lane % kPiece].lanes + lane / kPiece * kPiece;
}

// Each of these writes one lane of transposed rows, may spoil 32 bytes past it, and returns its
// end. A number of pieces that is known when compiling unrolls the loop.
HWY_INLINE char* copy_characters(const BlockRow* text, auto pieces, std::size_t count,
                                 std::size_t lane, char* out) {
  for (std::size_t piece = 0; piece < pieces; ++piece)
    std::memcpy(out + piece * kPiece, piece_of(text, piece, lane), kPiece);
  return out + count;
}

// A space follows each number.
HWY_INLINE char* copy_numbers(const BlockRow* text, const BlockRow* two_digits, auto pieces,
                              std::size_t count, std::size_t lane, char* out) {
  for (std::size_t piece = 0; piece < pieces; ++piece) {
    const unsigned set = two_digits[piece].lanes[lane];
    write_spaced(piece_of(text, piece, lane), kSpacings[set], out);
    out += kPiece + std::popcount(set);
  }
  return out - (pieces * kPiece - 2 * count);
}

}  // namespace rankwise::detail::HWY_NAMESPACE::row_text
HWY_AFTER_NAMESPACE();

#endif
