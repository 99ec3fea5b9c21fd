// Spells out the open values of a batch of nodes, which is the scalar part of a step in lanes.
// Compiled once for each instruction set, for the sake of their bit instructions; the guard flips
// with the target.

#if defined(RANKWISE_CHILD_LIST_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef RANKWISE_CHILD_LIST_INL
#undef RANKWISE_CHILD_LIST_INL
#else
#define RANKWISE_CHILD_LIST_INL
#endif

#include <hwy/highway.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

#include "engine/prune/lane_step.hpp"

HWY_BEFORE_NAMESPACE();
namespace rankwise::detail::HWY_NAMESPACE {

using NodeWord = LanePlan::Word;

// For each set of up to 8 lanes, its members as bytes.
constexpr auto kMembers = [] {
  std::array<std::array<std::uint8_t, 8>, 256> members = {};
  for (std::size_t set = 0; set < members.size(); ++set) {
    for (std::size_t rest = set, place = 0; rest != 0; rest &= rest - 1)
      members[set][place++] = static_cast<std::uint8_t>(std::countr_zero(rest));
  }
  return members;
}();

// Of one batch.
struct ChildList {
  static_assert(kBatchNodes <= 256, "parents are numbered in bytes");
  static constexpr std::size_t kRound = 4;

  std::uint8_t values[kBatchRoom];
  std::uint8_t parents[kBatchRoom];
  std::size_t size = 0;
  std::size_t parents_taken = 0;
};

// Writes the lowest `count` members, plus `base`, and perhaps a few bytes more. Most nodes take one
// round, so that the processor can predict the loop.
HWY_INLINE void list_members(std::uint64_t open, int base, std::size_t count, std::size_t parent,
                             std::uint8_t* values, std::uint8_t* parents) {
  constexpr std::uint64_t kLast = std::uint64_t{1} << 63;  // saves a branch on 0
  const auto repeated = static_cast<std::uint32_t>(parent * 0x01010101);
  std::size_t done = 0;
  do {
    for (std::size_t i = 0; i < ChildList::kRound; ++i, open &= open - 1)
      values[done + i] = static_cast<std::uint8_t>(base + std::countr_zero(open | kLast));
    std::memcpy(parents + done, &repeated, ChildList::kRound);
  } while (HWY_UNLIKELY((done += ChildList::kRound) < count));
}

// As list_children, for masks of a few bytes: by a table, and without a branch.
template <int kBytes>
HWY_NOINLINE void list_few_children(const NodeWord* open, const NodeWord* spare,
                                    std::size_t parents, ChildList& list) {
  constexpr std::uint64_t kEachByte = 0x0101'0101'0101'0101;
  std::size_t size = 0;
  std::size_t parent = 0;
  for (std::uint64_t repeated = 0; parent < parents && size < kBatchNodes;
       ++parent, repeated += kEachByte) {
    const NodeWord mask = open[parent];
    const std::size_t start = size;
    for (int byte = 0; byte < kBytes; ++byte) {
      const NodeWord set = mask >> 8 * byte & 0xFF;
      const std::uint64_t members =
          std::bit_cast<std::uint64_t>(kMembers[set]) + 8 * kEachByte * byte;
      std::memcpy(list.values + size, &members, sizeof members);
      std::memcpy(list.parents + size, &repeated, sizeof repeated);
      size += std::popcount(set);
    }
    if (spare != nullptr) size = std::min<std::size_t>(size, start + spare[parent]);
  }
  list.size = size;
  list.parents_taken = parent;
}

// Takes parents until the batch is full. `spare`, unless it is null, limits the children of each.
template <int kWords>
HWY_NOINLINE void list_children(const NodeWord* open, const NodeWord* spare, std::size_t parents,
                                ChildList& list) {
  std::size_t size = 0;
  std::size_t parent = 0;
  for (; parent < parents && size < kBatchNodes; ++parent) {
    const auto word = [&](int i) -> std::uint64_t { return open[i * NodeQueue::kStride + parent]; };
    std::uint64_t halves[2] = {};
    for (int i = 0; i < kWords; ++i) halves[i / 2] |= word(i) << i % 2 * LanePlan::kWordBits;
    const std::size_t in_low = std::popcount(halves[0]);
    std::size_t count = in_low + std::popcount(halves[1]);
    if (spare != nullptr) count = std::min<std::size_t>(count, spare[parent]);
    list_members(halves[0], 0, std::min(count, in_low), parent, list.values + size,
                 list.parents + size);
    if (kWords > 2 && count > in_low) {
      list_members(halves[1], 64, count - in_low, parent, list.values + size + in_low,
                   list.parents + size + in_low);
    }
    size += count;
  }
  list.size = size;
  list.parents_taken = parent;
}

}  // namespace rankwise::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
