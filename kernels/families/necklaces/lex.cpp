// Lexicographic order.

#include <algorithm>
#include <bit>
#include <utility>

#include "kernels/families/necklaces/necklaces.hpp"
#include "kernels/methods/appending/appending_tree.hpp"

namespace rankwise::detail::necklaces {
namespace {

constexpr std::int64_t kLongestRanked = 300;
constexpr std::int64_t kMostRankedBits = 1000;

void require_rankable(Beads beads) {
  require_size(beads.n, kLongestRanked, "ranking necklaces");
  const auto bits = static_cast<std::int64_t>(std::bit_width(beads.k - 1U));
  require_size(beads.n * bits, kMostRankedBits,
               "N times the bits of a letter in a ranked necklace");
}

// The members that are no less than this prefix, which is not empty. Repeat its root without end. A
// circular word has no rotation below that if it is the root itself repeated, or else is made of
// blocks that each follow it for a while, and end in a greater letter. For 001001..., those are 1,
// 01, 0011, 00101 and so on.
BigInt members_from(Beads beads, ObjectView prefix) {
  const Symbol root = root_length(prefix);
  std::vector<unsigned long> blocks(beads.n + 1);  // by length
  std::vector<BigInt> rows(beads.n);               // of blocks, by their total length
  for (Symbol length = 1; length <= beads.n; ++length) {
    blocks[length] = beads.k - 1 - prefix[(length - 1) % root];
  }
  rows.front() = 1;
  for (Symbol length = 1; length < beads.n; ++length) {
    for (Symbol last = 1; last <= length; ++last) {
      mpz_addmul_ui(rows[length].get_mpz_t(), rows[length - last].get_mpz_t(), blocks[last]);
    }
  }
  return orbits(beads, [&](Symbol length) {
    BigInt words = length % root == 0 ? root : 0;
    // The word starts anywhere in one block.
    for (Symbol first = 1; first <= length; ++first) {
      words += rows[length - first] * (blocks[first] * first);
    }
    return words;
  });
}

BigInt rank(Beads beads, ObjectView necklace) {
  require_rankable(beads);
  return necklace.empty() ? BigInt(0) : BigInt(count(beads) - members_from(beads, necklace));
}

Object unrank(Beads beads, const BigInt& rank) {
  require_rankable(beads);
  const BigInt wanted = count(beads) - rank;
  Object word;
  while (std::ssize(word) < beads.n) {
    Symbol low = word.empty() ? 0 : word[word.size() - root_length(word)];
    word.push_back(0);
    for (Symbol high = beads.k - 1; low < high;) {
      word.back() = high - (high - low) / 2;
      if (members_from(beads, word) >= wanted) {
        low = word.back();
      } else {
        high = word.back() - 1;
      }
    }
    word.back() = low;
  }
  return word;
}

// Fredricksen, Kessler and Maiorana: raise the last letter that can rise, and repeat the new root.
template <class Storage>
class NecklaceSuccessor {
 public:
  NecklaceSuccessor(Beads beads, const Object& word) : beads_(beads), word_(word) {}

  bool next() {
    while (true) {
      Symbol root = beads_.n;
      while (root > 0 && word_[root - 1] == beads_.k - 1) --root;
      if (root == 0) return false;
      ++word_[root - 1];
      for (Symbol at = root; at < beads_.n; ++at) word_[at] = word_[at - root];
      if (beads_.accepts(root)) return true;
    }
  }
  ObjectView object() const { return {word_.data(), word_.size()}; }

 private:
  Beads beads_;
  ArrayIn<Storage, Symbol> word_;
};

class RootRule final : public WordRule {
 public:
  explicit RootRule(Beads beads) : beads_(beads) {
    for (std::size_t lanes = beads.k; lanes <= kTileLanes && deepest_ < kDeepestTail; ++deepest_) {
      lanes *= beads.k;
    }
  }

  Object start() const override { return {1}; }

  void append(Object& state, Symbol letter) const override {
    const ObjectView prefix = ObjectView(state).subspan(1);
    if (!prefix.empty() && letter > prefix[prefix.size() - state.front()]) {
      state.front() = static_cast<Symbol>(state.size());
    }
    state.push_back(letter);
  }

  Children children(ObjectView state, Object& /*room*/) const override {
    const Symbol root = state.front();
    const ObjectView prefix = state.subspan(1);
    if (std::ssize(prefix) == beads_.n) return {};
    if (prefix.empty()) return children_between(0, beads_.k - (beads_.accepts(1) ? 1 : 2));
    // Repeating leads nowhere if no later letter can rise, unless the root is right as it is.
    bool may_repeat = beads_.accepts(root);
    for (auto at = static_cast<Symbol>(prefix.size() + 1); at < beads_.n && !may_repeat; ++at) {
      may_repeat = prefix[at % root] < beads_.k - 1;
    }
    return children_between(prefix[prefix.size() % root] + one_if(!may_repeat), beads_.k - 1);
  }

  bool has_few_tails(ObjectView state) const override { return remaining(state) <= deepest_; }

  // Past the middle, a tail is compared with how the root goes on and, once it has risen above
  // that, with the start of the word.
  void describe_tails(ObjectView state, Object& key, Object& /*alphabet*/) const override {
    const Symbol root = state.front();
    const ObjectView prefix = state.subspan(1);
    const std::size_t depth = remaining(state);
    if (prefix.size() < depth) {
      key.assign(state.begin(), state.end());
      return;
    }
    key.assign(1, beads_.accepts(root) ? -1 : -2);
    for (std::size_t i = 0, at = prefix.size() % root; i < depth; ++i) {
      key.push_back(prefix[i]);
      key.push_back(prefix[at]);
      if (std::cmp_equal(++at, root)) at = 0;
    }
  }

 private:
  std::size_t remaining(ObjectView state) const { return beads_.n + 1 - state.size(); }

  Beads beads_;
  std::size_t deepest_ = 0;  // at which all words fit a table
};

}  // namespace

Symbol root_length(ObjectView prefix) {
  Symbol root = 1;
  for (Symbol at = 1; at < std::ssize(prefix); ++at) {
    if (prefix[at] > prefix[at - root]) root = at + 1;
  }
  return root;
}

Order lex_order(Beads beads) {
  return {.name = "lex",
          .definition = "Lexicographic.",
          .rank = std::bind_front(rank, beads),
          .unrank = std::bind_front(unrank, beads),
          .steps = stepping([beads]<class Storage>(Storage, const BigInt& start) {
            return NecklaceSuccessor<Storage>(beads, unrank(beads, start));
          })};
}

SharedWordRule root_rule(Beads beads) { return std::make_shared<RootRule>(beads); }

}  // namespace rankwise::detail::necklaces
