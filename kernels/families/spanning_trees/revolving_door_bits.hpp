#pragma once

#include <algorithm>
#include <array>
#include <cstring>

#include "kernels/model/stepping.hpp"

namespace rankwise::detail::spanning_trees {

struct BitsOfByte {
  alignas(32) std::array<std::array<Symbol, 8>, 256> places = {};
  std::array<std::uint8_t, 256> count = {};
};

inline constexpr BitsOfByte kBitsOfByte = [] {
  BitsOfByte table;
  for (int byte = 0; byte < 256; ++byte) {
    for (Symbol bit = 0; bit < 8; ++bit) {
      if ((byte >> bit & 1) != 0) table.places[byte][table.count[byte]++] = bit;
    }
  }
  return table;
}();

// A tree as bits. Writing it out afresh has no branch to mispredict, as mending a sorted list has.
class TreeBits {
 public:
  TreeBits(Symbol edges, ObjectView tree)
      : edges_(edges), words_(edges / 64 + 1), tree_(tree.size() + 8) {
    for (const Symbol edge : tree) flip(edge);
  }

  // Doing it again undoes it.
  void apply(const Change& change) {
    flip(change.removed);
    flip(change.added);
  }

  // Ascending, and valid until the next call.
  ObjectView object() {
    Symbol* out = tree_.data();
    Symbol base = 0;
    for (const std::uint64_t bits : words_) {
      if (bits != 0) out = write_word(bits, base, std::min(edges_ - base, 63) / 8 + 1, out);
      base += 64;
    }
    return {tree_.data(), out};
  }

 private:
  // Writes eight numbers for each byte, and keeps those that count.
  static Symbol* write_word(std::uint64_t bits, Symbol base, int bytes, Symbol* out) {
    using Four = Symbol __attribute__((vector_size(16)));
    for (int byte = 0; byte < 8; ++byte, bits >>= 8) {
      for (const int first : {0, 4}) {
        Four places;
        std::memcpy(&places, &kBitsOfByte.places[bits & 255][first], sizeof places);
        places += base + 8 * byte;
        std::memcpy(out + first, &places, sizeof places);
      }
      out += kBitsOfByte.count[bits & 255];
      if (byte + 1 == bytes) break;
    }
    return out;
  }

  void flip(std::uint32_t edge) { words_[edge / 64] ^= std::uint64_t{1} << edge % 64; }

  Symbol edges_;
  std::vector<std::uint64_t> words_;
  Object tree_;
};

}  // namespace rankwise::detail::spanning_trees
