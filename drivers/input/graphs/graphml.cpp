// GraphML. Boost's read_graphml keeps the nodes' ids to itself and misses nested graphs, so this
// walks the tree of the XML parser beneath it.

#include <algorithm>
#include <set>

#include "drivers/input/graphs/boost_parsers.hpp"
#include "drivers/input/graphs/formats.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail::graph_files {
namespace {

constexpr int kDeepestElement = 200;

std::string attribute_of(const XmlElement& element, const std::string& name) {
  const auto found = element.attributes.find(name);
  return found == element.attributes.end() ? "" : found->second;
}

// The parser recurses.
void check_nesting(const Text& text) {
  int depth = 0;
  for (std::size_t i = 0; i < text.lines.size(); ++i) {
    const std::string& line = text.lines[i];
    for (std::size_t at = 0; (at = line.find_first_of("</", at)) != line.npos; ++at) {
      const char next = line[at + 1];
      if (line[at] == '/' ? next == '>' : next == '/') depth = std::max(depth - 1, 0);
      if (line[at] == '<' && next != '/' && next != '?' && next != '!') ++depth;
      if (depth > kDeepestElement) {
        text.refuse_at(i + 1, "elements are nested deeper than the limit of {}", kDeepestElement);
      }
    }
  }
}

class GraphmlReader {
 public:
  GraphmlReader(const XmlElement& root, const Text& text) : text_(text) {
    for (const XmlElement& key : root.children) {
      if (key.name != "key") continue;
      const std::string id = attribute_of(key, "id");
      const std::string name = attribute_of(key, "attr.name");
      key_names_[id] = name.empty() ? id : name;
      const auto preset = std::ranges::find(key.children, "default", &XmlElement::name);
      const std::string owner = attribute_of(key, "for");
      if (preset != key.children.end() && (owner == "edge" || owner == "all" || owner.empty())) {
        edge_defaults_[key_names_[id]] = preset->text;
      }
    }
  }

  Listing read(const XmlElement& graph) && {
    listing_.directed = attribute_of(graph, "edgedefault") == "directed";
    collect(graph, listing_.directed);
    const Attributes names = node_names();
    Labels labels;
    for (const XmlElement* node : nodes_) labels.vertex(names.at(attribute_of(*node, "id")));
    std::vector<Attributes> attributes;
    for (const auto& [edge, arc] : edges_) {
      const auto end = [&, edge = edge](const std::string& which) {
        const auto name = names.find(attribute_of(*edge, which));
        if (name == names.end()) {
          text_.refuse_at(line_with(which, attribute_of(*edge, which)),
                          "an edge has the {} {}, but no node has that id", which,
                          quote(attribute_of(*edge, which)));
        }
        return labels.vertex(name->second);
      };
      listing_.add({end("source"), end("target"), 0, arc});
      attributes.push_back(data_of(*edge, edge_defaults_));
    }
    read_weight_attributes(listing_, attributes, text_);
    std::move(labels).apply(listing_);
    return std::move(listing_);
  }

 private:
  void collect(const XmlElement& parent, bool directed) {
    for (const XmlElement& child : parent.children) {
      if (child.name == "hyperedge") text_.refuse_at(0, "it has hyperedges, so it is no graph");
      if (child.name == "node") nodes_.push_back(&child);
      if (child.name == "edge") {
        const std::string own = attribute_of(child, "directed");
        edges_.emplace_back(&child, own.empty() ? directed : own == "true" || own == "1");
      }
      const std::string preset = attribute_of(child, "edgedefault");
      if (child.name != "data") collect(child, preset.empty() ? directed : preset == "directed");
    }
  }

  Attributes data_of(const XmlElement& element, Attributes data) const {
    for (const XmlElement& child : element.children) {
      if (child.name != "data") continue;
      const auto name = key_names_.find(attribute_of(child, "key"));
      data[name == key_names_.end() ? attribute_of(child, "key") : name->second] = child.text;
    }
    return data;
  }

  // By id. igraph makes up the ids n0, n1, ..., and keeps the user's names as data.
  Attributes node_names() const {
    Attributes ids;
    Attributes names;
    std::set<std::string> distinct;
    for (const XmlElement* node : nodes_) {
      const std::string id = attribute_of(*node, "id");
      if (id.empty()) text_.refuse_at(0, "a node has no id");
      ids[id] = id;
      Attributes data = data_of(*node, {});
      names[id] = trim(data[data.contains("name") ? "name" : "label"]);
      if (id[0] == 'n' && is_integer(id.substr(1)) && !names[id].empty()) {
        distinct.insert(names[id]);
      }
    }
    return distinct.size() == ids.size() ? names : ids;
  }

  std::size_t line_with(const std::string& attribute, const std::string& value) const {
    const std::string pair = fmt::format("{}=\"{}\"", attribute, value);
    const auto found = std::ranges::find_if(
        text_.lines, [&](const std::string& line) { return line.find(pair) != line.npos; });
    return found == text_.lines.end() ? 0 : found - text_.lines.begin() + 1;
  }

  const Text& text_;
  Attributes key_names_;
  Attributes edge_defaults_;
  std::vector<const XmlElement*> nodes_;
  std::vector<std::pair<const XmlElement*, bool>> edges_;  // and whether it is directed
  Listing listing_;
};

}  // namespace

Listings read_graphml(const Source& source) {
  const Text& text = source.text;
  check_nesting(text);
  const ParsedXml parsed = parse_xml(text.joined());
  if (!parsed.error.empty()) text.refuse_at(parsed.error_line, "broken XML: {}", parsed.error);
  std::vector<Listing> all;
  for (const XmlElement& root : parsed.document.children) {
    if (root.name != "graphml") {
      text.refuse_at(0, "it is XML, but {} and not GraphML; save it as GraphML", quote(root.name));
    }
    const GraphmlReader with_keys(root, text);
    for (const XmlElement& graph : root.children) {
      if (graph.name == "graph") all.push_back(GraphmlReader(with_keys).read(graph));
    }
  }
  if (all.empty()) text.refuse_at(0, "it has no <graph> element");
  return listings_of(std::move(all));
}

}  // namespace rankwise::detail::graph_files
