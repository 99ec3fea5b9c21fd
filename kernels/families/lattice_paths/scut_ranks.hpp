#pragma once

// Ranks in cool-lex order, of a multiset's arrangements or of a language within them.

#include <cstdint>
#include <functional>

#include "kernels/families/lattice_paths/lattice_paths.hpp"

namespace rankwise::detail::lattice_paths {

// What is left of a multiset as symbols leave it. The kinds stay, even with a count of 0.
class Remainder {
 public:
  explicit Remainder(const Multiset& content)
      : content_(content), size_(content.size()), arrangements_(multinomial(content)) {}

  const Multiset& content() const { return content_; }
  std::int64_t size() const { return size_; }
  const BigInt& arrangements() const { return arrangements_; }

  void remove(std::size_t kind) { scale_exactly(arrangements_, content_.counts[kind]--, size_--); }

 private:
  Multiset content_;
  std::int64_t size_;
  BigInt arrangements_;
};

// Cool-lex order (Williams). A word's scut is its shortest suffix that does not end the
// non-increasing word. Words go by their scut's first symbol, then by its length, longest first,
// then by the same order on what precedes it. The non-increasing word has no scut, and comes last.
// For example, 13221 has the scut 21, since 32211 ends in 1 but not in 21.
//
// A language within the arrangements keeps that order. Prefixes says how many arrangements of a
// remainder can stand before the symbols that have left; without it, all of them can.
using Prefixes = std::function<BigInt(const Remainder&)>;

// Ranking weighs up to n scuts for each kind and each of the n symbols.
inline constexpr std::int64_t kLargestScutRanked = 4000;

BigInt scut_rank(ObjectView word, const Prefixes& prefixes = &Remainder::arrangements);
Object scut_unrank(const Multiset& content, BigInt rank,
                   const Prefixes& prefixes = &Remainder::arrangements);

}  // namespace rankwise::detail::lattice_paths
