#include "kernels/methods/prefab/multisets.hpp"

#include <utility>

#include "kernels/methods/prefab/multiset_tiles.hpp"

namespace rankwise::detail::prefab {
namespace {

// The first number from `low` that passes a monotone test; `high` is taken to pass.
template <class Test>
Symbol first_passing(Symbol low, Symbol high, Test passes) {
  while (low < high) {
    const Symbol middle = low + (high - low) / 2;
    if (passes(middle)) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  return low;
}

// Nijenhuis and Wilf's NEXPAR, for any primes. It breaks up one copy of the smallest prime above
// the first, and spends its weight and that of the ones on the largest primes that may follow.
// The partition 5 4 1 1 1 breaks up its 4, and spends 7 as 3 3 1.
template <class Storage>
class NextMultiset {
 public:
  NextMultiset(const Multisets& set, TermView multiset)
      : set_(set), prime_(set.most_terms()), copies_(set.most_terms()), terms_(set.stem) {
    for (const Term& term : multiset) append(term.prime, term.copies);
  }

  bool next() {
    if (size_ == 0) return false;
    Prime broken = prime_[size_ - 1];
    Symbol freed = 0;
    if (broken.weight == 1) {
      if (size_ == 1) return false;
      freed = copies_[--size_];
      broken = prime_[size_ - 1];
    }
    freed += broken.weight;
    if (--copies_[size_ - 1] == 0) --size_;
    const Prime smaller = set_.primes.before(broken);
    append(smaller, freed / smaller.weight);
    if (const Symbol rest = freed % smaller.weight; rest > 0) append(set_.primes.last(rest), 1);
    return true;
  }

  ObjectView object() {
    terms_.resize(set_.stem.size());
    for (std::size_t i = 0; i < size_; ++i) terms_.push_back({prime_.data()[i], copies_.data()[i]});
    set_.expand(terms_, object_);
    return object_;
  }

 private:
  void append(Prime prime, Symbol copies) {
    prime_[size_] = prime;
    copies_[size_++] = copies;
  }

  Multisets set_;
  ArrayIn<Storage, Prime> prime_;
  ArrayIn<Storage, Symbol> copies_;
  std::size_t size_ = 0;
  Terms terms_;
  Object object_;
};

}  // namespace

std::size_t Multisets::most_terms() const {
  std::size_t terms = stem.size();
  for (Symbol weight = 1, left = total; weight <= std::min(left, top.weight); ++weight) {
    const Symbol taken = std::min(primes.last(weight).place + 1, left / weight);
    terms += taken;
    left -= taken * weight;
  }
  return terms;
}

Object Multisets::object_of(TermView multiset) const {
  Terms terms = stem;
  terms.insert(terms.end(), multiset.begin(), multiset.end());
  Object object;
  expand(terms, object);
  return object;
}

// A later list agrees with this one for a while, and then has only smaller primes.
BigInt rank_of(const Multisets& set, const Counter& count, TermView multiset) {
  BigInt rank = count(set.total, set.top) - 1;
  Symbol left = set.total;
  for (const auto& [prime, copies] : multiset) {
    for (Symbol copy = 0; copy < copies && prime.weight > 1; ++copy, left -= prime.weight) {
      rank -= count(left, set.primes.before(prime));
    }
  }
  return rank;
}

Terms multiset_at(const Multisets& set, const Counter& count, const BigInt& rank) {
  BigInt later = count(set.total, set.top) - 1 - rank;
  Terms terms;
  Symbol left = set.total;
  for (Prime bound = set.top; later > 0; bound = set.primes.before(terms.back().prime)) {
    const auto reaches = [&](Prime prime) { return count(left, prime) > later; };
    const Symbol weight = first_passing(2, std::min(bound.weight, left),
                                        [&](Symbol w) { return reaches(set.primes.last(w)); });
    const Symbol place = first_passing(0, set.primes.last(weight).place,
                                       [&](Symbol p) { return reaches({weight, p}); });
    Term& term = terms.emplace_back(Term{{weight, place}, 0});
    while (true) {
      const BigInt without = count(left, set.primes.before(term.prime));
      if (without > later) break;
      later -= without;
      left -= weight;
      ++term.copies;
    }
  }
  if (left > 0) terms.push_back({Prime{}, left});
  return terms;
}

Order multiset_order(Order order, const Multisets& set, const Ranking& ranking) {
  const auto& unrank = ranking.unrank;
  order.rank = [set, rank = ranking.rank](ObjectView object) { return rank(set.factor(object)); };
  order.unrank = [set, unrank](const BigInt& rank) { return set.object_of(unrank(rank)); };
  order.steps = stepping([set, unrank]<class Storage>(Storage, const BigInt& rank) {
    return NextMultiset<Storage>(set, unrank(rank));
  });
  order.loopless = true;
  order.tiles = [set, unrank, id = CacheId()] { return multiset_tiles(set, unrank, id); };
  return order;
}

Sampler multiset_sampler(const Multisets& set, const Lazy<Prefab>& prefab) {
  return [set, prefab](Random& random, Object& object) {
    Terms terms = set.stem;
    for (const auto [size, count] : prefab->draw(set.total, random)) {
      Prime prime = set.primes.last(static_cast<Symbol>(size));
      if (prime.place > 0) prime.place = static_cast<Symbol>(random.below(prime.place + 1));
      terms.push_back({prime, static_cast<Symbol>(count)});
    }
    std::ranges::sort(terms, std::greater(), &Term::prime);
    set.expand(terms, object);
  };
}

}  // namespace rankwise::detail::prefab
