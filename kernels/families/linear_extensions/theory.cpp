#include <algorithm>
#include <string>

#include "kernels/structures/graphs/graph.hpp"
#include "kernels/theory/subjects.hpp"

namespace rankwise::detail::theory {
namespace {

// The maximal chains in the lattice of down-sets, level by level from the bottom.
std::optional<BigInt> chains_of_down_sets(const graphs::Graph& poset) {
  constexpr std::size_t kMostSets = 500'000;
  std::map<std::string, BigInt> level{{std::string(poset.vertices, '0'), 1}};
  std::size_t sets = 0;
  for (Symbol size = 0; size < poset.vertices; ++size) {
    std::map<std::string, BigInt> above;
    for (const auto& [set, chains] : level) {
      std::string blocked = set;
      for (const auto [from, to] : poset.edges) {
        if (set[from] == '0') blocked[to] = '1';
      }
      for (std::size_t element = 0; element < set.size(); ++element) {
        if (blocked[element] == '0') above[std::string(set).replace(element, 1, 1, '1')] += chains;
      }
      if (sets + above.size() > kMostSets) return std::nullopt;
    }
    sets += above.size();
    level = std::move(above);
  }
  return level.begin()->second;
}

}  // namespace

Theory linear_extensions(const Arguments& arguments) {
  return {.method = "the chains of down-sets", .count = [text = arguments.input("poset")->content] {
            return chains_of_down_sets(graphs::Graph::from_text(text));
          }};
}

}  // namespace rankwise::detail::theory
