#include "engine/aggregate/column_scan.hpp"

#include <array>
#include <bit>
#include <numeric>
#include "engine/aggregate/column_scan-inl.hpp"
#include "kernels/tiles/vector_code.hpp"

RANKWISE_BEGIN_VECTOR_CODE(rankwise::detail)

Bounds range_of(const Column& column, const Selection& chosen) {
  return chosen_range(column, chosen);
}

// For each byte, the positions of its ones.
constexpr auto kOnesOfByte = [] {
  std::array<std::array<Lane, 8>, 256> table{};
  for (unsigned byte = 0; byte < table.size(); ++byte) {
    std::size_t found = 0;
    for (unsigned rest = byte; rest != 0; rest &= rest - 1) {
      table[byte][found++] = static_cast<Lane>(std::countr_zero(rest));
    }
  }
  return table;
}();

// Writes up to 8 entries past the last chosen lane.
void list_flags(const Selection& chosen, Lane* out) {
  const hn::ScalableTag<std::uint8_t> bytes;
  const hn::CappedTag<Lane, 8> tag;
  constexpr std::size_t kCount = hn::MaxLanes(bytes);
  const std::uint8_t* const flags = chosen.flags;
  const std::size_t size = chosen.size;
  for (std::size_t start = 0; start < size; start += kCount) {
    const auto mask = hn::Ne(hn::Load(bytes, flags + start), hn::Zero(bytes));
    if (hn::AllFalse(bytes, mask)) continue;
    std::uint8_t bits[8] = {};
    hn::StoreMaskBits(bytes, mask, bits);
    auto first = hn::Set(tag, static_cast<Lane>(start));
    for (std::size_t byte = 0; 8 * byte < kCount; ++byte) {
      const Lane* const ones = kOnesOfByte[bits[byte]].data();
      for (std::size_t i = 0; i < std::min<std::size_t>(kCount, 8); i += hn::MaxLanes(tag)) {
        hn::StoreU(hn::Add(first, hn::LoadU(tag, ones + i)), tag, out + i);
      }
      out += hwy::PopCount(bits[byte]);
      first = hn::Add(first, hn::Set(tag, 8));
    }
  }
}

void chosen_lanes(const Selection& lanes, std::vector<Lane>& out) {
  out.resize(lanes.count + 8);
  if (lanes.is_everything()) {
    std::iota(out.begin(), out.end(), Lane{0});
  } else {
    list_flags(lanes, out.data());
  }
  out.resize(lanes.count);
}

RANKWISE_END_VECTOR_CODE

RANKWISE_DISPATCH(rankwise::detail, range_of)
RANKWISE_DISPATCH(rankwise::detail, chosen_lanes)
