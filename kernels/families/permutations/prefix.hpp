#pragma once

// What the first entries of a permutation decide. Plain statistics ask this of a whole
// permutation, and vector ones of a tile's head.

#include <algorithm>
#include <array>
#include <utility>

#include "kernels/base/error.hpp"
#include "kernels/tiles/tile.hpp"

namespace rankwise::detail::permutations {

// Entry i is the least value that ends an increasing subsequence of i + 1 entries.
inline Object patience_piles(ObjectView prefix) {
  Object piles(prefix.size());
  auto end = piles.begin();
  for (const Symbol value : prefix) {
    const auto pile = std::lower_bound(piles.begin(), end, value);
    *pile = value;
    end = std::max(end, pile + 1);
  }
  piles.erase(end, piles.end());
  return piles;
}

// The arrows i -> prefix[i], which form cycles and chains. A chain starts at a value that the
// prefix lacks, and ends at a position beyond it.
class Arrows {
 public:
  struct Path {
    Symbol end;
    Symbol arrows;
  };
  struct Cycles {
    Symbol count = 0;
    Symbol longest = 0;
  };

  explicit Arrows(ObjectView prefix) : targets_(prefix.begin(), prefix.end()) {}

  // Follows arrows as far as they go, and removes them.
  Path take_path(Symbol start) {
    Path path{start, 0};
    for (; path.end <= std::ssize(targets_) && targets_[path.end - 1] != 0; ++path.arrows) {
      path.end = std::exchange(targets_[path.end - 1], 0);
    }
    return path;
  }

  // Every chain must have been taken.
  Cycles take_cycles() {
    Cycles cycles;
    for (Symbol start = 1; start <= std::ssize(targets_); ++start) {
      const Symbol length = take_path(start).arrows;
      cycles.count += length > 0 ? 1 : 0;
      cycles.longest = std::max(cycles.longest, length);
    }
    return cycles;
  }

 private:
  Object targets_;
};

// The values in a tile's tails, and the consecutive symbols that stand for them. No symbol exceeds
// kDeepestTail.
class TailValues {
 public:
  explicit TailValues(const Tile& tile)
      : alphabet_(tile.alphabet), count_(static_cast<Symbol>(tile.depth())) {
    if (alphabet_.empty() && !tile.head.empty() && count_ > 0) {
      fail("a tile of permutations has a head but no alphabet");
    }
  }

  Symbol count() const { return count_; }
  Symbol first_symbol() const { return alphabet_.empty() ? 1 : 0; }
  Symbol end_symbol() const { return first_symbol() + count_; }
  Symbol value(Symbol symbol) const { return alphabet_.empty() ? symbol : alphabet_[symbol]; }
  // How many are smaller than an entry of the head.
  Symbol below(Symbol entry) const {
    return static_cast<Symbol>(
        std::ranges::count_if(alphabet_, [entry](Symbol value) { return value < entry; }));
  }

 private:
  ObjectView alphabet_;
  Symbol count_;
};

// Where an alphabet does not ascend, the symbols that compare as its values do.
class TailRanks {
 public:
  explicit TailRanks(const Tile& tile)
      : count_(std::ranges::is_sorted(tile.alphabet) ? 0 : tile.alphabet.size()) {
    const TailValues values(tile);
    for (std::size_t i = 0; i < count_; ++i) ranks_[i] = values.below(tile.alphabet[i]);
  }

  bool needed() const { return count_ > 0; }
  ObjectView view() const { return ObjectView(ranks_).first(count_); }

 private:
  std::size_t count_;
  std::array<Symbol, kDeepestTail> ranks_;
};

}  // namespace rankwise::detail::permutations
