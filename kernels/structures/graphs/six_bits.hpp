#pragma once

// The bits of graph6 and its kin: six to a character, from `?` up.

#include <algorithm>
#include <bit>
#include <cstdint>
#include <string_view>

#include "kernels/base/error.hpp"
#include "kernels/base/object.hpp"

namespace rankwise::detail::graphs {

inline constexpr int kBitsPerCharacter = 6;
inline constexpr int kAllOnes = 63;
inline constexpr char kZeroCharacter = '?';

inline bool is_six_bits(char c) { return c >= kZeroCharacter && c <= kZeroCharacter + kAllOnes; }

// Of a vertex in sparse6.
inline int vertex_bits(Symbol vertices) {
  return static_cast<int>(std::bit_width(static_cast<std::uint32_t>(std::max(vertices, 1) - 1)));
}

class SixBitReader {
 public:
  explicit SixBitReader(std::string_view text) : text_(text) {
    if (!std::ranges::all_of(text, is_six_bits)) refuse("its characters must be from ? to ~");
  }

  std::int64_t left() const { return std::ssize(text_) * kBitsPerCharacter - at_; }

  std::int64_t get(int bits) {
    if (bits > left()) refuse("it ends too soon");
    std::int64_t value = 0;
    for (; bits > 0; --bits, ++at_) {
      const int character = text_[at_ / kBitsPerCharacter] - kZeroCharacter;
      value = value << 1 | (character >> (kBitsPerCharacter - 1 - at_ % kBitsPerCharacter) & 1);
    }
    return value;
  }

  std::int64_t get_size() {
    const int marks = text_.starts_with("~~") ? 2 : text_.starts_with('~') ? 1 : 0;
    get(marks * kBitsPerCharacter);
    return get(std::max(1, 3 * marks) * kBitsPerCharacter);
  }

  // Both call `add(lower end, higher end)`.
  template <class Add>
  void get_graph6_edges(Symbol vertices, Add add) {
    for (Symbol high = 1; high < vertices; ++high) {
      for (Symbol low = 0; low < high; ++low) {
        if (get(1) == 1) add(low, high);
      }
    }
  }

  template <class Add>
  void get_sparse6_edges(Symbol vertices, Add add) {
    const int bits = vertex_bits(vertices);
    for (std::int64_t current = 0; left() > bits;) {
      current += get(1);
      const std::int64_t other = get(bits);
      if (other > current) {
        current = other;
      } else if (current < vertices) {
        add(static_cast<Symbol>(other), static_cast<Symbol>(current));
      }
    }
  }

 private:
  std::string_view text_;
  std::int64_t at_ = 0;
};

}  // namespace rankwise::detail::graphs
