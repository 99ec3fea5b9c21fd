#include "kernels/methods/backtrack/tail_memo.hpp"

#include <algorithm>
#include <bit>
#include <functional>
#include <utility>

#include "kernels/base/object.hpp"

namespace rankwise::detail::backtrack {
namespace {

constexpr std::size_t kWordBytes = sizeof(std::uint64_t);
constexpr std::size_t kSlackWords = PackedList<std::uint8_t>::kSlackBytes / kWordBytes;
constexpr std::size_t kMostWords = UINT32_MAX;  // that a slot can point to
constexpr std::size_t kMostReservedBytes = std::size_t{64} << 20;

std::uint32_t hash_of(std::size_t rows, StateKey key) {
  constexpr std::uint64_t kGoldenRatio = 0x9E37'79B9'7F4A'7C15;
  std::uint64_t hash = rows * kGoldenRatio;
  for (const std::uint64_t word : key) {
    hash = (hash ^ word) * kGoldenRatio;
    hash ^= hash >> 32;
  }
  return static_cast<std::uint32_t>(hash * kGoldenRatio >> 32);
}

}  // namespace

void TailMemo::forget() {
  slots_ = std::vector<Slot>(1);
  entries_ = 0;
  words_ = std::vector<std::uint64_t>();
  // Reserved pages cost nothing until they are written.
  words_.reserve(std::min(cache_.budget(), kMostReservedBytes) / kWordBytes + kSlackWords);
  used_ = 1;
}

TailMemo::Tails TailMemo::find(std::size_t rows, StateKey key) const {
  const std::uint32_t hash = hash_of(rows, key);
  for (std::size_t probe = hash;; ++probe) {
    const Slot slot = slots_[probe & (slots_.size() - 1)];
    if (slot.entry == 0) return {};
    if (slot.hash != hash) continue;
    const std::uint64_t* const entry = &words_[slot.entry];
    const auto shape = std::bit_cast<Shape>(*entry);
    // A predicate keeps this a loop, which beats a call to memcmp on so few words.
    if (shape.rows == rows && std::equal(key.begin(), key.end(), entry + 1, std::equal_to())) {
      return {shape, reinterpret_cast<const std::uint8_t*>(entry + 1 + key.size())};
    }
  }
}

std::uint8_t* TailMemo::add(Shape shape, StateKey key) {
  const std::size_t cells = std::size_t{shape.rows} * shape.lanes;
  const std::size_t size = 1 + key.size() + (cells + kWordBytes - 1) / kWordBytes;
  if (cache_.renew_if_full() || used_ + size > kMostWords) forget();
  cache_.charge(size * kWordBytes);
  words_.resize(std::max(words_.size(), used_ + size + kSlackWords));
  if (2 * ++entries_ > slots_.size()) {
    cache_.charge(slots_.size() * sizeof(Slot));
    for (const Slot slot : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
      if (slot.entry != 0) insert(slot);
    }
  }
  insert({hash_of(shape.rows, key), static_cast<std::uint32_t>(used_)});
  std::uint64_t* const entry = &words_[std::exchange(used_, used_ + size)];
  *entry = std::bit_cast<std::uint64_t>(shape);
  return reinterpret_cast<std::uint8_t*>(std::ranges::copy(key, entry + 1).out);
}

void TailMemo::insert(Slot slot) {
  std::size_t probe = slot.hash;
  while (slots_[probe & (slots_.size() - 1)].entry != 0) ++probe;
  slots_[probe & (slots_.size() - 1)] = slot;
}

}  // namespace rankwise::detail::backtrack
