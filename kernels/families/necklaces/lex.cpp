// Lexicographic order.

#include <algorithm>
#include <bit>
#include <utility>

#include "kernels/families/necklaces/necklaces.hpp"
#include "kernels/methods/appending/appending_tree.hpp"
#include "kernels/methods/appending/rule_machine.hpp"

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

// The letters to come are compared with how the root goes on and, once one has risen above that,
// with the start of the word. Neither comparison can outlast the word, so past the middle a state
// forgets more and more, and the states are about the square root of the necklaces in number. It
// holds the two numbers below, then the start, and then the root from its next letter round.
class RootRule final : public WordRule {
 public:
  static constexpr std::size_t kRemaining = 0;
  static constexpr std::size_t kPeriod = 1;  // if the root repeats to the end; 0 if it must not
  static constexpr std::size_t kStart = 2;

  explicit RootRule(Beads beads) : beads_(beads) {
    for (std::size_t lanes = beads.k; lanes <= kTileLanes && deepest_ < kDeepestTail; ++deepest_) {
      lanes *= beads.k;
    }
  }

  Object start() const override { return {beads_.n, 0}; }

  void append(Object& state, Symbol letter) const override {
    const bool is_new_root = rises(state, letter);
    const Symbol known = start_length(state[kRemaining]);
    const Symbol remaining = --state[kRemaining];
    const Symbol length = beads_.n - remaining;
    const auto at = [&state](std::size_t index) {
      return state.begin() + static_cast<std::ptrdiff_t>(kStart + index);
    };
    // The start gains the letter, and the root turns or becomes the start.
    state.insert(at(known), letter);
    const std::size_t root_at = kStart + known + 1;
    if (is_new_root) {
      state[kPeriod] = beads_.accepts(length) ? length : 0;
      state.resize(root_at + known + 1);
      std::copy_n(at(0), known + 1, at(known + 1));
    } else {
      std::rotate(at(known + 1), at(known + 2), state.end());
    }
    state.resize(std::min(state.size(), root_at + remaining));
    state.erase(at(start_length(remaining)), at(known + 1));
  }

  Children children(ObjectView state, Object& /*room*/) const override {
    if (state[kRemaining] == 0) return {};
    const ObjectView root = root_of(state);
    if (root.empty()) return children_between(0, beads_.k - (beads_.accepts(1) ? 1 : 2));
    // Repeating leads nowhere if no later letter can rise, unless the root is right as it is.
    bool may_repeat = state[kPeriod] != 0;
    for (Symbol at = 1; at < state[kRemaining] && !may_repeat; ++at) {
      may_repeat = root[at % root.size()] < beads_.k - 1;
    }
    return children_between(root.front() + one_if(!may_repeat), beads_.k - 1);
  }

  bool has_few_tails(ObjectView state) const override {
    return std::cmp_less_equal(state[kRemaining], deepest_);
  }

  bool rises(ObjectView state, Symbol letter) const {
    const ObjectView root = root_of(state);
    return root.empty() || letter > root.front();
  }

 private:
  Symbol start_length(Symbol remaining) const {
    return std::min(beads_.n - remaining, std::max(remaining - 1, 0));
  }
  ObjectView root_of(ObjectView state) const {
    return state.subspan(kStart + start_length(state[kRemaining]));
  }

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

void follow_roots(Family& family, Beads beads) {
  const auto rule = std::make_shared<const RootRule>(beads);
  if (beads.k <= Symbol{kTileLanes}) give_word_tiles(family, rule);
  give_word_prefixes(family, rule);
  const auto sum_to_come = [beads](ObjectView state) {
    return Bounds{0, std::int64_t{state[RootRule::kRemaining]} * std::max(beads.k - 1, 0)};
  };
  const auto period_at_end = [rule, beads](const WordStep& step) {
    if (step.state[RootRule::kRemaining] > 1) return 0;
    return rule->rises(step.state, step.number) ? beads.n : step.state[RootRule::kPeriod];
  };
  const auto period_to_come = [beads](ObjectView state) {
    return state[RootRule::kRemaining] == 0 ? Bounds{} : Bounds{1, beads.n};
  };
  add_word_machine(family, rule, WordPaths::objects,
                   {{.statistic = "sum",
                     .term = [](const WordStep& step) { return step.number; },
                     .later = sum_to_come},
                    {.statistic = "period", .term = period_at_end, .later = period_to_come}});
  drop_machines_if_wide(family, beads.k);
}

}  // namespace rankwise::detail::necklaces
