#pragma once

// Exact tools for graphs and trees. Vertices and edges are indices here, and so count from 0. Only
// maximum_flow follows the directions of edges. Bad input throws rankwise::Error.

#include <gmpxx.h>

#include <cstdint>
#include <optional>
#include <rankwise/family.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace rankwise::calc {

// Loops and parallel edges may occur.
struct Graph {
  struct Edge {
    std::int32_t from;
    std::int32_t to;
  };

  std::int32_t vertices = 0;
  std::vector<Edge> edges = {};
  bool directed = false;
  std::vector<mpq_class> weights = {};  // for each edge, or none
  std::vector<std::string> names = {};  // for each vertex, or none

  // Without names, vertex 0 is called 1.
  std::string name(std::int32_t vertex) const;
  std::int32_t vertex(std::string_view name) const;
};

// From a file, `-` or a name such as `grid:4x4`. The options are those of the command line:
// --graph-format, and --directed (true) or --undirected (false).
Graph read_graph(const std::string& name_or_path, const std::string& format = {},
                 std::optional<bool> directed = {});

// Entry k, from 0 to the number of vertices, is the coefficient of:
struct ChromaticPolynomial {
  std::vector<mpz_class> power;    // x^k
  std::vector<mpz_class> falling;  // x (x-1) ... (x-k+1)
  std::vector<mpz_class> tree;     // x (x-1)^(k-1), or 1 if k = 0
};
ChromaticPolynomial chromatic_polynomial(const Graph& graph);

struct Flow {
  mpq_class value;
  std::vector<mpq_class> of_edge;  // negative if it runs from `to` to `from`
  // The minimum cut with the smallest source side. Both ascend.
  std::vector<std::int32_t> source_side;
  std::vector<std::int32_t> cut_edges;
};
// Weights are capacities; without them each is 1.
Flow maximum_flow(const Graph& graph, std::int32_t source, std::int32_t sink);

struct SpanningForest {
  mpq_class weight;
  std::vector<std::int32_t> edges;  // ascending
};
// Without weights, edge i weighs i + 1. Ties go to the earlier edge.
SpanningForest minimum_spanning_forest(const Graph& graph);

// Components count from 0 in the order of their first vertices, which are the roots of a
// breadth-first spanning forest. Each list has an entry for each vertex.
struct Components {
  std::int32_t count = 0;
  std::vector<std::int32_t> component;
  std::vector<std::int32_t> parent;       // -1 for a root
  std::vector<std::int32_t> parent_edge;  // -1 for a root
};
Components components(const Graph& graph);

// Prepostorder has the nodes of even levels before their descendants, and the others after them.
enum class Traversal : std::uint8_t { preorder, postorder, breadth_first, prepostorder };

// The vertices of a graph without cycles. A tree that lacks `root` hangs from its first vertex that
// no arc enters. Siblings, and roots, stand in the order of their numbers.
std::vector<std::int32_t> traverse(const Graph& forest, Traversal order,
                                   std::optional<std::int32_t> root = {});

// The vertices of a connected graph, each at most three edges from the next, and the last from the
// first. It starts where `traverse` would put the root.
std::vector<std::int32_t> sekanina_cycle(const Graph& graph, std::optional<std::int32_t> root = {});

}  // namespace rankwise::calc
