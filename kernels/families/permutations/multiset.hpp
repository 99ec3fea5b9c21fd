#pragma once

// Multisets of symbols, and the number of their arrangements.

#include <cstdint>
#include <span>

#include "kernels/model/family.hpp"

namespace rankwise::detail::permutations {

// A symbol's kind is its index in `symbols`.
struct Multiset {
  Object symbols;  // distinct and ascending
  Object counts;   // of each kind

  static Multiset of(ObjectView word);
  static Multiset of(std::span<const std::int64_t> list);

  void add(Symbol symbol, Symbol copies = 1);

  std::size_t kinds() const { return symbols.size(); }
  // The first kind whose symbol is at least this one.
  std::size_t kind_of(Symbol symbol) const;
  Symbol count_of(Symbol symbol) const;
  std::int64_t size() const;
  std::int64_t sum() const;
  Bounds range() const;
  Object ascending() const;

  // For a word of size() symbols: why it is not an arrangement of these.
  Objection mismatch(ObjectView word) const;
};

BigInt multinomial(const Multiset& content);
// For the family of all its arrangements.
void add_multiset_machine(Family& family, const Multiset& content);

}  // namespace rankwise::detail::permutations
