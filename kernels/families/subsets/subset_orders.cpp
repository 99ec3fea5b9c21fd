// Binary, Gray (NEXSUB) and lexicographic (LEXSUB) order of all subsets.

#include <algorithm>
#include <utility>

#include "kernels/families/subsets/subsets.hpp"
#include "kernels/methods/state_graph/graph_order.hpp"
#include "kernels/methods/state_graph/graph_tree.hpp"

namespace rankwise::detail::subsets {
namespace {

// Each element, from n down, is left out and then taken. In Gray order, taking one reverses that
// for all that follow.
struct BitGraph {
  struct State {
    Symbol remaining;
    bool reversed;
    auto operator<=>(const State&) const = default;
  };

  Symbol n;
  bool reflects;

  State start() const { return {n, false}; }
  static std::size_t degree(State) { return 2; }
  Edge<State> edge(State state, std::size_t index) const {
    const bool second = index == 1;
    return {second != state.reversed ? 1 : 0, {state.remaining - 1, reflects && second}};
  }

  BigInt rank(ObjectView set) const {
    BigInt rank;
    bool second = false;
    auto member = set.rbegin();
    for (Symbol element = set.empty() ? 0 : set.back(); element > 0; --element) {
      const bool taken = member != set.rend() && *member == element;
      if (taken) ++member;
      second = taken != (reflects && second);
      if (second) mpz_setbit(rank.get_mpz_t(), element - 1);
    }
    return rank;
  }

  Object unrank(const BigInt& rank) const {
    const BigInt bits = reflects ? BigInt(rank ^ (rank >> 1)) : rank;
    Object set(mpz_popcount(bits.get_mpz_t()));
    Symbol previous = 0;
    for (Symbol& element : set) {
      previous = element = static_cast<Symbol>(mpz_scan1(bits.get_mpz_t(), previous) + 1);
    }
    return set;
  }
};

// Both orders change only a set's smallest elements, so it stands at the end of its array and grows
// toward the front. After it comes a sentinel, 0.
template <class Storage>
class SetAtEnd {
 public:
  SetAtEnd(Symbol n, ObjectView set)
      : n_(n), first_(n - static_cast<Symbol>(set.size())), elements_(n + 1) {
    std::ranges::copy(set, elements_.data() + first_);
  }

  ObjectView object() const { return {elements_.data() + first_, elements_.data() + n_}; }

 protected:
  Symbol n_;
  Symbol first_;
  ArrayIn<Storage, Symbol> elements_;
};

template <class Storage>
class BinarySuccessor : public SetAtEnd<Storage> {
 public:
  using SetAtEnd<Storage>::SetAtEnd;

  bool next() {
    if (this->first_ == 0) return false;
    Symbol missing = 1;
    for (; this->elements_[this->first_] == missing; ++missing) ++this->first_;
    this->elements_[--this->first_] = missing;
    return true;
  }
};

// A set of even size toggles 1, and any other toggles the number after its smallest element.
template <class Storage>
class GraySuccessor : public SetAtEnd<Storage> {
 public:
  using SetAtEnd<Storage>::SetAtEnd;

  bool next() {
    const Symbol smallest = this->elements_[this->first_];
    if ((this->n_ - this->first_) % 2 == 0) {
      if (this->n_ == 0) return false;
      toggle_front(1, smallest);
    } else {
      if (smallest == this->n_) return false;
      ++this->first_;
      toggle_front(smallest + 1, this->elements_[this->first_]);
      this->elements_[--this->first_] = smallest;
    }
    return true;
  }

  Change change() const { return change_; }

 private:
  void toggle_front(Symbol element, Symbol front) {
    if (front == element) {
      ++this->first_;
      change_ = {.removed = element};
    } else {
      this->elements_[--this->first_] = element;
      change_ = {.added = element};
    }
  }

  Change change_;
};

template <class Storage>
class SubsetLexSuccessor {
 public:
  SubsetLexSuccessor(Symbol n, ObjectView set) : n_(n), size_(set.size()), elements_(n) {
    std::ranges::copy(set, elements_.data());
  }

  bool next() {
    const bool extend = !std::exchange(skipping_, false);
    const Symbol last = size_ == 0 ? 0 : Symbol{elements_[size_ - 1]};
    if (extend && last < n_) {
      elements_[size_++] = last + 1;
      return true;
    }
    const std::size_t kept = last == n_ && size_ > 0 ? size_ - 1 : size_;
    if (kept == 0) return false;
    size_ = kept;
    ++elements_[size_ - 1];
    return true;
  }

  void skip_extensions() { skipping_ = true; }
  ObjectView object() const { return {elements_.data(), size_}; }

 private:
  Symbol n_;
  std::size_t size_;
  ArrayIn<Storage, Symbol> elements_;
  bool skipping_ = false;
};

// Before a set come its proper prefixes, and 2^(n - a) sets for each number a that it passes over.
BigInt lex_rank(Symbol n, ObjectView set) {
  BigInt passed;
  Symbol number = 1;
  for (const Symbol element : set) {
    for (; number < element; ++number) mpz_setbit(passed.get_mpz_t(), n - number);
    ++number;
  }
  return passed + set.size();
}

Object lex_unrank(Symbol n, BigInt rank) {
  Object set;
  for (Symbol number = 1; rank > 0; ++number) {
    const mp_bitcnt_t bit = n - number;
    if (mpz_tstbit(rank.get_mpz_t(), bit) != 0 && mpz_scan1(rank.get_mpz_t(), 0) < bit) {
      mpz_clrbit(rank.get_mpz_t(), bit);
    } else {
      set.push_back(number);
      --rank;
    }
  }
  return set;
}

template <template <class> class Successor>
Order bit_order(Order order, BitGraph graph, const Coding& coding) {
  order.rank = std::bind_front(&BitGraph::rank, graph);
  order.unrank = std::bind_front(&BitGraph::unrank, graph);
  if (!graph.reflects) {
    branch_on_edges(order, graph, coding, [n = graph.n](ObjectView bits, Object&, Prefix& prefix) {
      const std::int64_t taken = std::ranges::count(bits, 1);
      prefix.length = {taken, taken + n - std::ssize(bits)};
    });
  }
  return graph_order(with_successor<Successor>(graph.n, std::move(order)), graph, coding);
}

}  // namespace

std::vector<Order> subset_orders(Symbol n, const Coding& coding) {
  return {
      bit_order<BinarySuccessor>(
          {.name = "binary", .definition = "The rank is the sum of 2^(a - 1) over the elements a."},
          {.n = n, .reflects = false}, coding),
      bit_order<GraySuccessor>(
          {.name = "gray",
           .definition =
               "The reflected binary code (NEXSUB): each step adds or removes one element.",
           .loopless = true},
          {.n = n, .reflects = true}, coding),
      with_successor<SubsetLexSuccessor>(
          n, {.name = "lex",
              .definition = "Lexicographic in the elements, a set before its extensions (LEXSUB).",
              .rank = std::bind_front(lex_rank, n),
              .unrank = std::bind_front(lex_unrank, n),
              .loopless = true}),
      subsets_in_cool_lex(n)};
}

// The high elements take all their choices but the empty one, which came earlier.
void replay_subset_lex(Family& family, Symbol n) {
  replay_runs(family, "lex", [n](double objects) {
    return RunRule{.split =
                       [highest_fixed = n - low_window(n, std::nullopt, objects / 4)](
                           ObjectView set, RunFrame& frame) {
                         frame.split(set,
                                     std::ranges::upper_bound(set, highest_fixed) - set.begin(),
                                     set.size());
                         frame.ends_run = frame.middle.empty();
                       },
                   .cursor_at = cursor_from_object<SubsetLexSuccessor<PlainStorage>>(n)};
  });
}

}  // namespace rankwise::detail::subsets
