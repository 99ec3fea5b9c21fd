// The masks of masks.hpp with one in each lane, as a vector for each of their 32-bit words.
// Compiled once for each instruction set; the guard flips with the target.

#if defined(RANKWISE_LANE_MASKS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef RANKWISE_LANE_MASKS_INL
#undef RANKWISE_LANE_MASKS_INL
#else
#define RANKWISE_LANE_MASKS_INL
#endif

#include <hwy/highway.h>

#include "engine/prune/lane_step.hpp"
#include "kernels/tiles/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace rankwise::detail::HWY_NAMESPACE {

using Words = Lanes<LanePlan::Word>;

HWY_INLINE Words operator&(Words a, Words b) { return hn::And(a.raw, b.raw); }
HWY_INLINE Words operator|(Words a, Words b) { return hn::Or(a.raw, b.raw); }

// These two give 0 for a count outside 0 to 31, as x86 does by itself.
constexpr bool kLongShiftsClear = HWY_TARGET == HWY_AVX2 || kMaskRegisters;
HWY_INLINE Words shift_up(Words bits, Words count) {
  if constexpr (kLongShiftsClear) return hn::Shl(bits.raw, count.raw);
  return where(count <= 31, Words(hn::Shl(bits.raw, (count & 31).raw)));
}
HWY_INLINE Words shift_down(Words bits, Words count) {
  if constexpr (kLongShiftsClear) return hn::Shr(bits.raw, count.raw);
  return where(count <= 31, Words(hn::Shr(bits.raw, (count & 31).raw)));
}

template <int kWords>
struct WordMasks {
  static constexpr std::int64_t kBits = LanePlan::kWordBits;

  Words words[kWords];

  static HWY_INLINE WordMasks everywhere(LanePlan::Mask mask) {
    WordMasks all;
    for (int i = 0; i < kWords; ++i) all.words[i] = static_cast<LanePlan::Word>(mask >> kBits * i);
    return all;
  }
  static HWY_INLINE WordMasks only(Words number) {
    WordMasks one;
    for (int i = 0; i < kWords; ++i) one.words[i] = shift_up(1, number - kBits * i);
    return one;
  }
  // `least` is from 0 up.
  static HWY_INLINE WordMasks from(Words least) {
    WordMasks high;
    for (int i = 0; i < kWords; ++i)
      high.words[i] = shift_up(-1, max(least, Words(kBits * i)) - kBits * i);
    return high;
  }

  // In a batch's adjacent columns.
  static HWY_INLINE WordMasks load(const LanePlan::Word* first) {
    WordMasks loaded;
    for (int i = 0; i < kWords; ++i) loaded.words[i] = Words::load(first + i * kBatchRoom);
    return loaded;
  }
  HWY_INLINE void store(LanePlan::Word* first) const {
    for (int i = 0; i < kWords; ++i) words[i].store(first + i * kBatchRoom);
  }

  HWY_INLINE WordMasks operator&(WordMasks other) const {
    for (int i = 0; i < kWords; ++i) other.words[i] = words[i] & other.words[i];
    return other;
  }
  HWY_INLINE WordMasks operator|(WordMasks other) const {
    for (int i = 0; i < kWords; ++i) other.words[i] = words[i] | other.words[i];
    return other;
  }
  HWY_INLINE WordMasks without(WordMasks other) const {
    for (int i = 0; i < kWords; ++i) other.words[i] = hn::AndNot(other.words[i].raw, words[i].raw);
    return other;
  }

  // 0 where the mask is empty.
  HWY_INLINE Words any() const {
    Words all = words[0];
    for (int i = 1; i < kWords; ++i) all = all | words[i];
    return all;
  }

  HWY_INLINE Words count() const {
#if HWY_TARGET == HWY_AVX2 || HWY_TARGET == HWY_AVX3
    // Without an instruction for it, bytes are counted by a table, and added up only once.
    const hn::Repartition<std::uint8_t, Words::Tag> bytes;
    Words sums = 0;
    for (const Words& word : words)
      sums += Words(hn::BitCast(Words::Tag(), hn::PopulationCount(hn::BitCast(bytes, word.raw))));
    return hn::ShiftRight<24>(hn::Mul(sums.raw, Words(0x01010101).raw));
#else
    Words sum = 0;
    for (const Words& word : words) sum += Words(hn::PopulationCount(word.raw));
    return sum;
#endif
  }

  // Adds `by` to every member, and drops those that leave the mask. It lies within `range`, and
  // often has only one sign, which saves half of the work.
  HWY_INLINE WordMasks shifted(Words by, Bounds range) const {
    WordMasks result = everywhere(0);
    if (range.most > 0) add_moved<0, kWords>(by, result);
    if (range.least < 0) add_moved<-kWords, 0>(by, result);
    if (range.least == 0 && range.most == 0) return *this;
    return result;
  }

 private:
  // Adds the result for the lanes that move by `kLeast` to `kMost` words, and part of it for
  // others.
  template <int kLeast, int kMost>
  HWY_INLINE void add_moved(Words by, WordMasks& result) const {
    HWY_UNROLL(4)
    for (int to = 0; to < kWords; ++to) {
      HWY_UNROLL(4)
      for (int source = 0; source < kWords; ++source) {
        const int gap = to - source;
        if (gap < kLeast || gap > kMost) continue;
        Words& word = result.words[to];
        if (gap < kMost) word = word | shift_up(words[source], by - kBits * gap);
        if (gap > kLeast) word = word | shift_down(words[source], Words(kBits * gap) - by);
      }
    }
  }
};

}  // namespace rankwise::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
