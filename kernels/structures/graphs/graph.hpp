#pragma once

// A user's graph, as every graph family and tool sees it.

#include <gmpxx.h>

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "kernels/base/object.hpp"
#include "kernels/model/arguments.hpp"

namespace rankwise::detail::graphs {

inline constexpr std::int64_t kMostVertices = 2'000'000;
inline constexpr std::int64_t kMostEdges = 10'000'000;

// Vertices and edges count from 0 here, and from 1 in objects. Loops and parallel edges may occur.
struct Graph {
  struct Edge {
    Symbol from;
    Symbol to;
    auto operator<=>(const Edge&) const = default;
  };

  Symbol vertices = 0;
  std::vector<Edge> edges = {};
  bool directed = false;
  std::vector<mpq_class> weights = {};  // for each edge, or none
  std::vector<std::string> names = {};  // for each vertex, or none; each is one line

  // Without names, a vertex goes by its number.
  std::string name(Symbol vertex) const;
  // Without weights, an edge weighs its number.
  mpq_class weight(std::size_t edge) const;

  // The plain form, which result files hold and so never changes: `graph N` or `digraph N`, each
  // edge as `U-V` or `U-V:WEIGHT`, and perhaps the word `names` and a line for each.
  std::string text() const;
  // Also takes a graph's name.
  static Graph from_text(std::string_view text);

  bool operator==(const Graph&) const = default;
};

// Call it before allocating for sizes that a user has claimed.
void require_within_limits(const mpz_class& vertices, const mpz_class& edges);

// Whether this is a graph's name, such as `grid:5x5`, though perhaps with bad numbers.
bool is_graph_name(std::string_view text);
Graph named_graph(std::string_view name);
// "complete:10, bipartite:5,5, ..."
std::string example_names();

Parameter graph_parameter();
Graph graph_of(const Arguments& arguments);

}  // namespace rankwise::detail::graphs
