#pragma once

// Text with the user's own names for the vertices.

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "kernels/structures/graphs/graph.hpp"

namespace rankwise::detail::graphs {

// A name with a blank, a hyphen, a comma or a quote stands in double quotes, as in CSV.
class Names {
 public:
  explicit Names(const Graph& graph);

  const std::string& operator[](Symbol vertex) const { return written_[vertex]; }
  // Each appends, with spaces between: `a b c`, or `a-b b-c`.
  void write_vertices(ObjectView vertices, std::string& text) const;
  void write_edges(const std::vector<Graph::Edge>& edges, std::string& text) const;

  // These refuse a name that no vertex has.
  Symbol find(std::string_view name) const;
  Object read_vertices(std::string_view text) const;
  std::vector<Graph::Edge> read_edges(std::string_view text) const;

 private:
  std::vector<std::string> written_;
  std::map<std::string, Symbol, std::less<>> vertex_of_;
};

}  // namespace rankwise::detail::graphs
