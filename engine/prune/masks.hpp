#pragma once

// Sets of small numbers, in 64, 128 or 256 bits, with the same few operations.

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

namespace rankwise::detail::masks {

using Narrow = std::uint64_t;
__extension__ using Double = unsigned __int128;

// Four narrow ones, side by side in memory.
using Block [[gnu::vector_size(32), gnu::aligned(8)]] = Narrow;

// Too wide for the shifts of Pruning::Linear.
struct Wide {
  std::array<std::uint64_t, 4> words = {};

  template <class Each>
  friend Wide zip(const Wide& a, const Wide& b, Each each) {
    Wide result;
    for (std::size_t i = 0; i < 4; ++i) result.words[i] = each(a.words[i], b.words[i]);
    return result;
  }
  Wide operator&(const Wide& other) const {
    return zip(*this, other, [](auto a, auto b) { return a & b; });
  }
  Wide operator|(const Wide& other) const {
    return zip(*this, other, [](auto a, auto b) { return a | b; });
  }
  Wide operator~() const {
    return zip(*this, *this, [](auto a, auto) { return ~a; });
  }
};

template <class Mask>
inline constexpr int kBits = 8 * sizeof(Mask);

template <class Mask>
Mask from_words(const std::uint64_t* words) {
  if constexpr (kBits<Mask> == 64) {
    return words[0];
  } else if constexpr (kBits<Mask> == 128) {
    return Double{words[1]} << 64 | words[0];
  } else {
    return {{words[0], words[1], words[2], words[3]}};
  }
}

// The numbers from 0 to `most`, which is from -1 up.
template <class Mask>
Mask up_to(int most) {
  if constexpr (kBits<Mask> <= 128) {
    return most < 0 ? 0 : (Mask{2} << most) - 1;
  } else {
    Wide all;
    for (std::uint64_t& word : all.words) {
      word = most >= 63 ? ~Narrow{0} : up_to<Narrow>(most);
      most -= 64;
    }
    return all;
  }
}

template <class Mask>
Mask below(int end) {
  if constexpr (kBits<Mask> <= 128) {
    return (Mask{1} << end) - 1;
  } else {
    return up_to<Mask>(end - 1);
  }
}

template <class Mask>
Mask only(int number) {
  if constexpr (kBits<Mask> <= 128) {
    return Mask{1} << number;
  } else {
    Wide one;
    for (int i = 0; i < 4; ++i) one.words[i] = Narrow{number / 64 == i} << number % 64;
    return one;
  }
}

inline bool is_empty(Narrow mask) { return mask == 0; }
inline bool is_empty(Double mask) { return mask == 0; }
inline bool is_empty(const Wide& mask) {
  return (mask.words[0] | mask.words[1] | mask.words[2] | mask.words[3]) == 0;
}

inline int count(Narrow mask) { return std::popcount(mask); }
inline int count(Double mask) { return count(Narrow(mask)) + count(Narrow(mask >> 64)); }
inline int count(const Wide& mask) {
  return count(mask.words[0]) + count(mask.words[1]) + count(mask.words[2]) + count(mask.words[3]);
}

// These take no empty mask.
inline int lowest(Narrow mask) { return std::countr_zero(mask); }
inline int highest(Narrow mask) { return 63 - std::countl_zero(mask); }
inline int lowest(Double mask) {
  return Narrow(mask) != 0 ? lowest(Narrow(mask)) : 64 + lowest(Narrow(mask >> 64));
}
inline int highest(Double mask) {
  return mask >> 64 != 0 ? 64 + highest(Narrow(mask >> 64)) : highest(Narrow(mask));
}
inline int highest(const Wide& mask) {
  int word = 3;
  while (mask.words[word] == 0) --word;
  return 64 * word + highest(mask.words[word]);
}

// -1 if there is none.
inline int highest_up_to(const Wide& mask, int most) {
  for (; most >= 0; most = most / 64 * 64 - 1) {
    const Narrow word = mask.words[most / 64] << (63 - most % 64);
    if (word != 0) return most - std::countl_zero(word);
  }
  return -1;
}
inline int lowest_from(const Wide& mask, int least) {
  for (; least < kBits<Wide>; least = least / 64 * 64 + 64) {
    const Narrow word = mask.words[least / 64] >> least % 64;
    if (word != 0) return least + lowest(word);
  }
  return -1;
}

template <class Mask>
bool has(const Mask& mask, int number) {
  if constexpr (kBits<Mask> <= 128) {
    return (mask >> number & 1) != 0;
  } else {
    return (mask.words[number / 64] >> number % 64 & 1) != 0;
  }
}

}  // namespace rankwise::detail::masks
