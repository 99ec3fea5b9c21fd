#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include <bit>
#include <functional>
#include "kernels/base/object.hpp"

namespace rankwise::detail {

// Numbers the distinct lists that it meets, from 0.
template <class T>
class ListNumbers {
 public:
  using List = std::span<const T>;

  std::size_t size() const { return lists_.size(); }
  // Valid until the next new list.
  List operator[](std::size_t number) const { return lists_[number]; }
  void clear() {
    lists_.clear();
    slots_.clear();
  }

  std::size_t number_of(List list) {
    if (size() < kMostUnhashed) {
      for (std::size_t number = 0; number < size(); ++number) {
        if (are_equal(lists_[number], list)) return number;
      }
    } else {
      if (2 * size() >= slots_.size()) rehash();
      std::size_t& slot = slot_of(list);
      if (slot != kFree) return slot;
      slot = size();
    }
    lists_.push_back(list);
    return size() - 1;
  }

 private:
  static constexpr std::size_t kMostUnhashed = 8;
  static constexpr std::size_t kFree = SIZE_MAX;

  // Lists are short, and most differ early, so memcmp would cost more than it saves.
  static bool are_equal(List a, List b) {
    return std::ranges::equal(a, b, std::equal_to<>(), [](T number) { return number; });
  }

  std::size_t& slot_of(List list) {
    constexpr std::uint64_t kOdd = 0x9E37'79B9'7F4A'7C15;
    std::uint64_t hash = list.size();
    for (const T number : list)
      hash = (std::rotl(hash, 23) + static_cast<std::uint64_t>(number)) * kOdd;
    for (std::size_t at = hash >> (std::countl_zero(slots_.size()) + 1);;
         at = (at + 1) & (slots_.size() - 1)) {
      if (slots_[at] == kFree || are_equal(lists_[slots_[at]], list)) return slots_[at];
    }
  }

  void rehash() {
    slots_.assign(std::bit_ceil(4 * size()), kFree);
    for (std::size_t number = 0; number < size(); ++number) slot_of(lists_[number]) = number;
  }

  PackedList<T> lists_;
  std::vector<std::size_t> slots_;
};

}  // namespace rankwise::detail
