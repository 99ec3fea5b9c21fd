// SteinLib's STP, which PACE uses too: `SECTION Graph`, `Nodes N`, `Edges M`, and `E U V WEIGHT`.

#include <algorithm>

#include "drivers/input/graphs/formats.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail::graph_files {

bool looks_like_steinlib(const Source& source) {
  const std::vector<std::string_view> lines = source.first_lines();
  if (simplified(lines.front()).starts_with("33d32945")) return true;
  return std::ranges::adjacent_find(lines, [](auto line, auto next) {
           return simplified(line) == "sectiongraph" && simplified(next).starts_with("nodes");
         }) != lines.end();
}

Listings read_steinlib(const Source& source) {
  const Text& text = source.text;
  Listing listing;
  std::vector<Numeral> weights;
  std::optional<std::int64_t> promised;
  bool is_in_graph = false;
  for (std::size_t line = 1; line <= text.lines.size(); ++line) {
    if (!has_content(text.lines[line - 1])) continue;
    const std::vector<std::string_view> words = words_in(text.lines[line - 1]);
    const std::string tag = lower_case(words[0]);
    if (is_among(tag, "section end eof")) {
      const std::string name = lower_case(words.back());
      is_in_graph = name == "graph";
      if (name == "terminals") listing.remarks.emplace_back("ignored the terminals");
    } else if (!is_in_graph) {
      continue;
    } else if (tag == "nodes" && words.size() == 2 && listing.entries.empty()) {
      listing.vertices = declared_sizes(words[1], "0", text, line).vertices;
    } else if (is_among(tag, "edges arcs") && words.size() == 2) {
      promised = promised.value_or(0) + declared_sizes("0", words[1], text, line).entries;
    } else if (is_among(tag, "e a") && (words.size() == 3 || words.size() == 4)) {
      listing.add({numbered_vertex(words[1], listing.vertices, text, line),
                   numbered_vertex(words[2], listing.vertices, text, line), line, tag == "a"});
      weights.push_back({line, words.size() == 4 ? words[3] : ""});
    } else {
      text.refuse_at(line, "a line of SteinLib's graph is 'Nodes N', 'Edges M' or 'E U V WEIGHT'");
    }
  }
  if (promised != std::ssize(listing.entries)) {
    text.refuse_at(0,
                   "SteinLib's 'SECTION Graph' has {} edges, so it needs the line 'Edges {}'; is "
                   "it cut short?",
                   listing.entries.size(), listing.entries.size());
  }
  listing.read_weights(weights, ',', text);
  return listings_of(std::move(listing));
}

}  // namespace rankwise::detail::graph_files
