#pragma once

#include <limits>

#include <numeric>
#include "kernels/families/permutations/multiset.hpp"
#include "kernels/methods/appending/rule_machine.hpp"

namespace rankwise::detail::permutations {

// The arrangements of a multiset, in lexicographic order. Given `trees`, only those that are the
// preorder degrees of so many trees, with or without the final 0.
struct Arrangements {
  struct State {
    Symbol remaining;
    std::int64_t trees;  // still to be read
    Object counts;
    Object next;

    void write_key(KeyBuffer& key) const {
      key.put(trees);
      write_list_key(counts, key);
    }
    void read_key(KeyView key) {
      trees = state_from<std::int64_t>(key);
      read_list_key(key.substr(sizeof trees), counts);
      remaining = std::reduce(counts.begin(), counts.end());
    }
  };

  Multiset content;
  std::int64_t trees = std::numeric_limits<Symbol>::max();

  State start() const { return {static_cast<Symbol>(content.size()), trees, content.counts, {}}; }
  void append(State& state, Symbol symbol) const {
    --state.remaining;
    state.trees += symbol - 1;
    --state.counts[content.kind_of(symbol)];
  }
  Children children(State& state) const {
    if (state.remaining == 0) return {};
    const bool may_end_tree = state.trees > 1 || state.remaining == 1;
    state.next.clear();
    for (std::size_t kind = 0; kind < state.counts.size(); ++kind) {
      const Symbol symbol = content.symbols[kind];
      if (state.counts[kind] > 0 && (symbol > 0 || may_end_tree)) state.next.push_back(symbol);
    }
    return {.kind = Children::Kind::list, .list = state.next};
  }

  void give_tree_to(Order& order) const {
    if (lists_fit(std::ssize(content.symbols), content.size())) append_by(order, *this);
  }
};

}  // namespace rankwise::detail::permutations
