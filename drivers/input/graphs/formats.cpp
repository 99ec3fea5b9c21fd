// The table of formats, and how a file's own is found: by a signature that only one format has,
// else by the file's ending if that reading succeeds, else by the shape of its table.

#include "drivers/input/graphs/formats.hpp"

#include <algorithm>
#include <memory>

#include "drivers/input/graphs/notations.hpp"
#include "drivers/input/matrix_market.hpp"
#include "drivers/input/printout.hpp"
#include "kernels/base/big.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail::graph_files {
namespace {

constexpr std::size_t kLinesToDetect = 40;

bool looks_like_plain(const Source& source) {
  std::vector<std::string_view> words;
  for (const std::string_view line : source.first_lines()) {
    if (words.size() < 3) std::ranges::copy(words_in(line), std::back_inserter(words));
  }
  return words.size() >= 2 && (words[0] == "graph" || words[0] == "digraph") &&
         is_integer(words[1]) &&
         (words.size() == 2 || words[2] == "names" || words[2].find('-', 1) != words[2].npos);
}

Listings read_plain(const Source& source) {
  std::string plain;
  bool in_names = false;
  for (const std::string& line : source.text.lines) {
    if (trim(line).empty() || (!in_names && !has_content(line))) continue;
    plain.append(plain.empty() ? "" : "\n").append(trim(line));
    in_names = in_names || trim(line) == "names";
  }
  if (!looks_like_plain(source)) source.text.refuse_at(0, "it must start 'graph N' or 'digraph N'");
  return listings_of(
      listing_of(at_line(source.text, 0, [&] { return graphs::Graph::from_text(plain); })));
}

const std::vector<Format>& formats() {
  static const std::vector<Format> all = {
      {"graph6", "graph6", "g6", read_nauty},
      {"sparse6", "sparse6", "s6", read_nauty},
      {"digraph6", "digraph6", "d6", read_nauty},
      {"edge-list", "an edge list", "edgelist edges el ncol", read_edge_list},
      {"counted-edge-list", "an edge list", "", read_counted_edge_list},
      {"bipartite-edge-list", "a bipartite edge list", "", read_bipartite_edge_list},
      {"csv", "an edge list", "", read_edge_list},
      {"tsv", "an edge list", "", read_edge_list},
      {"pairs", "the edges of one graph", "", read_pairs},
      {"graph-per-line", "a graph on each line", "", read_graph_per_line},
      {"edge-index", "two rows of ends", "", read_edge_index},
      {"dimacs", "DIMACS", "col clq", read_dimacs},
      {"matrix-market", "Matrix Market", "mtx", read_matrix_market},
      {"adjacency-matrix", "an adjacency matrix", "matrix", read_matrix},
      {"adjacency-list", "an adjacency list", "adjlist", read_adjacency_list},
      {"dot", "DOT", "gv", read_dot},
      {"graphml", "GraphML", "", read_graphml},
      {"tsplib", "TSPLIB", "tsp atsp hcp", read_tsplib},
      {"stp", "SteinLib's STP", "", read_steinlib},
      {"tgf", "TGF", "", read_tgf},
      {"sif", "Cytoscape's SIF", "", read_sif},
      {"cytoscape", "Cytoscape's table of edges", "", read_cytoscape_table},
      {"newick", "Newick", "nwk", read_newick},
      {"literal", "a literal", "", read_literal},
      {"neighbour-lists", "each vertex's list of neighbours", "", read_neighbour_lists},
      {"relations", "a list of relations", "", read_relations},
      {"plain", "the plain form", "", read_plain}};
  return all;
}

const Format* format_with_ending(std::string_view ending) {
  const auto found = std::ranges::find_if(formats(), [&](const Format& format) {
    return format.name == ending || is_among(ending, format.endings);
  });
  return found == formats().end() ? nullptr : &*found;
}

// Short names alone on their lines pass for nauty's codes.
bool holds_nauty_codes(const Source& source) {
  if (!looks_like_nauty(source)) return false;
  if (source.is_poset()) return source.first_lines().back().starts_with('&');
  const auto is_list = [](auto line) {
    return !line.starts_with('>') && words_in(line).size() > 1;
  };
  if (std::ranges::none_of(source.first_lines(), is_list)) return true;
  return source.script() == nullptr && likeness_to_adjacency_list(source) != Likeness::yes;
}

// Empty if the file has none.
std::string_view format_by_signature(const Source& source) {
  const std::string_view top = source.first_lines().front();
  if (MatrixMarket::find_banner(source.text) != 0) return "matrix-market";
  for (const std::string_view start : {"<?xml", "<graphml", "<gexf", "<!"}) {
    if (top.starts_with(start)) return "graphml";
  }
  // Macaulay2's `graph {{1, 2}}` would be DOT without edges.
  if (looks_like_dot(source) &&
      !(top.starts_with("graph {{") && top.ends_with("}}") && top.find("--") == top.npos))
    return "dot";
  if (looks_like_plain(source)) return "plain";
  if (looks_like_tsplib(source)) return "tsplib";
  if (looks_like_steinlib(source)) return "stp";
  if (looks_like_dimacs(source)) return "dimacs";
  refuse_foreign_formats(source);
  if (holds_nauty_codes(source)) return "graph6";
  if (source.is_poset() && has_order_signs(source) &&
      (source.script() == nullptr || !source.script()->remarks.empty()))
    return "relations";
  if (!source.is_poset()) {
    const Likeness newick = likeness_to_newick(source);
    if (newick == Likeness::doubtful) refuse_two_readings(source, 0, "newick", "edge-list");
    if (newick == Likeness::yes) return "newick";
  }
  if (looks_like_literal(source)) return "literal";
  if (top.starts_with('{') && source.script() == nullptr &&
      (top == "{" || top.find(':') != top.npos) && find_outside(top, " \t,;") == top.npos) {
    return "literal";
  }
  if (is_declared_bipartite(source)) return "bipartite-edge-list";
  if (has_colon_lists(source)) return "adjacency-list";
  const Likeness tgf = likeness_to_tgf(source);
  if (tgf == Likeness::doubtful && source.ending != "tgf")
    refuse_two_readings(source, 0, "tgf", "edge-list");
  return tgf == Likeness::no ? "" : "tgf";
}

// A poset's rows are mostly pairs or single elements, and those are never a matrix.
std::string_view format_of_poset_table(const Source& source) {
  const Rows rows = source.table().rows;
  if (source.spells_edges() || has_edge_header(source)) return "relations";
  const bool is_wide = !rows.empty() && rows.back().cells.size() > 2;
  const bool has_corner = !rows.empty() && rows.front().cells[0].empty();
  return (is_wide || has_corner) && likeness_to_matrix(source) != Likeness::no ? "adjacency-matrix"
                                                                               : "relations";
}

std::string_view format_of_table(const Source& source) {
  const Rows rows = source.table().rows;
  const std::size_t top = rows.empty() ? 0 : rows.front().line;
  const Likeness index = likeness_to_edge_index(source);
  if (index == Likeness::yes) return "edge-index";
  if (index == Likeness::doubtful) {
    source.text.refuse_at(top,
                          "these two rows can be read in several ways; add --graph-format "
                          "edge-index if each column is an edge, "
                          "edge-list if each row is only one edge, adjacency-list if it is a "
                          "vertex and its neighbours, or graph-per-line if it is a graph");
  }
  if (source.is_poset()) return format_of_poset_table(source);
  if (looks_like_metis(source)) {
    source.text.refuse_at(
        top,
        "this looks like METIS, which is not among the formats; save it as an edge "
        "list, or add --graph-format counted-edge-list if its lines are edges");
  }
  if (source.spells_edges() || has_edge_header(source)) return "edge-list";
  if (looks_like_cytoscape_table(source)) return "cytoscape";
  const Likeness matrix = likeness_to_matrix(source);
  if (matrix == Likeness::yes) return "adjacency-matrix";
  const Likeness lists = likeness_to_adjacency_list(source);
  const Likeness many = lists != Likeness::yes ? likeness_to_graph_per_line(source) : Likeness::no;
  if (many == Likeness::yes) return "graph-per-line";
  if (many == Likeness::doubtful && !rows.empty()) {
    if (rows.size() == 1) return "pairs";
    refuse_two_readings(source, top, "graph-per-line",
                        rows[0].cells.size() > 4 ? "pairs" : "edge-list");
  }
  const Likeness sif = likeness_to_sif(source);
  if (sif == Likeness::yes) return "sif";
  if (lists == Likeness::yes) return "adjacency-list";
  if (matrix == Likeness::no && lists == Likeness::no && sif == Likeness::no) return "edge-list";
  refuse_two_readings(source, top,
                      lists != Likeness::no    ? "adjacency-list"
                      : matrix != Likeness::no ? "adjacency-matrix"
                                               : "sif",
                      "edge-list");
}

Listings read_as(const Format& format, const Source& source) {
  Listings listings = format.read(source);
  if (listings.format.empty()) listings.format = format.title;
  return listings;
}

// The ending settles a doubt, but does not overrule a header or a plain matrix. A spreadsheet's
// tells nothing.
const Format* format_by_ending(const Source& source) {
  const Format* const format = format_with_ending(source.ending);
  if (format == nullptr || is_among(source.ending, "csv tsv pairs") ||
      (source.is_poset() && !is_among(source.ending, "adjlist matrix"))) {
    return nullptr;
  }
  if (format->read == read_edge_list || format->read == read_adjacency_list) {
    const Rows rows = source.table().rows;
    if (has_edge_header(source)) return nullptr;
    if (rows.size() > 3 && rows.back().cells.size() > 3 &&
        likeness_to_matrix(source) == Likeness::yes)
      return nullptr;
  }
  const bool is_refuted =
      (format->read == read_tgf &&
       !std::ranges::any_of(source.text.lines, [](auto& line) { return trim(line) == "#"; })) ||
      (format->read == read_sif && likeness_to_sif(source) == Likeness::no);
  return is_refuted ? nullptr : format;
}

}  // namespace

Source::Source(Text all, std::string_view path, const GraphOptions& options)
    : text(std::move(all)), format_is_given(!options.format.empty()), use(options.use) {
  if (path.ends_with(".gz")) path.remove_suffix(3);
  if (const std::size_t dot = path.rfind('.'); dot != path.npos)
    ending = lower_case(path.substr(dot + 1));
}

const Script* Source::script() const {
  if (!has_sought_script_) script_ = Script::of(text, false);
  has_sought_script_ = true;
  return script_ ? &*script_ : nullptr;
}

const Table& Source::table() const {
  if (table_) return *table_;
  if (script() != nullptr) table_ = script()->table(text);
  if (table_) return *table_;
  if (std::optional<std::vector<Table::Row>> rows = spelled_edges(text)) {
    spells_edges_ = true;
    table_.emplace().rows = std::move(*rows);
    return *table_;
  }
  const std::optional<Text> without_frame = unframed(text);
  const Text& plain = without_frame ? *without_frame : text;
  // Blanks separate after all where decimals have commas, or only some gaps are tabs.
  const Table& table = table_.emplace(plain);
  const auto lacks_a_tab = [](const Table::Row& row) {
    const std::vector<std::string_view> words = words_in(row.cells.front());
    return words.size() > 1 && std::ranges::all_of(words, is_integer) && !is_numeral(row.cells[0]);
  };
  const auto ends_in_decimals = [](const Table::Row& row) {
    const std::vector<std::string_view> words = words_in(row.cells.front());
    return words.size() == 3 && is_integer(words.back()) && row.cells.size() == 2 &&
           is_integer(row.cells.back());
  };
  const Rows later = Rows(table.rows).subspan(table.rows.size() / 2);
  if ((table.separator == '\t' && std::ranges::any_of(table.rows, lacks_a_tab)) ||
      (table.separator == ',' &&
       2 * std::ranges::count_if(later, ends_in_decimals) > std::ssize(later))) {
    table_.emplace(plain, Table::kBlanks);
  }
  return *table_;
}

bool Source::spells_edges() const { return !table().rows.empty() && spells_edges_; }

std::vector<std::string_view> Source::first_lines() const {
  std::vector<std::string_view> lines;
  for (const std::string& line : text.lines) {
    if (has_content(line)) lines.push_back(trim_cell(line));
    if (lines.size() == kLinesToDetect) break;
  }
  return lines;
}

std::span<const std::string> Source::top_comments() const {
  return {text.lines.begin(), std::ranges::find_if(text.lines, has_content)};
}

Listings listings_of(std::vector<Listing> all) {
  const auto kept = std::make_shared<std::vector<Listing>>(std::move(all));
  return {kept->size(), [kept](std::size_t index) { return std::move(kept->at(index)); }};
}

Listings listings_of(Listing only) {
  std::vector<Listing> all;
  all.push_back(std::move(only));
  return listings_of(std::move(all));
}

const Format& format_named(std::string_view name) {
  const Format* const format = format_with_ending(lower_case(name));
  return format != nullptr ? *format : find_named(formats(), name, "graph format");
}

bool is_nauty_file(const Source& source) { return format_by_signature(source) == "graph6"; }

Listings read_listings(const Source& source, std::string_view format) {
  if (!format.empty()) return read_as(format_named(format), source);
  if (source.first_lines().empty()) {
    if (source.use == GraphUse::poset_as_written) return read_as(format_named("relations"), source);
    source.text.refuse_at(0, "it is empty, so it holds no graph");
  }
  if (const std::string_view name = format_by_signature(source); !name.empty())
    return read_as(format_named(name), source);
  const Format* const named = format_by_ending(source);
  if (named == nullptr) return read_as(format_named(format_of_table(source)), source);
  try {
    Listings listings = read_as(*named, source);
    if (named->read == read_nauty && listings.size > 0) listings.take(0);
    return listings;
  } catch (const Error& first) {
    try {
      return read_as(format_named(format_of_table(source)), source);
    } catch (const Error& second) {
      if (std::string_view(first.what()) == second.what()) throw;
      refuse("{}; or if it is not {}: {}", first.what(), named->title, second.what());
    }
  }
}

void refuse_two_readings(const Source& source, std::size_t line, std::string_view one,
                         std::string_view other) {
  source.text.refuse_at(line, "this may begin {} or {}; add --graph-format {} or --graph-format {}",
                        format_named(one).title, format_named(other).title, one, other);
}

Symbol numbered_vertex(std::string_view word, Symbol vertices, const Text& text, std::size_t line) {
  const std::int64_t number = natural_in(word).value_or(0);
  if (number < 1 || number > vertices) {
    text.refuse_at(line, "{} is not a vertex; this file numbers them from 1 to {}", quote(word),
                   vertices);
  }
  return static_cast<Symbol>(number - 1);
}

Sizes declared_sizes(std::string_view vertices, std::string_view entries, const Text& text,
                     std::size_t line) {
  return at_line(text, line, [&] {
    const BigInt n = parse_natural(vertices, "the number of vertices");
    const BigInt m = parse_natural(entries, "the number of edges");
    // An edge may be listed from both ends.
    graphs::require_within_limits(n, m > 2 * graphs::kMostEdges ? m : 0);
    return Sizes{static_cast<Symbol>(n.get_si()), m.get_si()};
  });
}

}  // namespace rankwise::detail::graph_files
