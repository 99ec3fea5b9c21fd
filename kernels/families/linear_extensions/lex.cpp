// Lexicographic order: each minimal element of those that are left comes next in turn.

#include "kernels/families/linear_extensions/lex.hpp"

#include <algorithm>

#include "kernels/families/permutations/permutations.hpp"

namespace rankwise::detail::linear_extensions {
namespace {

// The least minimal element above `after`. There must be one.
Symbol next_minimal(const Poset& poset, const ElementSet& rest, Symbol after) {
  do ++after;
  while (!rest.has(after) || !poset.is_minimal(after, rest));
  return after;
}

BigInt ways_after(const ExtensionCounts& counts, ElementSet rest, Symbol first) {
  rest.flip(first);
  return counts.of(rest);
}

BigInt rank(const Poset& poset, const Lazy<ExtensionCounts>& counts, ObjectView extension) {
  BigInt rank = 0;
  ElementSet rest(extension);
  for (const Symbol element : extension) {
    for (Symbol passed = 0; (passed = next_minimal(poset, rest, passed)) < element;) {
      rank += ways_after(*counts, rest, passed);
    }
    rest.flip(element);
  }
  return rank;
}

Object unrank(const Poset& poset, const Lazy<ExtensionCounts>& counts, BigInt rank) {
  Object extension(poset.size);
  ElementSet rest(permutations::identity(poset.size));
  for (Symbol& element : extension) {
    while (true) {
      element = next_minimal(poset, rest, element);
      const BigInt ways = ways_after(*counts, rest, element);
      if (rank < ways) break;
      rank -= ways;
    }
    rest.flip(element);
  }
  return extension;
}

// A set of elements counts as one mem.
template <class Storage>
class ExtensionSuccessor {
 public:
  ExtensionSuccessor(const Poset& poset, const Object& extension)
      : below_(poset.below), extension_(extension) {}

  bool next() {
    ElementSet rest;
    for (std::size_t at = extension_.size(); at-- > 0;) {
      const Symbol element = extension_[at];
      rest.flip(element);
      if (!place_above(element, at, rest)) continue;
      while (++at < extension_.size()) place_above(0, at, rest);
      return true;
    }
    return false;
  }
  ObjectView object() const { return {extension_.data(), extension_.size()}; }

 private:
  bool place_above(Symbol after, std::size_t at, ElementSet& rest) {
    for (ElementSet untried = rest; !untried.empty();) {
      const Symbol element = untried.take_least();
      if (element <= after || !(rest & below_[element]).empty()) continue;
      extension_[at] = element;
      rest.flip(element);
      return true;
    }
    return false;
  }

  ArrayIn<Storage, ElementSet> below_;
  ArrayIn<Storage, Symbol> extension_;
};

class MinimalElementRule final : public WordRule {
 public:
  MinimalElementRule(Poset poset, Lazy<ExtensionCounts> counts)
      : poset_(std::move(poset)), counts_(std::move(counts)) {}

  Object start() const override { return permutations::identity(poset_.size); }
  void append(Object& rest, Symbol element) const override {
    rest.erase(std::ranges::lower_bound(rest, element));
  }
  Children children(ObjectView rest, Object& room) const override {
    if (rest.empty()) return {};
    const ElementSet among(rest);
    room.clear();
    for (const Symbol element : rest) {
      if (poset_.is_minimal(element, among)) room.push_back(element);
    }
    return children_listed(room);
  }
  bool has_few_tails(ObjectView rest) const override {
    return counts_->of(ElementSet(rest)) <= kTileLanes;
  }

 private:
  Poset poset_;
  Lazy<ExtensionCounts> counts_;
};

}  // namespace

Order lex_order(const Poset& poset, const Lazy<ExtensionCounts>& counts) {
  return {.name = "lex",
          .definition = "Lexicographic.",
          .rank = std::bind_front(rank, poset, counts),
          .unrank = std::bind_front(unrank, poset, counts),
          .steps = stepping([poset, counts]<class Storage>(Storage, const BigInt& start) {
            return ExtensionSuccessor<Storage>(poset, unrank(poset, counts, start));
          })};
}

SharedWordRule minimal_element_rule(const Poset& poset, const Lazy<ExtensionCounts>& counts) {
  return std::make_shared<MinimalElementRule>(poset, counts);
}

}  // namespace rankwise::detail::linear_extensions
