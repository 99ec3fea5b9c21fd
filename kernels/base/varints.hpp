#pragma once

// Numbers in keys, seven bits to a byte, since most are small and a key's length is its cost.

#include <cstdint>

#include "kernels/base/keys.hpp"

namespace rankwise::detail {

inline void put_varint(KeyBuffer& key, std::uint64_t number) {
  constexpr std::size_t kLongest = 10;
  char* const start = key.room(kLongest);
  char* out = start;
  for (; number >= 128; number >>= 7) *out++ = static_cast<char>(number | 128);
  *out++ = static_cast<char>(number);
  key.grow_by(out - start);
}

inline std::uint64_t take_varint(KeyView& key) {
  std::uint64_t number = 0;
  for (int shift = 0;; shift += 7) {
    const auto byte = static_cast<unsigned char>(key.front());
    key.remove_prefix(1);
    number |= std::uint64_t{byte & 127U} << shift;
    if (byte < 128) return number;
  }
}

inline void put_signed(KeyBuffer& key, std::int64_t number) {
  put_varint(key,
             static_cast<std::uint64_t>(number) << 1 ^ static_cast<std::uint64_t>(number >> 63));
}

inline std::int64_t take_signed(KeyView& key) {
  const std::uint64_t folded = take_varint(key);
  return static_cast<std::int64_t>(folded >> 1 ^ -(folded & 1));
}

}  // namespace rankwise::detail
