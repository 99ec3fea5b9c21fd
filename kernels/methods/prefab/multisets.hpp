#pragma once

// A family whose objects are the multisets of primes with a given total weight: a partition is a
// multiset of parts, and a plane partition one of matrix cells. Each multiset is a descending list
// of primes, and the lists come in reverse lexicographic order. "Prime" is the word of
// prefab.hpp for a piece that cannot be split, and has nothing to do with prime numbers.

#include <algorithm>
#include <functional>
#include <span>
#include <vector>

#include "kernels/base/lazy.hpp"
#include "kernels/methods/prefab/prefab.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail::prefab {

struct Prime {
  Symbol weight = 1;
  Symbol place = 0;  // among the primes of its weight, from 0
  auto operator<=>(const Prime&) const = default;
};

// There is one prime of weight 1, and each further weight has `growth` more than the one before.
struct Primes {
  Symbol growth;

  constexpr Prime last(Symbol weight) const { return {weight, growth * (weight - 1)}; }
  constexpr Prime before(Prime prime) const {
    return prime.place > 0 ? Prime{prime.weight, prime.place - 1} : last(prime.weight - 1);
  }
  // The largest that is at most `bound` and weighs at most `room`, or else the first.
  constexpr Prime fitting(Prime bound, Symbol room) const {
    return bound.weight <= room ? bound : last(std::max(room, 1));
  }
  // The number of smaller primes.
  constexpr std::size_t index(Prime prime) const {
    const std::size_t lighter = prime.weight - 1;
    return lighter + growth * (lighter * (lighter - 1) / 2) + prime.place;
  }
  constexpr Prime at(std::size_t index) const {
    Prime prime{1, static_cast<Symbol>(index)};
    while (prime.place > last(prime.weight).place) prime.place -= last(prime.weight++).place + 1;
    return prime;
  }
};

struct Term {
  Prime prime;
  Symbol copies;
};
using Terms = std::vector<Term>;  // no prime is larger than the one before
using TermView = std::span<const Term>;

struct Multisets {
  Primes primes;
  Terms stem;    // begins every object, and is no part of its multiset
  Symbol total;  // the weight of a multiset
  Prime top;     // the largest prime that it may hold

  // Overwrites the object. The terms include the stem, and may repeat a prime.
  void (*expand)(TermView, Object&);
  // The object's terms after the stem, with no prime twice.
  std::function<Terms(ObjectView)> factor;

  // Of an object, with its stem.
  std::size_t most_terms() const;
  Object object_of(TermView multiset) const;
};

// The number of multisets of that weight with no prime above `top`.
using Counter = std::function<BigInt(Symbol weight, Prime top)>;

BigInt rank_of(const Multisets& set, const Counter& count, TermView multiset);
Terms multiset_at(const Multisets& set, const Counter& count, const BigInt& rank);

struct Ranking {
  std::function<BigInt(TermView)> rank;
  std::function<Terms(const BigInt&)> unrank;
};

// Completes a named order with ranks, a loopless successor and tiles.
Order multiset_order(Order order, const Multisets& set, const Ranking& ranking);
// `prefab` has the set's primes, and counts multisets up to its total.
Sampler multiset_sampler(const Multisets& set, const Lazy<Prefab>& prefab);

}  // namespace rankwise::detail::prefab
