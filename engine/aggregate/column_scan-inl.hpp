// What the vector loops over columns share. Compiled for each instruction set.

#if defined(RANKWISE_COLUMN_SCAN_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef RANKWISE_COLUMN_SCAN_INL
#undef RANKWISE_COLUMN_SCAN_INL
#else
#define RANKWISE_COLUMN_SCAN_INL
#endif

#include <hwy/highway.h>

#include <array>

#include "kernels/tiles/column.hpp"
#include "kernels/tiles/selection.hpp"

HWY_BEFORE_NAMESPACE();
namespace rankwise::detail::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// A stride of flags, as in a Selection, of which the first `count` are 1.
HWY_INLINE const std::uint8_t* first_flags(std::size_t count) {
  static constexpr auto kOnesThenZeros = [] {
    std::array<std::uint8_t, 2 * kLaneStride> flags{};
    std::fill_n(flags.begin(), kLaneStride, 1);
    return flags;
  }();
  return kOnesThenZeros.data() + kLaneStride - count;
}

// Unsigned lanes in another width: zeros are added, or high bytes dropped.
template <class Tag, class V>
HWY_INLINE hn::Vec<Tag> resize_lanes(Tag tag, V lanes) {
  constexpr std::size_t kFrom = sizeof(hn::TFromV<V>);
  constexpr std::size_t kTo = sizeof(hn::TFromD<Tag>);
  if constexpr (kTo == kFrom) {
    return lanes;
  } else if constexpr (kTo < kFrom) {
    return hn::TruncateTo(tag, lanes);
  } else if constexpr (kTo == 8 && kFrom < 4) {
    return hn::PromoteTo(tag, hn::PromoteTo(hn::Rebind<std::uint32_t, Tag>(), lanes));
  } else {
    return hn::PromoteTo(tag, lanes);
  }
}

// All ones in each lane whose flag is 0.
template <class Tag>
HWY_INLINE hn::Vec<Tag> unchosen(Tag tag, const std::uint8_t* flags) {
  const auto narrow = hn::LoadU(hn::Rebind<std::uint8_t, Tag>(), flags);
  return hn::Sub(resize_lanes(tag, narrow), hn::Set(tag, 1));
}

// The least lane of each vector. Highway's MinOfLanes takes no bytes, and one vector at a time.
template <class Tag, class T = hn::TFromD<Tag>>
HWY_INLINE std::array<T, 2> least_lanes([[maybe_unused]] Tag tag, hn::Vec<Tag> a, hn::Vec<Tag> b) {
#if HWY_TARGET == HWY_SCALAR
  return {hn::GetLane(a), hn::GetLane(b)};
#else
  if constexpr (hn::MaxLanes(Tag()) * sizeof(T) > 16) {
    const hn::Half<Tag> half;
    return least_lanes(half, hn::Min(hn::LowerHalf(half, a), hn::UpperHalf(half, a)),
                       hn::Min(hn::LowerHalf(half, b), hn::UpperHalf(half, b)));
  } else {
    auto pairs = hn::Min(hn::InterleaveLower(tag, a, b), hn::InterleaveUpper(tag, a, b));
    if constexpr (sizeof(T) <= 4) pairs = hn::Min(pairs, hn::ShiftRightBytes<8>(tag, pairs));
    if constexpr (sizeof(T) <= 2) pairs = hn::Min(pairs, hn::ShiftRightBytes<4>(tag, pairs));
    if constexpr (sizeof(T) == 1) pairs = hn::Min(pairs, hn::ShiftRightBytes<2>(tag, pairs));
    return {hn::GetLane(pairs), hn::GetLane(hn::ShiftRightLanes<1>(tag, pairs))};
  }
#endif
}

// Lanes wrap, so they are compared as offsets from the column's least value.
template <class T>
struct Extremes {
  using Tag = hn::ScalableTag<T>;
  using V = hn::Vec<Tag>;
  static constexpr std::size_t kCount = hn::MaxLanes(Tag());
  static constexpr std::size_t kStep = 4 * kCount;

  V base;
  V low;
  V high;

  HWY_INLINE V offsets(const T* lanes) const { return hn::Sub(hn::Load(Tag(), lanes), base); }

  HWY_INLINE void step(const T* lanes) {
    const V a = offsets(lanes), b = offsets(lanes + kCount);
    const V c = offsets(lanes + 2 * kCount), d = offsets(lanes + 3 * kCount);
    low = hn::Min(low, hn::Min(hn::Min(a, b), hn::Min(c, d)));
    high = hn::Max(high, hn::Max(hn::Max(a, b), hn::Max(c, d)));
  }

  HWY_INLINE void step(const T* lanes, const std::uint8_t* flags) {
    for (std::size_t lane = 0; lane < kStep; lane += 2 * kCount) {
      const V a = offsets(lanes + lane), b = offsets(lanes + lane + kCount);
      const V skip_a = unchosen(Tag(), flags + lane);
      const V skip_b = unchosen(Tag(), flags + lane + kCount);
      low = hn::Min(low, hn::Min(hn::Or(skip_a, a), hn::Or(skip_b, b)));
      high = hn::Max(high, hn::Max(hn::AndNot(skip_a, a), hn::AndNot(skip_b, b)));
    }
  }
};

template <class T>
Bounds range_in(const Column& column, const Selection& chosen) {
  const hn::ScalableTag<T> tag;
  constexpr std::size_t kStep = Extremes<T>::kStep;
  const auto base = static_cast<std::uint64_t>(column.bounds().least);
  const T* const lanes = column.lanes<T>();
  Extremes<T> found{hn::Set(tag, static_cast<T>(base)), hn::Not(hn::Zero(tag)), hn::Zero(tag)};
  if (chosen.is_everything()) {
    const std::size_t last = (chosen.size - 1) / kStep * kStep;
    for (std::size_t lane = 0; lane < last; lane += kStep) found.step(lanes + lane);
    found.step(lanes + last, first_flags(chosen.size - last));
  } else {
    for (std::size_t lane = 0; lane < chosen.size; lane += kStep) {
      found.step(lanes + lane, chosen.flags + lane);
    }
  }
  const auto [low, not_high] = least_lanes(tag, found.low, hn::Not(found.high));
  const auto high = static_cast<T>(~not_high);
  return {static_cast<std::int64_t>(base + low), static_cast<std::int64_t>(base + high)};
}

HWY_INLINE Bounds chosen_range(const Column& column, const Selection& chosen) {
  switch (column.width()) {
    case LaneWidth::one: return range_in<std::uint8_t>(column, chosen);
    case LaneWidth::two: return range_in<std::uint16_t>(column, chosen);
    case LaneWidth::four: return range_in<std::uint32_t>(column, chosen);
    default: return range_in<std::uint64_t>(column, chosen);
  }
}

}  // namespace rankwise::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
