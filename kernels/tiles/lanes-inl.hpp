// Highway vectors with arithmetic operators, so that a vector statistic reads like its formula.
// Compiled once for each instruction set; the guard flips with the target.

#if defined(RANKWISE_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef RANKWISE_LANES_INL
#undef RANKWISE_LANES_INL
#else
#define RANKWISE_LANES_INL
#endif

#include <hwy/highway.h>

#include "kernels/tiles/tile.hpp"

HWY_BEFORE_NAMESPACE();
namespace rankwise::detail::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// With these, an operation under a mask is one instruction, and making a mask a vector is another.
constexpr bool kMaskRegisters = HWY_TARGET == HWY_AVX3 || HWY_TARGET == HWY_AVX3_DL;

// A truth value for each lane.
template <class T>
struct LaneMask {
  using Tag = hn::ScalableTag<T>;
  hn::Mask<Tag> raw;

  HWY_INLINE LaneMask operator&(LaneMask other) const { return {hn::And(raw, other.raw)}; }
  HWY_INLINE LaneMask operator|(LaneMask other) const { return {hn::Or(raw, other.raw)}; }
  HWY_INLINE LaneMask operator!() const { return {hn::Not(raw)}; }
  HWY_INLINE bool any() const { return !hn::AllFalse(Tag(), raw); }
  HWY_INLINE bool all() const { return hn::AllTrue(Tag(), raw); }
};

// Unsigned lanes whose arithmetic wraps. An integer converts to the same value in every lane, and
// adding a mask adds 1 where it is true.
template <class T>
struct Lanes {
  using Lane = T;
  using Mask = LaneMask<T>;
  using Tag = hn::ScalableTag<T>;
  static constexpr std::size_t kCount = hn::MaxLanes(Tag());

  hn::Vec<Tag> raw;

  Lanes() = default;
  HWY_INLINE Lanes(hn::Vec<Tag> vector) : raw(vector) {}
  HWY_INLINE Lanes(std::int64_t value) : raw(hn::Set(Tag(), static_cast<T>(value))) {}

  static HWY_INLINE Lanes load(const T* from) { return hn::LoadU(Tag(), from); }
  HWY_INLINE void store(T* to) const { hn::StoreU(raw, Tag(), to); }

  HWY_INLINE Lanes operator+(Lanes other) const { return hn::Add(raw, other.raw); }
  HWY_INLINE Lanes operator-(Lanes other) const { return hn::Sub(raw, other.raw); }
  HWY_INLINE Lanes operator+(Mask mask) const {
    if constexpr (kMaskRegisters) return hn::IfThenElse(mask.raw, (*this - Lanes(-1)).raw, raw);
    return hn::Sub(raw, hn::VecFromMask(Tag(), mask.raw));
  }
  HWY_INLINE Lanes operator-(Mask mask) const {
    return hn::Add(raw, hn::VecFromMask(Tag(), mask.raw));
  }
  template <class Other>
  HWY_INLINE void operator+=(Other other) {
    *this = *this + other;
  }
  template <class Other>
  HWY_INLINE void operator-=(Other other) {
    *this = *this - other;
  }

  HWY_INLINE Mask operator==(Lanes other) const { return {hn::Eq(raw, other.raw)}; }
  HWY_INLINE Mask operator!=(Lanes other) const { return !(*this == other); }
  // By a minimum and an equality, which is a step shorter than AVX2's unsigned comparison.
  HWY_INLINE Mask operator<=(Lanes other) const { return {hn::Eq(hn::Min(raw, other.raw), raw)}; }
  HWY_INLINE Mask operator>=(Lanes other) const { return other <= *this; }
  HWY_INLINE Mask operator<(Lanes other) const { return {hn::Lt(raw, other.raw)}; }
  HWY_INLINE Mask operator>(Lanes other) const { return other < *this; }
};

template <class T>
HWY_INLINE Lanes<T> max(Lanes<T> a, Lanes<T> b) {
  return hn::Max(a.raw, b.raw);
}

template <class T>
HWY_INLINE Lanes<T> min(Lanes<T> a, Lanes<T> b) {
  return hn::Min(a.raw, b.raw);
}

template <class T>
HWY_INLINE Lanes<T> choose(LaneMask<T> mask, std::type_identity_t<Lanes<T>> yes,
                           std::type_identity_t<Lanes<T>> no) {
  return hn::IfThenElse(mask.raw, yes.raw, no.raw);
}

// Of `a` and `b`, the larger where the mask is true, and `a` elsewhere.
template <class T>
HWY_INLINE Lanes<T> max_where(LaneMask<T> mask, Lanes<T> a, Lanes<T> b) {
  if constexpr (kMaskRegisters) return choose(mask, max(a, b), a);
  return max(a, Lanes<T>(hn::IfThenElseZero(mask.raw, b.raw)));
}

// `value` where the mask is true, and 0 elsewhere.
template <class T>
HWY_INLINE Lanes<T> where(LaneMask<T> mask, std::type_identity_t<Lanes<T>> value) {
  return hn::IfThenElseZero(mask.raw, value.raw);
}

// a < b in one instruction, for values below 128.
template <class T>
HWY_INLINE LaneMask<T> less_small(Lanes<T> a, Lanes<T> b) {
  const typename Lanes<T>::Tag tag;
  const hn::RebindToSigned<decltype(tag)> signed_tag;
  return {
      hn::RebindMask(tag, hn::Lt(hn::BitCast(signed_tag, a.raw), hn::BitCast(signed_tag, b.raw)))};
}

// table[index] in each lane. An index past the end gives an arbitrary value. The table must
// outlive this.
template <class V>
class Lookup {
  using T = typename V::Lane;
  using Bytes = Lanes<std::uint8_t>;
  static constexpr std::size_t kSlice = 16;  // bytes that one shuffle can reach
  static constexpr std::size_t kMostBytes = HWY_TARGET == HWY_SCALAR ? 0 : 128;

 public:
  HWY_NOINLINE explicit Lookup(ObjectView table) : table_(table), bytes_(table.size() * sizeof(T)) {
    if (bytes_ > kMostBytes) return;
    for (std::size_t i = 0; i < table.size(); ++i) narrow_[i] = static_cast<T>(table[i]);
  }

  HWY_INLINE V operator()(V index) const {
#if HWY_TARGET != HWY_SCALAR
    if (HWY_LIKELY(bytes_ <= kMostBytes)) {
      const Bytes offset = byte_offsets(index);
      Bytes found = shuffle(0, offset);
      for (std::size_t start = kSlice; start < bytes_; start += kSlice) {
        const Bytes first = static_cast<std::int64_t>(start);
        found = choose(less_small(offset, first), found, shuffle(start, offset - first));
      }
      return hn::BitCast(typename V::Tag(), found.raw);
    }
#endif
    T lanes[V::kCount];
    index.store(lanes);
    replace_each(lanes);
    return V::load(lanes);
  }

  // Looks up several vectors in place. A short table then costs one branch for all of them.
  HWY_INLINE void replace(V* indices, auto count) const {
#if HWY_TARGET != HWY_SCALAR
    if (HWY_LIKELY(bytes_ <= kSlice)) {
      for (std::size_t i = 0; i < count; ++i) {
        indices[i] = hn::BitCast(typename V::Tag(), shuffle(0, byte_offsets(indices[i])).raw);
      }
      return;
    }
#endif
    for (std::size_t i = 0; i < count; ++i) indices[i] = out_of_line(indices[i]);
  }

 private:
  // Unrolled into every kernel, this rare loop would double the time to compile them.
  HWY_NOINLINE void replace_each(std::span<T> lanes) const {
    for (T& lane : lanes) lane = lane < table_.size() ? static_cast<T>(table_[lane]) : 0;
  }

  // Keeps replace() small enough to unroll, so that its vectors stay in registers.
  HWY_NOINLINE V out_of_line(V index) const { return (*this)(index); }

#if HWY_TARGET != HWY_SCALAR
  // Lane i becomes the offsets of the bytes of entry i: 2i and 2i + 1 in two-byte lanes.
  static HWY_INLINE Bytes byte_offsets(V index) {
    if constexpr (sizeof(T) > 1) {
      index = V(hn::Mul(index.raw, V(sizeof(T) == 2 ? 0x0202 : 0x04040404).raw)) + V(0x03020100);
    }
    return hn::BitCast(Bytes::Tag(), index.raw);
  }

  HWY_INLINE Bytes shuffle(std::size_t start, Bytes offset) const {
    const auto* const slice = reinterpret_cast<const std::uint8_t*>(narrow_) + start;
    return hn::TableLookupBytes(hn::LoadDup128(Bytes::Tag(), slice), offset.raw);
  }
#endif

  ObjectView table_;
  std::size_t bytes_;
  alignas(kSlice) T narrow_[std::max(kMostBytes, kSlice) / sizeof(T)] = {};
};

// Calls Kernel<V>::run with V as wide as the column's lanes. Static, because g++ would link two
// files' private kernels of one name as one.
template <template <class> class Kernel, class... Extra>
static void run_in_lanes(const Tile& tile, Column& column, Extra... extra) {
  switch (column.width()) {
    case LaneWidth::one: return Kernel<Lanes<std::uint8_t>>::run(tile, column, extra...);
    case LaneWidth::two: return Kernel<Lanes<std::uint16_t>>::run(tile, column, extra...);
    default: return Kernel<Lanes<std::uint32_t>>::run(tile, column, extra...);
  }
}

}  // namespace rankwise::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
