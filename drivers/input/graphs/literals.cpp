// A graph as a program's value: a dictionary of neighbours, a list of edges or of each vertex's
// neighbours, node-link JSON, or a call such as `Graph(...)` with any of them. A bare matrix or
// list of pairs is a table, and is read as one.

#include <algorithm>
#include <set>

#include "drivers/input/graphs/formats.hpp"
#include "drivers/input/graphs/literal_shapes.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail::graph_files {
namespace {

constexpr std::size_t kMostColumns = 100;
constexpr std::string_view kNamesOfVertices = "v vertices nodes elements elms";
constexpr std::string_view kNamesOfEdges = "e edges links arcs relations rels covers";

class LiteralReader {
 public:
  LiteralReader(const Source& source, const Script& script)
      : source_(source), script_(script), graph_(source.text) {
    graph_.listing.remarks = script.remarks;
  }

  void take(const Script::Statement& statement) {
    const Call call(statement.value);
    for (const std::string& callee : call.callees) {
      if (!is_among(callee, kGraphFunctions) && !is_among(callee, kListFunctions))
        fault(statement.value, "calls what is not run here; give its value as a list");
    }
    if (call.calls("digraph multidigraph poset latticeposet") || call.is_set("directed"))
      is_directed_ = true;
    if (call.calls("multigraph multidigraph") || call.is_set("multiedges")) is_multiple_ = true;
    if (call.calls(kGraphFunctions)) is_constructed_ = true;
    if (call.calls("poset latticeposet")) first_ = 0;
    if (const auto size = call.option("n")) take_size(*size);
    if (const auto vertices = call.option(kNamesOfVertices)) take_vertices(*vertices);
    if (const auto edges = call.option(kNamesOfEdges)) take_edges(edges->items());
    const Literals& operands = call.operands;
    if (call.calls("addedge")) {
      take_edge(statement.value, operands);
      if (const auto weight = call.option("weight"))
        graph_.attributes.back()["weight"] = weight->value();
    } else if (operands.size() == 1 &&
               (call.calls("addnodesfrom addvertices") ||
                (is_among(statement.name, kNamesOfVertices) && call.callees.empty()))) {
      take_vertices(operands[0]);
    } else if (are_vertices_and_edges(operands)) {
      take_vertices(operands[0]);
      take_edges(operands[1].items());
    } else if (operands.size() > 1 && are_lists(operands) && !are_edges(operands[0].items())) {
      take_columns(operands);
    } else {
      for (const Literal operand : operands) take_operand(operand, statement.name);
    }
    if (const auto weights = call.option("edgeweight weights")) take_weights(*weights);
    if (const auto more = call.option("edgeattrs")) {
      if (const auto weights = field_named(fields_of(*more), "weight")) take_weights(*weights);
    }
  }

  Listing finish() && {
    using Opposites = Listing::Opposites;
    Listing& listing = graph_.listing;
    listing.directed = is_directed_;
    std::set<std::pair<Symbol, Symbol>> seen;
    for (Listing::Entry& entry : listing.entries) {
      entry.arc = entry.arc || is_directed_;
      if (is_constructed_ && !is_multiple_ && !seen.emplace(entry.from, entry.to).second) {
        source_.text.refuse_at(entry.line,
                               "an edge comes twice, which NetworkX would merge and igraph "
                               "keep; delete one, or write MultiGraph or MultiDiGraph");
      }
    }
    if (is_constructed_ && (has_neighbours_ || !is_multiple_))
      listing.opposites = Opposites::one_edge;
    if (!is_constructed_ && has_neighbours_) listing.opposites = Opposites::one_if_any;
    if (!has_neighbours_ && is_multiple_) listing.opposites = Opposites::parallel;
    if (listing.entries.empty() && graph_.vertices() == 0)
      source_.text.refuse_at(0, "it has no vertices, so it holds no graph");
    return std::move(graph_).finish();
  }

  void take_neighbour_lists(Literal whole) {
    const Literals lists = whole.items();
    const NeighbourLists found(lists);
    const std::optional<std::int64_t> first = found.first ? found.first : first_;
    if (!first || !are_lists(lists) || std::ranges::any_of(found.arcs, [&](auto arc) {
          return arc.second < *first || arc.second - *first >= std::ssize(lists);
        })) {
      fault(whole,
            "does not show whether its vertices count from 0 or 1; write {VERTEX: [NEIGHBOURS], "
            "...}");
    }
    has_neighbours_ = true;
    for (std::int64_t i = 0; i < std::ssize(lists); ++i)
      graph_.add_vertex(std::to_string(i + *first));
    for (const auto& [place, to] : found.arcs)
      graph_.add_edge(std::to_string(place + *first), std::to_string(to),
                      script_.line_of(lists[place]));
    graph_.listing.remarks.push_back(
        fmt::format("the first list has the neighbours of {}", *first));
  }

 private:
  [[noreturn]] void fault(Literal literal, std::string_view what) const {
    source_.text.refuse_at(script_.line_of(literal), "{} {}", quote(literal.text()), what);
  }

  std::string name_of(Literal vertex) const {
    const std::string_view text = vertex.text();
    if (text.empty() || vertex.is_dictionary() ||
        (!text.ends_with('\'') && !text.ends_with('"') && text.find("..") != text.npos)) {
      fault(vertex, "is no vertex; write each one out");
    }
    return vertex_name(vertex);
  }

  void take_operand(Literal operand, std::string_view name) {
    const Literals items = operand.items();
    if (is_integer(operand.text())) {
      if (name != "m") take_size(operand);
    } else if (operand.is_dictionary()) {
      take_dictionary(operand);
    } else if (!operand.is_list()) {
      // The first argument of defaultdict.
      if (!operand.text().starts_with("<class") && !is_among(operand.text(), "list set"))
        fault(operand, "is neither a list of edges nor a dictionary of neighbours");
    } else if (are_vertices_and_edges(items)) {
      take_vertices(items[0]);
      take_edges(items[1].items());
    } else if (const Likeness likeness = NeighbourLists(items).likeness;
               likeness == Likeness::yes) {
      take_neighbour_lists(operand);
    } else if (likeness == Likeness::doubtful && !source_.format_is_given) {
      refuse_two_readings(source_, script_.line_of(operand), "neighbour-lists",
                          is_constructed_ ? "literal" : "edge-list");
    } else {
      take_edges(items);
    }
  }

  // igraph numbers its vertices from 0.
  void take_size(Literal size) {
    size_ = declared_sizes(size.text(), "0", source_.text, script_.line_of(size)).vertices;
    for (Symbol vertex = 0; vertex < *size_; ++vertex) graph_.add_vertex(std::to_string(vertex));
  }

  void take_vertices(Literal list) {
    if (is_integer(list.text())) return take_size(list);
    if (!list.is_list()) fault(list, "is no list of vertices");
    for (const Literal item : list.items()) {
      const std::optional<Literal> id = field_named(fields_of(item), "id key name label");
      graph_.add_vertex(name_of(id.value_or(item)));
    }
    size_ = graph_.vertices();
  }

  void add(Literal from, Literal to, Attributes attributes, bool is_arc = false) {
    graph_.add_edge(name_of(from), name_of(to), script_.line_of(to), std::move(attributes), is_arc);
    if (size_ && graph_.vertices() > *size_)
      fault(from, fmt::format("or {} is not among the {} vertices that were given",
                              quote(to.text()), *size_));
  }

  void take_edge(Literal edge, const Literals& parts) {
    // A multigraph's key may come before the attributes.
    if (parts.size() < 2 || parts.size() > (parts.back().bracket() == '{' ? 4 : 3))
      fault(edge, "is no edge, which is two ends and perhaps a weight");
    add(parts[0], parts[1], parts.size() > 2 ? attributes_of(parts.back()) : Attributes());
  }

  void take_edges(const Literals& edges) {
    for (const Literal edge : edges) {
      if (const std::optional<Link> link = link_in(edge)) {
        is_multiple_ = true;
        add(link->ends.first, link->ends.second, {}, link->is_arc);
      } else if (edge.is_dictionary()) {
        if (!take_record(edge)) fault(edge, "is no edge, which has the keys 'source' and 'target'");
      } else {
        take_edge(edge, edge.is_list() ? edge.items() : Literals());
      }
    }
  }

  // A column under each key, as pandas has them. A network may have vertices of those names too.
  bool take_frame(Literal frame) {
    const std::map<std::string, Literal> fields = fields_of(frame);
    const auto from = field_named(fields, "source from src");
    const auto to = field_named(fields, "target to dst");
    if (!from || !to || from->bracket() == '\0' || from->bracket() == '(') return false;
    const auto is_column = [&](const auto& field) {
      const Literals cells = field.second.items();
      return cells.size() == from->items().size() && std::ranges::none_of(cells, [&](Literal cell) {
               const auto pair = cell.key_and_value();
               return fields.contains((pair ? pair->first : cell).value());
             });
    };
    if (fields.size() > kMostColumns || !std::ranges::all_of(fields, is_column)) return false;
    take_columns({*from, *to});
    if (const auto weights = field_named(fields, "weight")) take_weights(*weights);
    return true;
  }

  // `{"source": 1, "target": 2}`
  bool take_record(Literal record) {
    const std::map<std::string, Literal> fields = fields_of(record);
    const auto from = field_named(fields, "source from src u");
    const auto to = field_named(fields, "target to dst v");
    if (!from || !to) return false;
    Attributes attributes;
    for (const auto& [key, value] : fields) {
      if (!is_among(key, "source from src u target to dst v")) attributes[key] = value.value();
    }
    add(*from, *to, std::move(attributes));
    return true;
  }

  // MATLAB's `graph(s, t, weights)`.
  void take_columns(const Literals& columns) {
    const Literals tails = cells_in(columns[0]);
    const Literals heads = cells_in(columns[1]);
    if (tails.size() != heads.size() || columns.size() > 3)
      fault(columns[1], "does not match the list of first ends");
    for (std::size_t i = 0; i < tails.size(); ++i) add(tails[i], heads[i], {});
    if (columns.size() > 2) take_weights(columns[2]);
  }

  void take_weights(Literal list) {
    const Literals weights = cells_in(list);
    if (weights.size() != graph_.attributes.size()) fault(list, "must have a weight for each edge");
    for (std::size_t i = 0; i < weights.size(); ++i)
      graph_.attributes[i]["weight"] = weights[i].value();
  }

  // True for a whole document, such as NetworkX's node-link JSON.
  bool take_document(Literal whole) {
    std::map<std::string, Literal> fields = fields_of(whole);
    if (const auto inner = field_named(fields, "elements graph");
        inner && fields_of(*inner).contains("edges"))
      fields = fields_of(*inner);
    const auto edges = field_named(fields, "edges links arcs relations covers");
    if (!edges || !edges->is_list() || !are_edges(edges->items())) {
      if (field_named(fields, "nodes vertices elements adjacency directed") &&
          !field_named(fields, "0 1"))
        source_.text.refuse_at(
            0, "this JSON has no list of 'edges' or 'links'; save it as node-link data or GraphML");
      return false;
    }
    const auto is_true = [&](std::string_view name) {
      const auto value = field_named(fields, name);
      return value && lower_case(value->text()) == "true";
    };
    is_directed_ = is_directed_ || is_true("directed");
    is_multiple_ = is_multiple_ || is_true("multigraph");
    if (const auto vertices = field_named(fields, "nodes vertices elements"))
      take_vertices(*vertices);
    take_edges(edges->items());
    return true;
  }

  void take_dictionary(Literal whole) {
    if (take_document(whole) || take_frame(whole)) return;
    const std::optional<Literal> source = field_named(fields_of(whole), "source from src");
    if (source && source->bracket() == '\0' && take_record(whole)) return;
    std::vector<Literal::Pair> entries;
    std::set<std::string> keys;
    for (const Literal item : whole.items()) {
      const auto entry = item.key_and_value();
      if (!entry) fault(item, "is not 'VERTEX: NEIGHBOURS'");
      if (!keys.insert(name_of(entry->first)).second)
        fault(entry->first, "is a key twice; join its lists");
      entries.push_back(*entry);
    }
    for (const auto& [key, value] : entries) {
      // `(1, 2): 5`
      if (key.is_list() && key.items().size() == 2 && is_number(value.value())) {
        add(key.items()[0], key.items()[1], attributes_of(value));
        continue;
      }
      has_neighbours_ = true;
      graph_.add_vertex(name_of(key));
      if (is_among(value.text(), "None null")) continue;
      const bool is_one = value.bracket() == '\0' || keys.contains(vertex_name(value));
      const std::string letters = value.value();
      if (is_one && !keys.contains(letters) && letters.size() > 1 && !is_integer(letters) &&
          std::ranges::all_of(letters, [&](char c) { return keys.contains({c}); })) {
        fault(value, "may be one neighbour or several; write a list");
      }
      if (!is_one && !value.is_list() && !value.is_dictionary())
        fault(value, "is no list of neighbours");
      for (const Literal item : is_one ? Literals{value} : value.items())
        take_neighbour(key, item, value.is_dictionary());
    }
  }

  // `b`, `(b, 5)`, `b: 5`, `b: {'weight': 5}`, or for parallel edges `b: [5, 7]` and `b: {0: {}, 1:
  // {}}`.
  void take_neighbour(Literal vertex, Literal item, bool has_values) {
    if (!has_values) {
      const bool has_weight = item.is_list() && !vertex.is_list();
      if (has_weight && item.items().size() != 2) fault(item, "is not a neighbour and its weight");
      return has_weight ? add(vertex, item.items()[0], attributes_of(item.items()[1]))
                        : add(vertex, item, {});
    }
    const auto entry = item.key_and_value();
    if (!entry) fault(item, "is not 'NEIGHBOUR: VALUE'");
    Literals labels = entry->second.bracket() == '[' ? entry->second.items() : Literals();
    for (const auto& [key, value] : fields_of(entry->second)) {
      if (is_integer(key) && value.bracket() == '{') labels.push_back(value);
    }
    if (labels.empty()) labels = {entry->second};
    if (labels.size() > 1) is_multiple_ = true;
    for (const Literal label : labels) add(vertex, entry->first, attributes_of(label));
  }

  const Source& source_;
  const Script& script_;
  NamedEdges graph_;
  std::optional<Symbol> size_;  // if the vertices were given
  std::optional<std::int64_t> first_;
  bool is_directed_ = false;
  bool is_multiple_ = false;
  bool is_constructed_ = false;
  bool has_neighbours_ = false;
};

// As opposed to an edge, such as `[(0, 0), (0, 1)]`, or one step of building a graph.
bool is_whole_graph(const Script::Statement& statement) {
  const Call call(statement.value);
  if (call.calls("graph digraph multigraph multidigraph")) return !call.operands.empty();
  if (!call.callees.empty() || is_among(statement.name, kNamesOfVertices)) return false;
  const Literals items = statement.value.items();
  if (statement.value.is_dictionary())
    return !field_named(fields_of(statement.value), "source from src");
  return !items.empty() && are_edges(items) &&
         (items[0].bracket() != '(' || (items.size() != 2 && items.back().bracket() != '{'));
}

const Script& script_in(const Source& source) {
  if (source.script() == nullptr)
    source.text.refuse_at(0,
                          "it is not just a list, a dictionary or a call; do its brackets match?");
  return *source.script();
}

}  // namespace

bool looks_like_literal(const Source& source) {
  if (source.script() == nullptr) return false;
  const std::vector<Script::Statement>& statements = source.script()->statements;
  return std::ranges::any_of(statements, [&](const Script::Statement& statement) {
    const Call call(statement.value);
    if (call.calls(kMatrixFunctions)) return false;
    if (call.calls(kGraphFunctions) || call.operands.size() != 1) return true;
    if (statements.size() > 1)
      return !statement.name.empty() || statement.value.is_dictionary() ||
             is_whole_graph(statement);
    const Literals items = call.operands[0].items();
    return call.operands[0].is_dictionary() || are_vertices_and_edges(items) ||
           (!items.empty() && are_edges(items) && !are_lists(items)) ||
           NeighbourLists(items).likeness != Likeness::no;
  });
}

Listings read_literal(const Source& source) {
  const Script& script = script_in(source);
  const bool are_many = std::ranges::count_if(script.statements, is_whole_graph) > 1;
  std::vector<Listing> all;
  std::optional<LiteralReader> reader;
  for (const Script::Statement& statement : script.statements) {
    if (are_many && reader) all.push_back(std::move(*reader).finish());
    if (are_many || !reader) reader.emplace(source, script);
    reader->take(statement);
  }
  if (reader) all.push_back(std::move(*reader).finish());
  return listings_of(std::move(all));
}

Listings read_neighbour_lists(const Source& source) {
  const Script& script = script_in(source);
  std::vector<Listing> all;
  for (const Script::Statement& statement : script.statements) {
    const Call call(statement.value);
    LiteralReader reader(source, script);
    reader.take_neighbour_lists(call.operands.size() == 1 ? call.operands[0] : statement.value);
    all.push_back(std::move(reader).finish());
  }
  return listings_of(std::move(all));
}

}  // namespace rankwise::detail::graph_files
