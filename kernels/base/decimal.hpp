#pragma once

// Numbers as text, for forms that are written by the million.

#include <array>
#include <bit>
#include <cstring>
#include <string>

#include "kernels/base/object.hpp"

namespace rankwise::detail {

// Spells numbers eight at a time: single digits by arithmetic, and other small ones from a table.
class Decimals {
 public:
  static constexpr std::size_t kLongest = 12;  // a sign, ten digits and the space

  // `zero` is the character that spells the number 0.
  constexpr explicit Decimals(char zero) {
    for (std::size_t number = 0; number < kTabled; ++number) {
      const std::size_t digits =
          1 + (number >= 10 ? 1 : 0) + (number >= 100 ? 1 : 0) + (number >= 1000 ? 1 : 0);
      for (std::size_t at = digits, left = number; at-- > 0; left /= 10) {
        texts_[number][at] = static_cast<char>('0' + left % 10);
      }
      texts_[number][digits] = ' ';
      texts_[number].back() = static_cast<char>(digits + 1);
    }
    texts_[0][0] = zero;
  }

  // Puts a space after each number, and returns the end. Needs room for kLongest each.
  char* write(ObjectView numbers, char* out) const;
  // The same for number(0), number(1), and so on.
  template <std::size_t kCount>
  char* write_few(auto number, char* out) const {
    // All the loads come first, or each might wait for the address of the store before it.
    std::array<std::uint64_t, kCount> entries{};
    bool are_tabled = true;
    for (std::size_t i = 0; i < kCount; ++i) {
      const auto index = static_cast<std::uint32_t>(number(i));
      are_tabled = are_tabled && index < kTabled;
      entries[i] = std::bit_cast<std::uint64_t>(texts_[index % kTabled]);
    }
    if (are_tabled) [[likely]] {
      for (const std::uint64_t entry : entries) out = put_entry(entry, out);
      return out;
    }
    std::array<Symbol, kCount> numbers{};
    for (std::size_t i = 0; i < kCount; ++i) numbers[i] = static_cast<Symbol>(number(i));
    return write_singly(numbers, out);
  }
  // With a space only between numbers.
  void append(ObjectView numbers, std::string& text) const;

 private:
  static constexpr std::size_t kTabled = 4096;
  using Text = std::array<char, 8>;  // its length is last, so one load gives both

  static char* put_entry(std::uint64_t entry, char* out) {
    std::memcpy(out, &entry, sizeof(entry));
    return out + (entry >> 56);
  }
  char* write_singly(ObjectView numbers, char* out) const;

  std::array<Text, kTabled> texts_{};
};

extern const Decimals kDecimals;

// Appends what write(start) puts before the end that it returns. It may touch `room` characters.
template <class Write>
void append_written(std::string& text, std::size_t room, Write write) {
  constexpr std::size_t kRoomOnStack = 4096;  // spares clearing the room first
  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-member-init): only what is written is read.
  std::array<char, kRoomOnStack> buffer;
  const std::size_t before = text.size();
  if (room > kRoomOnStack) text.resize(before + room);
  char* const start = room > kRoomOnStack ? text.data() + before : buffer.data();
  const auto length = static_cast<std::size_t>(write(start) - start);
  if (room > kRoomOnStack) {
    text.resize(before + length);
  } else {
    text.append(start, length);
  }
}

}  // namespace rankwise::detail
