#pragma once

// Numbers as text, for forms that are written by the million.

#include <array>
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
      const std::size_t digits = 1 + (number >= 10 ? 1 : 0) + (number >= 100 ? 1 : 0);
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
  // With a space only between numbers.
  void append(ObjectView numbers, std::string& text) const;

 private:
  static constexpr std::size_t kTabled = 512;
  using Text = std::array<char, 8>;  // its length is last, so one load gives both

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
