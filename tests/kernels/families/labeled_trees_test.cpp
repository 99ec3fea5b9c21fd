#include <algorithm>
#include <bit>
#include <numeric>

#include "kernels/families/labeled_trees/labeled_trees.hpp"
#include "tests/support/built_in.hpp"
#include "tests/support/distribution.hpp"

namespace rankwise::detail {
namespace {

using Edges = std::vector<std::pair<Symbol, Symbol>>;

// By the definition, on vertices from 0.
Edges edges_of(Symbol n, Object code) {
  Object left(n);
  std::iota(left.begin(), left.end(), 1);
  Edges edges;
  for (; !code.empty(); code.erase(code.begin())) {
    const auto leaf =
        std::ranges::find_if(left, [&](Symbol v) { return std::ranges::count(code, v) == 0; });
    edges.emplace_back(*leaf - 1, code[0] - 1);
    left.erase(leaf);
  }
  if (n > 1) edges.emplace_back(left[0] - 1, left[1] - 1);
  return edges;
}

std::map<std::string, std::int64_t> brute_force(Symbol n, const Edges& edges) {
  Object degree(n);
  std::vector<Object> distance(n, Object(n, n));
  for (const auto& [u, v] : edges) {
    ++degree[u];
    ++degree[v];
    distance[u][v] = distance[v][u] = 1;
  }
  for (Symbol via = 0; via < n; ++via) {
    distance[via][via] = 0;
    for (Object& from : distance) {
      for (Symbol to = 0; to < n; ++to)
        from[to] = std::min(from[to], from[via] + distance[via][to]);
    }
  }
  Symbol diameter = 0;
  Symbol sum = 0;
  for (const Object& from : distance) {
    diameter = std::max(diameter, std::ranges::max(from));
    sum = std::accumulate(from.begin(), from.end(), sum);
  }
  int independence = 0;
  for (unsigned set = 0; set < 1U << n; ++set) {
    const auto inside = [set](auto edge) {
      return (set >> edge.first & set >> edge.second & 1) != 0;
    };
    if (std::ranges::none_of(edges, inside))
      independence = std::max(independence, std::popcount(set));
  }
  return {{"leaves", std::ranges::count(degree, 1)},
          {"max_degree", std::ranges::max(degree)},
          {"diameter", diameter},
          {"wiener", sum / 2},
          {"independence", independence}};
}

TEST(LabeledTrees, CodesAndStatisticsFollowTheirDefinitions) {
  for (Symbol n = 1; n <= 7; ++n) {
    const Family family = built_in("labeled-trees").at(std::to_string(n));
    for (const Object& code : listing(family, family.order())) {
      SCOPED_TRACE(testing::PrintToString(code));
      const Edges edges = edges_of(n, code);
      const Object parents = labeled_trees::parents_of_code(n, code);
      for (const auto& [leaf, neighbour] : edges) ASSERT_EQ(parents[leaf], neighbour);
      const auto expected = brute_force(n, edges);
      for (const Statistic& statistic : family.statistics) {
        if (statistic.is_real) continue;
        ASSERT_EQ(statistic.of_object(code), expected.at(statistic.name)) << statistic.name;
      }
    }
  }
}

}  // namespace
}  // namespace rankwise::detail
