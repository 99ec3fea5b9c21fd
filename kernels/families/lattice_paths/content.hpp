#pragma once

// The preorder degree sequences of the forests whose degrees are a given multiset, the content. A
// forest of n nodes whose degrees sum to s has n - s roots. Read as a path on which the symbol d
// rises by d - 1, such a word starts at level roots - 1, and falls below 0 only with its final 0.

#include <cstdint>

#include "kernels/families/permutations/multiset.hpp"
#include "kernels/methods/state_graph/state_graph.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail::lattice_paths {

using permutations::Multiset;

// A path leaves out the forest's final 0, from its word and its content, and so ends at level 0.
// The paths of one root are the Łukasiewicz words.
enum class Ending : std::uint8_t { forest, path };

// A state graph whose code is the word itself. Unless the content is empty, it must leave room for
// a root.
class ContentWords {
 public:
  struct State {
    Symbol remaining;
    Symbol trees;   // still to be read
    Object counts;  // of each kind still to come, the final 0 included
    auto operator<=>(const State&) const = default;
  };

  // A rank takes a pass over a number of about n bits for each symbol.
  static constexpr std::int64_t kLargestRanked = 100'000;

  ContentWords(Multiset content, Ending ending);

  const Multiset& content() const { return content_; }
  Symbol roots() const { return roots_; }

  State start() const { return {length_, roots_, degrees_.counts}; }
  std::size_t degree(const State& state) const;
  Edge<State> edge(const State& state, std::size_t index) const;

  BigInt count() const;
  // For a word of the content's size.
  Objection objection(ObjectView word) const;
  // In lexicographic order.
  BigInt rank(ObjectView word) const;
  Object unrank(BigInt rank) const;
  // By the cycle lemma, in linear time.
  void sample(Random& random, Object& word) const;

  // With its ranks, successor and tiles.
  Order lex_order() const;
  // All but the statistics and the figure. The one order is `lex`, and the one form the symbols.
  Family family(std::string form_name, std::string form_definition) const;

 private:
  bool allows(const State& state, std::size_t kind) const;

  Multiset content_;
  Multiset degrees_;  // with the final 0
  Symbol length_;
  Symbol nodes_;
  Symbol roots_;
};

}  // namespace rankwise::detail::lattice_paths
