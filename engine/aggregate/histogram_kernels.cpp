#include "engine/aggregate/histogram_kernels.hpp"
#include "engine/aggregate/histogram_bits-inl.hpp"
#include "kernels/tiles/vector_code.hpp"

RANKWISE_BEGIN_VECTOR_CODE(rankwise::detail)

// Highway multiplies no bytes, so they go in pairs, and each half keeps its own low byte.
template <class Tag>
HWY_INLINE hn::Vec<Tag> times(Tag tag, hn::Vec<Tag> lanes, std::uint32_t factor) {
  using Key = hn::TFromD<Tag>;
  if constexpr (sizeof(Key) > 1) {
    return hn::Mul(lanes, hn::Set(tag, static_cast<Key>(factor)));
  } else {
    const hn::Repartition<std::uint16_t, Tag> wide;
    const auto pairs = hn::BitCast(wide, lanes);
    const auto by = hn::Set(wide, static_cast<std::uint16_t>(factor));
    const auto low = hn::Set(wide, 0xFF);
    return hn::BitCast(tag,
                       hn::OrAnd(hn::Mul(hn::AndNot(low, pairs), by), hn::Mul(pairs, by), low));
  }
}

// The last term, whose stride is 1, starts the keys, and the others add to them.
template <bool IsLast, class T, class Key>
HWY_INLINE void write_lanes(const KeyTerm term, std::size_t size, Key* keys) {
  using Wider = std::conditional_t<(sizeof(T) > sizeof(Key)), T, Key>;
  const hn::Rebind<T, hn::ScalableTag<Wider>> from;
  const hn::Rebind<Key, decltype(from)> to;
  const T* const lanes = term.column->lanes<T>();
  // A column's lanes wrap at its own bounds, which a key's box may exceed.
  const std::int64_t base = term.column->bounds().least;
  const auto lane_base = hn::Set(from, static_cast<T>(base));
  const std::uint64_t gap =
      static_cast<std::uint64_t>(base) - static_cast<std::uint64_t>(term.least);
  const auto shift = hn::Set(to, static_cast<Key>(gap * term.stride));
  constexpr std::size_t kCount = hn::MaxLanes(to);
  for (std::size_t start = 0; start < size; start += 8 * kCount) {
    for (std::size_t i = 0; i < 8; ++i) {
      const std::size_t lane = start + i * kCount;
      auto key = resize_lanes(to, hn::Sub(hn::Load(from, lanes + lane), lane_base));
      if constexpr (!IsLast) key = hn::Add(times(to, key, term.stride), hn::Load(to, keys + lane));
      hn::Store(hn::Add(key, shift), to, keys + lane);
    }
  }
}

template <bool IsLast, class Key>
void write_term(const KeyTerm& term, std::size_t size, Key* keys) {
  switch (term.column->width()) {
    case LaneWidth::one: return write_lanes<IsLast, std::uint8_t>(term, size, keys);
    case LaneWidth::two: return write_lanes<IsLast, std::uint16_t>(term, size, keys);
    case LaneWidth::four: return write_lanes<IsLast, std::uint32_t>(term, size, keys);
    default: return write_lanes<IsLast, std::uint64_t>(term, size, keys);
  }
}

// Lanes that are not chosen get arbitrary keys.
template <class Key>
HWY_INLINE void write_keys(std::span<const KeyTerm> terms, std::size_t size, Key* keys) {
  write_term<true>(terms.back(), size, keys);
  for (const KeyTerm& term : terms.first(terms.size() - 1)) write_term<false>(term, size, keys);
}

template <class Key>
void count_each(std::span<const KeyTerm> terms, const Selection& lanes,
                std::span<const Lane> chosen, Key* keys, std::uint64_t* counts) {
  const std::size_t size = lanes.size;
  write_keys(terms, size, keys);
  if (!lanes.is_everything()) {
    for (const Lane lane : chosen) ++counts[keys[lane]];
    return;
  }
  // Neighbours often share a cell, and would wait for each other's stores.
  constexpr std::size_t kStreams = 8;
  const std::size_t length = size / kStreams;
  for (std::size_t lane = 0; lane < length; ++lane) {
    for (std::size_t stream = 0; stream < kStreams; ++stream) {
      ++counts[keys[stream * length + lane]];
    }
  }
  for (std::size_t lane = kStreams * length; lane < size; ++lane) ++counts[keys[lane]];
}

void count_wide(std::span<const KeyTerm> terms, std::size_t cells, const Selection& lanes,
                std::span<const Lane> chosen, LaneMemory& scratch, std::uint64_t* counts) {
  if (cells <= 0x10000) {
    count_each(terms, lanes, chosen, scratch.as<std::uint16_t>(), counts);
  } else {
    count_each(terms, lanes, chosen, scratch.as<std::uint32_t>(), counts);
  }
}

void find_keys(std::span<const KeyTerm> terms, std::size_t size, std::uint32_t* keys) {
  write_keys(terms, size, keys);
}

void find_box(std::span<const Column* const> columns, const Selection& lanes, Bounds* box) {
  for (const Column* const column : columns) *box++ = chosen_range(*column, lanes);
}

void add_rows(const std::uint16_t* counts, std::size_t rows, std::size_t length, std::uint64_t* to,
              std::size_t stride) {
  const hn::CappedTag<std::uint64_t, kCountSlack> tag;
  const hn::Rebind<std::uint16_t, decltype(tag)> narrow;
  constexpr std::size_t kCount = hn::MaxLanes(tag);
  for (std::size_t at = 0; at < length; at += kCount) {
    const auto inside = hn::FirstN(tag, std::min(length - at, kCount));
    for (std::size_t row = 0; row < rows; ++row) {
      const auto more = resize_lanes(tag, hn::LoadU(narrow, counts + row * length + at));
      std::uint64_t* const sums = to + row * stride + at;
      hn::StoreU(hn::Add(hn::LoadU(tag, sums), hn::IfThenElseZero(inside, more)), tag, sums);
    }
  }
}

#if HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_EMU128

bool prefers_narrow(std::uint64_t, const Selection&) { return false; }
HistogramKernels histogram_kernels() {
  return {find_box, prefers_narrow, nullptr, count_wide, find_keys, add_rows};
}

#else

bool prefers_narrow(std::uint64_t cells, const Selection& lanes) {
  // In increments of one counter.
  constexpr std::size_t kBlockCost = kVectorBytes == 64 ? 9 : 16;
  constexpr std::size_t kTotalsCost = 20;
  const std::size_t pass = (lanes.size / kBlock + 1) * kBlockCost + kTotalsCost;
  const std::size_t listing = lanes.is_everything() ? 0 : lanes.size / 8;
  return cells <= kMostNarrowCells && (cells + 7) / 8 * pass <= lanes.count + listing;
}

// Copies keys, with key -1 in place of those whose flag is 0.
HWY_INLINE void copy_chosen(const std::uint8_t* keys, const std::uint8_t* flags, std::size_t size,
                            std::uint8_t zero, std::uint8_t* to) {
  const ByteTag tag;
  const Bytes ignored = hn::Set(tag, static_cast<std::uint8_t>(zero - 1));
  for (std::size_t lane = 0; lane < size; lane += kVectorBytes) {
    const auto skip = hn::Eq(hn::LoadU(tag, flags + lane), hn::Zero(tag));
    hn::Store(hn::IfThenElse(skip, ignored, hn::Load(tag, keys + lane)), tag, to + lane);
  }
}

// Moves the keys from kMostSignedKeys up to `upper`, and leaves -1 in the gaps on both sides.
HWY_INLINE void split_keys(std::uint8_t* keys, std::size_t size, std::uint8_t* upper) {
  const ByteTag tag;
  const Bytes ignored = hn::Set(tag, 0xFF), half = hn::Set(tag, kMostSignedKeys);
  for (std::size_t lane = 0; lane < size; lane += kVectorBytes) {
    const Bytes key = hn::Load(tag, keys + lane);
    const auto high = hn::TestBit(key, half);
    const auto moves = hn::AndNot(hn::Eq(key, ignored), high);
    hn::Store(hn::IfThenElse(high, ignored, key), tag, keys + lane);
    hn::Store(hn::IfThenElse(moves, hn::Sub(key, half), ignored), tag, upper + lane);
  }
}

void count_narrow(std::span<const KeyTerm> terms, std::size_t cells, const Selection& lanes,
                  LaneMemory& scratch, std::uint16_t* counts) {
  auto* const own = scratch.as<std::uint8_t>();
  const std::size_t body = (lanes.size - 1) / kBlock * kBlock;
  KeyBlocks keys{own, body / kBlock, own + body, 0};
  if (terms.size() == 1 && terms[0].column->width() == LaneWidth::one && cells <= kMostSignedKeys) {
    keys.body = terms[0].column->lanes<std::uint8_t>();
    keys.zero = static_cast<std::uint8_t>(terms[0].least);
  } else {
    write_keys(terms, lanes.size, own);
  }
  if (lanes.is_everything()) {
    copy_chosen(keys.body + body, first_flags(lanes.size - body), kBlock, keys.zero, own + body);
  } else {
    copy_chosen(keys.body, lanes.flags, body + kBlock, keys.zero, own);
    keys.body = own;
  }
  if (cells > kMostSignedKeys) split_keys(own, body + kBlock, own + kTileLanes);
  for (std::size_t first = 0; first < cells; first += kMostSignedKeys) {
    count_keys(keys, std::min(cells - first, kMostSignedKeys), counts + first);
    keys.body = own + kTileLanes;
    keys.last = keys.body + body;
  }
}

HistogramKernels histogram_kernels() {
  return {find_box, prefers_narrow, count_narrow, count_wide, find_keys, add_rows};
}

#endif

RANKWISE_END_VECTOR_CODE

RANKWISE_DISPATCH(rankwise::detail, histogram_kernels)
