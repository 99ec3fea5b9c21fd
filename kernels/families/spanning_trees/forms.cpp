#include <algorithm>
#include <map>

#include "kernels/base/error.hpp"
#include "kernels/base/lazy.hpp"
#include "kernels/families/spanning_trees/edge_lines.hpp"
#include "kernels/structures/graphs/names.hpp"
#include "kernels/structures/trees/tree.hpp"

namespace rankwise::detail::spanning_trees {
namespace {

bool has_parallel_edges(const graphs::Graph& graph) {
  const EdgesAt edges_at(graph.vertices, graph.edges);
  Object seen_from(graph.vertices, -1);
  for (Symbol vertex = 0; vertex < graph.vertices; ++vertex) {
    for (const Symbol edge : edges_at[vertex]) {
      Symbol& seen = seen_from[far_end(graph.edges[edge], vertex)];
      if (std::exchange(seen, vertex) == vertex) return true;
    }
  }
  return false;
}

// Finds the edges of a graph without parallel ones by their ends.
class EdgeFinder {
 public:
  explicit EdgeFinder(std::shared_ptr<const graphs::Graph> graph) : graph_(std::move(graph)) {
    Symbol number = 0;
    for (const auto [from, to] : graph_->edges) numbers_.emplace(std::minmax(from, to), ++number);
  }

  Object tree_of_ends(const std::vector<graphs::Graph::Edge>& ends) const {
    Object tree;
    for (const auto [from, to] : ends) {
      const auto found = numbers_.find(trees::Edge(std::minmax(from, to)));
      if (found == numbers_.end()) {
        refuse("the graph has no edge between {} and {}", graph_->name(from), graph_->name(to));
      }
      tree.push_back(found->second);
    }
    std::ranges::sort(tree);
    return tree;
  }

  Object tree_of_parents(ObjectView parents) const {
    if (std::ssize(parents) != graph_->vertices) {
      refuse("it has {} vertices, and the graph has {}", parents.size(), graph_->vertices);
    }
    std::vector<graphs::Graph::Edge> ends;
    for (Symbol vertex = 0; vertex < graph_->vertices; ++vertex) {
      if (parents[vertex] != trees::kNoParent) ends.push_back({parents[vertex], vertex});
    }
    return tree_of_ends(ends);
  }

 private:
  std::shared_ptr<const graphs::Graph> graph_;
  std::map<trees::Edge, Symbol> numbers_;
};

Form edge_numbers_form() {
  Form form = spelled_form("numbers", "The edges' numbers, ascending; read in any order.");
  form.read = [](std::string_view text) {
    Object tree = Spelling{}.read(text);
    std::ranges::sort(tree);
    return tree;
  };
  return form;
}

}  // namespace

std::vector<Form> text_forms(const std::shared_ptr<const Sweep>& sweep) {
  const std::shared_ptr<const graphs::Graph>& graph = sweep->graph;
  const Lazy<graphs::Names> names([graph] { return graphs::Names(*graph); });
  const Lazy<EdgeFinder> finder([graph] { return EdgeFinder(graph); });
  const trees::Shape shape{
      .to_parents = [graph](ObjectView tree) { return parents_in(*graph, tree); },
      .from_parents = [finder](ObjectView parents) { return finder->tree_of_parents(parents); },
      .labeled = true,
      .rooted = false};
  std::vector<Form> forms = trees::forms(shape, {"parents", "newick", "graph6", "sparse6"});
  const auto write = [graph, names](ObjectView tree, std::string& text) {
    std::vector<graphs::Graph::Edge> ends;
    ends.reserve(tree.size());
    for (const Symbol number : tree) ends.push_back(graph->edges[number - 1]);
    names->write_edges(ends, text);
  };
  const auto read = [names, finder](std::string_view text) {
    return finder->tree_of_ends(names->read_edges(text));
  };
  forms.insert(
      forms.begin(),
      {.name = "edges",
       .definition = "Each edge as a-b, with the vertices' names. If the graph has parallel edges, "
                     "only their numbers tell them apart, so no other form can be read.",
       .write = write,
       .read = read});
  if (has_parallel_edges(*graph)) {
    for (Form& form : forms) form.read = nullptr;
  }
  forms.insert(forms.begin(), edge_numbers_form());
  for (Form& form : std::span(forms).first(2)) {
    form.make_line_writer = std::bind_front(edge_line_writer, sweep, form.write);
  }
  return forms;
}

}  // namespace rankwise::detail::spanning_trees
