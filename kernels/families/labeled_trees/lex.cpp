// Every word is a Prüfer code, so a code is its rank in base n, with 1 added to each digit.

#include "kernels/base/assertion.hpp"
#include "kernels/families/labeled_trees/labeled_trees.hpp"
#include "kernels/methods/state_graph/graph_order.hpp"

namespace rankwise::detail::labeled_trees {
namespace {

// A rank takes a pass over a number of n digits for each digit.
constexpr std::int64_t kLargestRanked = 100'000;

struct WordGraph {
  struct State {
    Symbol remaining;
    auto operator<=>(const State&) const = default;
  };

  Symbol n;

  State start() const { return {code_length(n)}; }
  std::size_t degree(State) const { return n; }
  static Edge<State> edge(State state, std::size_t index) {
    return {static_cast<Symbol>(index) + 1, {state.remaining - 1}};
  }
};

BigInt rank(Symbol n, ObjectView code) {
  require_size(n, kLargestRanked, "ranking labeled trees");
  BigInt rank = 0;
  for (const Symbol vertex : code) {
    rank *= n;
    rank += vertex - 1;
  }
  return rank;
}

Object unrank(Symbol n, BigInt rank) {
  require_size(n, kLargestRanked, "ranking labeled trees");
  Object code(code_length(n));
  for (std::size_t at = code.size(); at-- > 0;) {
    code[at] = static_cast<Symbol>(mpz_tdiv_q_ui(rank.get_mpz_t(), rank.get_mpz_t(), n)) + 1;
  }
  RANKWISE_ASSERT(rank == 0);
  return code;
}

template <class Storage>
class Odometer {
 public:
  Odometer(Symbol n, const Object& code) : n_(n), code_(code.begin(), code.end()) {}

  bool next() {
    for (std::size_t at = code_.size(); at-- > 0;) {
      const Symbol vertex = code_[at];
      code_[at] = vertex < n_ ? vertex + 1 : 1;
      if (vertex < n_) return true;
    }
    return false;
  }

  ObjectView object() const { return {code_.data(), code_.size()}; }

 private:
  Symbol n_;
  ArrayIn<Storage, Symbol> code_;
};

}  // namespace

Order lex_order(Symbol n, const Coding& coding) {
  return graph_order({.name = "lex",
                      .definition = "Lexicographic order of the Prüfer codes.",
                      .rank = std::bind_front(rank, n),
                      .unrank = std::bind_front(unrank, n),
                      .steps = stepping([n]<class Storage>(Storage, const BigInt& start) {
                        return Odometer<Storage>(n, unrank(n, start));
                      })},
                     WordGraph{n}, coding);
}

}  // namespace rankwise::detail::labeled_trees
