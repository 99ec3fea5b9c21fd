#pragma once

// A poset, from a digraph whose arcs lead upwards. Its elements count from 1.

#include <array>
#include <bit>
#include <cstdint>
#include <unordered_map>
#include <vector>

#include "kernels/base/big.hpp"
#include "kernels/structures/graphs/graph.hpp"

namespace rankwise::detail::linear_extensions {

inline constexpr Symbol kMostElements = 256;

class ElementSet {
 public:
  ElementSet() = default;
  explicit ElementSet(ObjectView elements) {
    for (const Symbol element : elements) flip(element);
  }

  void flip(Symbol element) {
    words_[(element - 1) / 64] ^= std::uint64_t{1} << (element - 1) % 64;
  }
  bool has(Symbol element) const {
    return (words_[(element - 1) / 64] >> (element - 1) % 64 & 1) != 0;
  }
  bool empty() const { return *this == ElementSet(); }
  std::size_t size() const {
    std::size_t size = 0;
    for (const std::uint64_t word : words_) size += std::popcount(word);
    return size;
  }
  // Removes the least element, which must exist.
  Symbol take_least() {
    Symbol word = 0;
    while (words_[word] == 0) ++word;
    const Symbol least = 64 * word + std::countr_zero(words_[word]) + 1;
    flip(least);
    return least;
  }

  ElementSet operator&(ElementSet other) const {
    for (std::size_t i = 0; i < words_.size(); ++i) other.words_[i] &= words_[i];
    return other;
  }
  void operator^=(const ElementSet& other) {
    for (std::size_t i = 0; i < words_.size(); ++i) words_[i] ^= other.words_[i];
  }
  bool operator==(const ElementSet&) const = default;

  struct Hash {
    std::size_t operator()(const ElementSet& set) const;
  };

 private:
  std::array<std::uint64_t, kMostElements / 64> words_ = {};
};

struct Poset {
  // Refuses a graph that is not directed, is too large, or has a cycle.
  explicit Poset(const graphs::Graph& graph);

  bool is_minimal(Symbol element, const ElementSet& among) const {
    return (below[element] & among).empty();
  }

  Symbol size;
  // By element, along single arcs.
  std::vector<ElementSet> below;
  std::vector<ElementSet> neighbours;
};

// The number of extensions of any set that is closed upwards. Its connected parts interleave
// freely, so only they are in the table: a forest with its roots at the bottom takes an entry for
// each element, where its sets are exponentially many.
class ExtensionCounts {
 public:
  explicit ExtensionCounts(Poset poset);

  BigInt of(const ElementSet& rest) const;

 private:
  ElementSet take_part(ElementSet& rest) const;
  void enter_parts(ElementSet rest);

  Poset poset_;
  std::unordered_map<ElementSet, BigInt, ElementSet::Hash> connected_;
};

}  // namespace rankwise::detail::linear_extensions
