#pragma once

#include <cstdint>
#include <cstring>
#include <vector>

#include "kernels/base/keys.hpp"

namespace rankwise::detail {

inline std::uint64_t hash_of_key(KeyView key) {
  __extension__ using Wide = unsigned __int128;
  const auto stir = [](std::uint64_t hash, std::uint64_t word) {
    const Wide product = Wide{hash ^ word} * 0x9E37'79B9'7F4A'7C15;
    return static_cast<std::uint64_t>(product) ^ static_cast<std::uint64_t>(product >> 64);
  };
  std::uint64_t hash = 0x243F'6A88'85A3'08D3 + key.size();
  std::uint64_t last = 0;
  if (key.size() < sizeof last) {
    for (const char byte : key) last = last << 8 | static_cast<unsigned char>(byte);
  } else {
    for (std::size_t at = 0; at + sizeof last < key.size(); at += sizeof last)
      hash = stir(hash, state_from<std::uint64_t>({key.data() + at, sizeof last}));
    std::memcpy(&last, key.data() + key.size() - sizeof last, sizeof last);
  }
  return stir(stir(hash, last), 0);
}

// Numbers keys from 0, in the sequence in which they first come.
class StateTable {
 public:
  static constexpr std::size_t kMostStates = std::size_t{1} << 31;

  std::size_t size() const { return starts_.size() - 1; }
  std::size_t bytes() const {
    return keys_.capacity() + (starts_.capacity() + slots_.capacity()) * sizeof(std::uint64_t);
  }
  // Valid until the next insertion.
  KeyView operator[](std::size_t number) const {
    return {keys_.view().data() + starts_[number], starts_[number + 1] - starts_[number]};
  }

  void prefetch(std::uint32_t hash) const { __builtin_prefetch(&slots_[hash & mask()]); }
  std::uint32_t number_of(KeyView key) {
    return number_of(key, static_cast<std::uint32_t>(hash_of_key(key)));
  }
  std::uint32_t number_of(KeyView key, std::uint32_t hash) {
    std::size_t at = hash & mask();
    for (; slots_[at] != 0; at = (at + 1) & mask()) {
      const auto number = static_cast<std::uint32_t>(slots_[at]) - 1;
      if (slots_[at] >> 32 == hash && (*this)[number] == key) return number;
    }
    keys_.append(key);
    starts_.push_back(keys_.size());
    slots_[at] = std::uint64_t{hash} << 32 | size();
    if (2 * size() > slots_.size()) spread_over(2 * slots_.size());
    return static_cast<std::uint32_t>(size() - 1);
  }

  // Keeps the memory, unless far fewer states are expected than it held.
  void clear(std::size_t expected = 0) {
    if (slots_.size() > 16 * (expected + kFewestSlots)) {
      *this = {};
      return;
    }
    keys_.clear();
    starts_.resize(1);
    slots_.assign(slots_.size(), 0);
  }

 private:
  static constexpr std::size_t kFewestSlots = 16;

  std::size_t mask() const { return slots_.size() - 1; }
  void spread_over(std::size_t slots) {
    std::vector<std::uint64_t> old(slots);
    old.swap(slots_);
    for (const std::uint64_t slot : old) {
      if (slot == 0) continue;
      std::size_t at = slot >> 32 & mask();
      while (slots_[at] != 0) at = (at + 1) & mask();
      slots_[at] = slot;
    }
  }

  KeyBuffer keys_;
  std::vector<std::uint64_t> starts_{0};
  // The hash above the number plus 1, so most other keys are passed without reading them.
  std::vector<std::uint64_t> slots_ = std::vector<std::uint64_t>(kFewestSlots);
};

}  // namespace rankwise::detail
