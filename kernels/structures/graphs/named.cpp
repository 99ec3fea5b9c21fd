// The graphs that go by a name. Their numbering of vertices is part of each object's text.

#include <algorithm>

#include "kernels/base/big.hpp"
#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"
#include "kernels/structures/graphs/graph.hpp"

namespace rankwise::detail::graphs {
namespace {

using Sizes = std::vector<std::int64_t>;

Graph with_room(const BigInt& vertices, const BigInt& edges) {
  require_within_limits(vertices, edges);
  return {.vertices = static_cast<Symbol>(vertices.get_si())};
}

Graph complete(std::int64_t n) {
  Graph graph = with_room(n, binomial(n, 2));
  for (Symbol u = 0; u < n; ++u) {
    for (Symbol v = u + 1; v < n; ++v) graph.edges.push_back({u, v});
  }
  return graph;
}

Graph bipartite(std::int64_t m, std::int64_t n) {
  Graph graph = with_room(m + n, BigInt(m) * n);
  for (Symbol u = 0; u < m; ++u) {
    for (auto v = static_cast<Symbol>(m); v < m + n; ++v) graph.edges.push_back({u, v});
  }
  return graph;
}

Graph path(std::int64_t n) {
  Graph graph = with_room(n, n);
  for (Symbol v = 1; v < n; ++v) graph.edges.push_back({v - 1, v});
  return graph;
}

Graph cycle(std::int64_t n) {
  if (n < 3) refuse("a cycle needs at least 3 vertices, not {}", n);
  Graph graph = path(n);
  graph.edges.push_back({0, graph.vertices - 1});
  return graph;
}

// The hub comes first.
Graph wheel(std::int64_t n) {
  if (n < 4) refuse("a wheel needs at least 4 vertices, its hub included, not {}", n);
  Graph graph = with_room(n, 2 * n);
  for (const auto [u, v] : cycle(n - 1).edges) graph.edges.push_back({u + 1, v + 1});
  for (Symbol v = 1; v < n; ++v) graph.edges.push_back({0, v});
  return graph;
}

// Numbered row by row, each row a copy of `across`.
Graph product(const Graph& down, const Graph& across) {
  const Symbol width = across.vertices;
  Graph graph =
      with_room(BigInt(down.vertices) * width,
                BigInt(down.vertices) * across.edges.size() + BigInt(width) * down.edges.size());
  for (Symbol start = 0; start < graph.vertices; start += width) {
    for (const auto [u, v] : across.edges) graph.edges.push_back({start + u, start + v});
  }
  for (const auto [u, v] : down.edges) {
    for (Symbol i = 0; i < width; ++i) graph.edges.push_back({u * width + i, v * width + i});
  }
  return graph;
}

Graph cube(std::int64_t dimension) {
  constexpr std::int64_t kMostDimensions = 19;
  if (dimension > kMostDimensions) refuse("a cube is limited to {} dimensions", kMostDimensions);
  Graph graph = path(1);
  for (std::int64_t i = 0; i < dimension; ++i) graph = product(graph, path(2));
  return graph;
}

// An outer cycle, spokes, and inner vertices that are joined two apart.
Graph generalized_petersen(Symbol n) {
  Graph graph = cycle(n);
  graph.vertices += n;
  for (Symbol v = 0; v < n; ++v) {
    graph.edges.push_back({v, n + v});
    graph.edges.push_back({n + std::min(v, (v + 2) % n), n + std::max(v, (v + 2) % n)});
  }
  return graph;
}

struct Kind {
  std::string_view name;
  std::string_view example;  // with a number for each size
  Graph (*make)(const Sizes&);
};

constexpr Kind kKinds[] = {  // NOLINT(modernize-avoid-c-arrays): the length is deduced
    {"complete", ":10", [](const Sizes& n) { return complete(n[0]); }},
    {"bipartite", ":5,5", [](const Sizes& n) { return bipartite(n[0], n[1]); }},
    {"path", ":10", [](const Sizes& n) { return path(n[0]); }},
    {"cycle", ":10", [](const Sizes& n) { return cycle(n[0]); }},
    {"wheel", ":8", [](const Sizes& n) { return wheel(n[0]); }},
    {"grid", ":5x5", [](const Sizes& n) { return product(path(n[0]), path(n[1])); }},
    {"cylinder", ":4x4", [](const Sizes& n) { return product(path(n[0]), cycle(n[1])); }},
    {"torus", ":4x4", [](const Sizes& n) { return product(cycle(n[0]), cycle(n[1])); }},
    {"cube", ":4", [](const Sizes& n) { return cube(n[0]); }},
    {"petersen", "", [](const Sizes&) { return generalized_petersen(5); }},
    {"dodecahedron", "", [](const Sizes&) { return generalized_petersen(10); }}};

const Kind* kind_of(std::string_view name) {
  const auto* kind = std::ranges::find(kKinds, name.substr(0, name.find(':')), &Kind::name);
  return kind == std::end(kKinds) ? nullptr : kind;
}

Sizes sizes_in(std::string_view name) {
  const std::size_t colon = name.find(':');
  if (colon == std::string_view::npos) return {};
  std::string list(name.substr(colon + 1));
  std::ranges::replace(list, 'x', ',');
  Sizes sizes;
  for (const std::string_view size : split(list, ',')) {
    sizes.push_back(parse_integer(size, "a graph's size", 0, kMostVertices));
  }
  return sizes;
}

}  // namespace

bool is_graph_name(std::string_view text) { return kind_of(text) != nullptr; }

Graph named_graph(std::string_view name) {
  const Kind* const kind = kind_of(name);
  if (kind == nullptr) refuse("no graph is named {}; try {}", quote(name), example_names());
  const Sizes sizes = sizes_in(name);
  if (sizes.size() != sizes_in(kind->example).size()) {
    refuse("{} has the wrong number of sizes; write it like {}{}", quote(name), kind->name,
           kind->example);
  }
  Graph graph = kind->make(sizes);
  std::ranges::sort(graph.edges);
  return graph;
}

std::string example_names() {
  std::vector<std::string> names;
  for (const Kind& kind : kKinds) names.push_back(fmt::format("{}{}", kind.name, kind.example));
  return join(names, ", ");
}

}  // namespace rankwise::detail::graphs
