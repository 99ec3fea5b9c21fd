#include "drivers/input/poset_file.hpp"

#include <algorithm>

#include "drivers/input/graphs/graph_file.hpp"

namespace rankwise::detail {

PosetFile::PosetFile(Text text, std::string_view path, const std::string& format) {
  const GraphOptions options{.format = format, .use = GraphUse::poset_as_written};
  GraphReading reading = GraphFile(std::move(text), path, options).take_only();
  for (Symbol element = 0; element < reading.graph.vertices; ++element)
    std::ranges::replace(poset.names.emplace_back(reading.graph.name(element)), '\t', ' ');
  for (const auto [lower, upper] : reading.graph.edges) poset.relations.emplace_back(lower, upper);
  summary = std::move(reading.summary);
}

}  // namespace rankwise::detail
