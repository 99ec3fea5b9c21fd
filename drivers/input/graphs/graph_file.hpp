#pragma once

// A user's graph from a file in any format, or from its name.

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "drivers/input/text.hpp"
#include "kernels/structures/graphs/graph.hpp"

namespace rankwise::detail {

// What a command wants of the file. A poset is a digraph without loops, whose arcs lead upwards.
enum class GraphUse : std::uint8_t {
  graph,
  tree,
  poset,
  poset_as_written  // its relations' elements keep their spelling, and are numbered as they come
};

struct GraphOptions {
  enum class Direction : std::uint8_t { as_given, directed, undirected };

  std::string format = {};  // empty to detect it
  Direction direction = Direction::as_given;
  GraphUse use = GraphUse::graph;
};

struct GraphReading {
  graphs::Graph graph;
  // If weights were given but cannot be read, this says why, and `graph` has none. Whatever needs
  // them must be refused with it.
  std::string weights_fault = {};
  // What was understood, for standard error. Empty for a name, and for one graph of many.
  std::string summary = {};
};

class GraphFile {
 public:
  // `-` is standard input.
  static GraphFile open(const std::string& path, const GraphOptions& options);
  GraphFile(Text text, std::string_view path, const GraphOptions& options);

  std::size_t size() const { return size_; }
  // Each can be taken once.
  GraphReading take(std::size_t index) const { return take_(index); }
  // Refuses a file of many.
  GraphReading take_only() const;
  // Of a file of many.
  std::string summary() const;

 private:
  std::string name_;
  std::string_view format_;
  std::size_t size_ = 0;
  std::function<GraphReading(std::size_t)> take_;
};

// Whether this is a graph's name or its plain form, and there is no such file.
bool is_typed_graph(const std::string& typed);

// From a file, `-`, a name or the plain form.
GraphReading read_graph(const std::string& typed, const GraphOptions& options = {});

}  // namespace rankwise::detail
