#include "drivers/input/graphs/graph_file.hpp"

#include <algorithm>
#include <filesystem>

#include "drivers/input/graphs/formats.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

std::string contents_text(const graphs::Graph& graph) {
  std::vector<graphs::Graph::Edge> edges = graph.edges;
  const std::size_t loops = std::erase_if(edges, [](auto edge) { return edge.from == edge.to; });
  for (auto& [from, to] : edges) {
    if (!graph.directed && from > to) std::swap(from, to);
  }
  std::ranges::sort(edges);
  const std::size_t repeats = std::ranges::unique(edges).size();

  std::string text = amount(graph.vertices, "vertex", "vertices") + ", ";
  text += graph.directed ? amount(graph.edges.size(), "directed edge", "directed edges")
                         : amount(graph.edges.size(), "edge", "edges");
  if (!graph.weights.empty()) text += " with weights";
  if (loops > 0) text += ", " + amount(loops, "of them a loop", "of them loops");
  if (repeats > 0) text += fmt::format(", {} of them parallel to an earlier one", repeats);
  return text;
}

bool is_plain_form(std::string_view typed) {
  return typed.starts_with("graph ") || typed.starts_with("digraph ");
}

}  // namespace

GraphFile GraphFile::open(const std::string& path, const GraphOptions& options) {
  if (std::error_code error; path != "-" && !std::filesystem::exists(path, error) && !error) {
    refuse("cannot read {}: there is no such file, and no graph of that name; the names are {}",
           quote(path), graphs::example_names());
  }
  return {Text::read(path), path, options};
}

GraphFile::GraphFile(Text text, std::string_view path, const GraphOptions& options)
    : name_(text.name) {
  const auto source = std::make_shared<const graph_files::Source>(std::move(text), path, options);
  graph_files::Listings listings = graph_files::read_listings(*source, options.format);
  format_ = listings.format;
  size_ = listings.size;
  const bool wants_arcs =
      source->is_poset() && options.direction == GraphOptions::Direction::as_given;
  take_ = [source, listings = std::move(listings),
           direction = wants_arcs ? GraphOptions::Direction::directed
                                  : options.direction](std::size_t index) {
    graph_files::Listing listing = listings.take(index);
    GraphReading reading{graph_files::settle(listing, direction, source->text)};
    reading.weights_fault = listing.weights_fault;
    graphs::Graph& graph = reading.graph;
    if (source->is_poset()) {
      graph.weights.clear();
      std::erase_if(graph.edges, [](auto arc) { return arc.from == arc.to; });
    } else if (!listing.weights_fault.empty()) {
      listing.remarks.push_back(fmt::format("dropped the weights ({})", listing.weights_fault));
    }
    if (listings.size > 1) return reading;
    const std::string contents = source->is_poset()
                                     ? amount(graph.vertices, "element", "elements") + ", " +
                                           amount(graph.edges.size(), "relation", "relations")
                                     : contents_text(graph);
    reading.summary = source->text.summary(listings.format, contents, listing.remarks);
    return reading;
  };
}

GraphReading GraphFile::take_only() const {
  if (size_ == 0) refuse("{}: it holds no graph", name_);
  if (size_ > 1) {
    refuse(
        "{}: it holds {} graphs; stats, search, list and count take --each, or pick one's lines, "
        "as in: sed -n 2p FILE | rankwise COMMAND FAMILY -",
        name_, size_);
  }
  return take(0);
}

std::string GraphFile::summary() const {
  return fmt::format("read {} as {}: {}", name_, format_, amount(size_, "graph", "graphs"));
}

bool is_typed_graph(const std::string& typed) {
  if (!graphs::is_graph_name(typed) && !is_plain_form(typed)) return false;
  std::error_code ignored;
  return !std::filesystem::exists(typed, ignored) || std::filesystem::is_directory(typed, ignored);
}

GraphReading read_graph(const std::string& typed, const GraphOptions& options) {
  if (!is_typed_graph(typed)) return GraphFile::open(typed, options).take_only();
  if (!options.format.empty()) {
    refuse("--graph-format is for a file, and there is none named {}; leave it out", quote(typed));
  }
  graph_files::Listing listing = graph_files::listing_of(graphs::Graph::from_text(typed));
  listing.sorted = !is_plain_form(typed);
  graphs::Graph graph = graph_files::settle(listing, options.direction, {"the graph", {}});
  return {std::move(graph), listing.weights_fault};
}

}  // namespace rankwise::detail
