#include "kernels/families/linear_extensions/poset.hpp"

#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"
#include "kernels/families/permutations/permutations.hpp"

namespace rankwise::detail::linear_extensions {
namespace {

constexpr std::size_t kMostConnectedSets = 4'000'000;

// Removes minimal elements while there are any. Going down from what is left must lead to a cycle.
void refuse_cycles(const Poset& poset, const graphs::Graph& graph) {
  ElementSet rest(permutations::identity(poset.size));
  for (bool removed = true; std::exchange(removed, false);) {
    for (Symbol element = 1; element <= poset.size; ++element) {
      if (!rest.has(element) || !poset.is_minimal(element, rest)) continue;
      rest.flip(element);
      removed = true;
    }
  }
  if (rest.empty()) return;
  Symbol element = ElementSet(rest).take_least();
  for (Symbol step = 0; step < poset.size; ++step) {
    element = (poset.below[element] & rest).take_least();
  }
  refuse("the poset has a cycle through {}; each arc must lead from a lower element to a higher",
         quote(graph.name(element - 1)));
}

}  // namespace

std::size_t ElementSet::Hash::operator()(const ElementSet& set) const {
  std::uint64_t hash = 0;
  for (const std::uint64_t word : set.words_) hash = mix_hash(hash, word);
  return hash;
}

Poset::Poset(const graphs::Graph& graph) : size(graph.vertices) {
  require_size(size, kMostElements, "the poset of linear-extensions");
  if (!graph.directed && !graph.edges.empty()) {
    refuse("a poset needs arcs, from lower elements to higher, as in 'digraph 3 1-2 1-3'");
  }
  below.resize(size + 1);
  neighbours.resize(size + 1);
  const auto insert = [](ElementSet& set, Symbol element) {
    if (!set.has(element)) set.flip(element);
  };
  for (const auto [from, to] : graph.edges) {
    insert(below[to + 1], from + 1);
    insert(neighbours[to + 1], from + 1);
    insert(neighbours[from + 1], to + 1);
  }
  refuse_cycles(*this, graph);
}

ExtensionCounts::ExtensionCounts(Poset poset) : poset_(std::move(poset)) {
  enter_parts(ElementSet(permutations::identity(poset_.size)));
}

BigInt ExtensionCounts::of(const ElementSet& rest) const {
  // Most sets are connected, and a lookup is far quicker than finding that out.
  if (const auto known = connected_.find(rest); known != connected_.end()) return known->second;
  BigInt ways = 1;
  for (ElementSet left = rest; !left.empty();) {
    const ElementSet part = take_part(left);
    ways *= connected_.at(part);
    if (!left.empty()) ways *= binomial(left.size() + part.size(), part.size());
  }
  return ways;
}

ElementSet ExtensionCounts::take_part(ElementSet& rest) const {
  ElementSet part = rest;
  ElementSet waiting;
  for (waiting.flip(rest.take_least()); !waiting.empty() && !rest.empty();) {
    const ElementSet found = poset_.neighbours[waiting.take_least()] & rest;
    rest ^= found;
    waiting ^= found;
  }
  part ^= rest;
  return part;
}

void ExtensionCounts::enter_parts(ElementSet rest) {
  while (!rest.empty() && !connected_.contains(rest)) {
    const ElementSet part = take_part(rest);
    if (connected_.contains(part)) continue;
    if (connected_.size() >= kMostConnectedSets) {
      refuse("this poset is too wide: counting its extensions needs over {} sets of its elements",
             kMostConnectedSets);
    }
    BigInt ways = 0;
    for (ElementSet untried = part; !untried.empty();) {
      const Symbol first = untried.take_least();
      if (!poset_.is_minimal(first, part)) continue;
      ElementSet later = part;
      later.flip(first);
      enter_parts(later);
      ways += of(later);
    }
    connected_.emplace(part, std::move(ways));
  }
}

}  // namespace rankwise::detail::linear_extensions
