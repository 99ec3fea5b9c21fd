#include "drivers/input/graphs/formats.hpp"

#include <algorithm>
#include <memory>
#include <set>

#include "drivers/input/graphs/notations.hpp"
#include "drivers/input/matrix_market.hpp"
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
      {"csv", "an edge list", "", read_edge_list},
      {"tsv", "an edge list", "", read_edge_list},
      {"dimacs", "DIMACS", "col clq", read_dimacs},
      {"matrix-market", "Matrix Market", "mtx", read_matrix_market},
      {"adjacency-matrix", "an adjacency matrix", "matrix", read_matrix},
      {"adjacency-list", "an adjacency list", "adjlist", read_adjacency_list},
      {"dot", "DOT", "gv", read_dot},
      {"graphml", "GraphML", "", read_graphml},
      {"plain", "the plain form", "", read_plain}};
  return all;
}

const Format* format_with_ending(std::string_view ending) {
  const auto found = std::ranges::find_if(formats(), [&](const Format& format) {
    return format.name == ending || std::ranges::count(words_in(format.endings), ending) > 0;
  });
  return found == formats().end() ? nullptr : &*found;
}

// Their lines would pass for edges.
void refuse_other_formats(const Source& source, std::string_view ending) {
  std::string_view other = ending == "lgl" ? "LGL" : ending == "metis" ? "METIS" : "";
  std::string before;
  for (const std::string_view line : source.first_lines()) {
    std::string start = lower_case(line.substr(0, kLinesToDetect));
    std::erase(start, ' ');
    if (start.starts_with("*vertices")) other = "Pajek";
    if (start == "graph[" || (start == "[" && before == "graph")) other = "GML";
    if (before.empty() && (start == "{" || start.starts_with("{\""))) other = "JSON";
    before = start;
  }
  if (!other.empty()) {
    source.text.refuse_at(0, "{} is not among the formats; save it as GraphML or an edge list",
                          other);
  }
}

// Under `N M`, the i-th row has the neighbours of i, perhaps with weights.
bool looks_like_metis(Rows rows, std::string_view ending) {
  if (rows.size() < 2 || rows[0].cells.size() < 2 ||
      natural_in(rows[0].cells[0]) != std::ssize(rows) - 1)
    return false;
  const auto is_wide = [](const Table::Row& row) { return row.cells.size() > 3; };
  if (ending == "graph" && std::ranges::any_of(rows, is_wide)) return true;
  std::set<std::pair<std::int64_t, std::int64_t>> arcs;
  for (std::int64_t from = 1; from < std::ssize(rows); ++from) {
    for (const std::string& to : rows[from].cells) arcs.emplace(from, natural_in(to).value_or(0));
  }
  // A triangle is the same as a list of edges.
  const bool triangle = rows.size() == 4 && rows[0].cells[1] == "3";
  return !triangle && natural_in(rows[0].cells[1]) == std::ssize(arcs) / 2 &&
         std::ranges::all_of(arcs, [&](auto arc) {
           return arc.first != arc.second && arcs.contains({arc.second, arc.first});
         });
}

// Short names alone on their lines pass for nauty's codes.
bool has_bare_lists(const Source& source) {
  const auto is_list = [](auto line) {
    return !line.starts_with('>') && words_in(line).size() > 1;
  };
  return std::ranges::any_of(source.first_lines(), is_list) &&
         likeness_to_adjacency_list(source) == Likeness::yes;
}

std::string_view table_format(const Source& source, std::string_view ending) {
  if (looks_like_metis(source.table().rows, ending)) {
    source.text.refuse_at(
        source.table().rows.front().line,
        "this looks like METIS, which is not among the formats; delete this line and start "
        "the others with '1:', '2:' and so on, or add --graph-format counted-edge-list if they are "
        "edges");
  }
  if (source.spells_edges() || has_edge_header(source)) return "edge-list";
  const Likeness matrix = likeness_to_matrix(source);
  if (matrix == Likeness::yes) return "adjacency-matrix";
  const Likeness lists = likeness_to_adjacency_list(source);
  if (lists == Likeness::yes) return "adjacency-list";
  if (matrix == Likeness::no && lists == Likeness::no) return "edge-list";
  const Format& other = format_named(lists == Likeness::no ? "adjacency-matrix" : "adjacency-list");
  source.text.refuse_at(source.table().rows.front().line,
                        "this may begin {} or an edge list; add --graph-format {} or "
                        "--graph-format edge-list",
                        other.title, other.name);
}

}  // namespace

const Table& Source::table() const {
  if (table_) return *table_;
  std::optional<std::vector<Table::Row>> rows = spelled_edges(text);
  spells_edges_ = rows.has_value();
  if (!rows) rows = bracketed_rows(text);
  if (rows) {
    table_.emplace(Text{}).rows = std::move(*rows);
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

const Format& detect_format(const Source& source, std::string_view path) {
  const std::size_t dot = path.rfind('.');
  const std::string ending = dot == path.npos ? "" : lower_case(path.substr(dot + 1));
  const std::vector<std::string_view> lines = source.first_lines();
  if (lines.empty()) source.text.refuse_at(0, "it is empty, so it holds no graph");

  if (MatrixMarket::find_banner(source.text) != 0) return format_named("matrix-market");
  for (const std::string_view start : {"<?xml", "<graphml", "<!"}) {
    if (lines.front().starts_with(start)) return format_named("graphml");
  }
  if (looks_like_dot(source)) return format_named("dot");
  if (looks_like_plain(source)) return format_named("plain");
  if (looks_like_dimacs(source)) return format_named("dimacs");
  refuse_other_formats(source, ending);
  if (looks_like_nauty(source) && !has_bare_lists(source)) return format_named("graph6");
  if (has_colon_lists(source)) return format_named("adjacency-list");
  // A spreadsheet may hold a matrix as well as edges.
  const Format* const named = format_with_ending(ending);
  if (named != nullptr && ending != "csv" && ending != "tsv") return *named;
  return format_named(table_format(source, ending));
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
