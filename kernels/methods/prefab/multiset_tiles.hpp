#pragma once

// The code of a multiset lists its large primes and counts its small ones:
//
//     the number of terms; the weight, place and copies of each; zeros; kCountedPrimes counts
//
// The last count is that of the first prime. A tile's head holds the list, and its rows are the
// last few counts. The list's last prime may have more copies there, and no larger one has any.
// So the partition 9 9 2 1 1 1 may be one term, weight 9 twice, and counts that end in 1 3.

#include <memory>

#include "kernels/methods/prefab/multisets.hpp"
#include "kernels/tiles/table_cache.hpp"

namespace rankwise::detail::prefab {

// A table has a row for each prime that it counts.
inline constexpr std::size_t kCountedPrimes = kDeepestTail;
inline constexpr std::size_t kSymbolsPerTerm = 3;

inline std::size_t listed_terms(ObjectView head) { return head[0]; }

inline Term listed_term(ObjectView head, std::size_t index) {
  const ObjectView term = head.subspan(1 + kSymbolsPerTerm * index);
  return {{term[0], term[1]}, term[2]};
}

// How many of the first primes may have copies in the tile's rows.
inline std::size_t live_rows(const Tile& tile, Primes primes) {
  const std::size_t terms = listed_terms(tile.head);
  if (terms == 0) return tile.depth();
  return std::min(tile.depth(), primes.index(listed_term(tile.head, terms - 1).prime) + 1);
}

Coding multiset_coding(const Multisets& set);
std::unique_ptr<TileStream> multiset_tiles(const Multisets& set,
                                           std::function<Terms(const BigInt&)> unrank, CacheId id);

}  // namespace rankwise::detail::prefab
