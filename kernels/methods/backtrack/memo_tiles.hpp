#pragma once

// Tiles with a head and tails, for a search that can tell when it is in a state again. The objects
// below that state are then copied, and not searched for. In coloring a path from one end, the
// state is the last color: the prefixes 1 2 1 and 1 3 1 have the same completions.

#include <array>

#include "kernels/methods/backtrack/searched.hpp"

namespace rankwise::detail::backtrack {

// Symbol s is bit s - 1.
struct SymbolSet {
  static constexpr std::size_t kWords = 4;
  static std::size_t words_for(std::size_t largest) { return (largest + 63) / 64; }

  void flip(Symbol symbol) { word_of(symbol) ^= bit_of(symbol); }
  void insert(Symbol symbol) { word_of(symbol) |= bit_of(symbol); }

  std::array<std::uint64_t, kWords> words = {};

 private:
  std::uint64_t& word_of(std::size_t symbol) { return words[(symbol - 1) / 64]; }
  static std::uint64_t bit_of(std::size_t symbol) { return std::uint64_t{1} << (symbol - 1) % 64; }
};

struct KeyedTree {
  // Enough for a set at each position of a tail.
  static constexpr std::size_t kMostKeyWords = kDeepestTail * SymbolSet::kWords;

  std::unique_ptr<SearchTree> tree;
  // Writes the key of the prefix at which the tree stands, and returns its end. Prefixes of one
  // length must have keys of one length, and equal keys must mean equal completions. If no symbol
  // comes twice, `used` has those of the prefix.
  std::function<std::uint64_t*(ObjectView prefix, const SymbolSet& used, std::uint64_t* key)>
      write_key;
};

// The same search, over symbols from 1 to `largest`, with tiles and a count that use a memo.
// It is unchanged if the symbols outgrow a byte.
Searched with_memo(Searched search, const std::function<KeyedTree()>& make_tree, std::size_t length,
                   Symbol largest);

}  // namespace rankwise::detail::backtrack
