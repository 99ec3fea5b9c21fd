// Formats that are not read, but whose lines would pass for edges.

#include <algorithm>
#include <array>
#include <set>

#include "drivers/input/graphs/formats.hpp"
#include "kernels/base/words.hpp"
#include "kernels/structures/graphs/six_bits.hpp"

namespace rankwise::detail::graph_files {
namespace {

struct Signature {
  std::string_view start;  // of a line in lower case, without blanks, and ending in `$`
  std::string_view format;
  bool is_first = true;
};

constexpr std::array<Signature, 27> kSignatures = {{
    {"*vertices", "Pajek", false},
    {"*edges$", "Pajek"},
    {"*arcs$", "Pajek"},
    {"graph[$", "GML", false},
    {"graph[node[", "GML", false},
    {"graph[directed", "GML", false},
    {"leda.graph", "LEDA"},
    {"nodedef>", "GDF"},
    {"(tlp\"", "Tulip"},
    {"dln=", "UCINET's DL"},
    {"dlnr=", "UCINET's DL"},
    {"format=edgelist", "UCINET's DL", false},
    {"format=fullmatrix", "UCINET's DL", false},
    {"*nodedata", "VNA"},
    {"*nodes", "NWB"},
    {"@nodes$", "LEMON's LGF"},
    {"@prefix", "RDF's Turtle"},
    {"@base<", "RDF's Turtle"},
    {"@startuml", "PlantUML"},
    {"graphtd$", "Mermaid"},
    {"graphlr$", "Mermaid"},
    {"graphtd;", "Mermaid"},
    {"graphlr;", "Mermaid"},
    {"flowchart", "Mermaid"},
    {">>planar_code", "plantri's planar code"},
    {"begintrees;", "NEXUS", false},
    {"begintaxa;", "NEXUS", false},
}};

// `# a`, and below it a line for each neighbour of a, perhaps with a weight.
bool looks_like_lgl(const Text& text) {
  std::set<std::string_view> heads;
  std::set<std::string_view> neighbours;
  std::string_view head;
  for (const std::string& line : text.lines) {
    const std::vector<std::string_view> words = words_in(line);
    if (words.empty()) continue;
    if (words.size() == 2 && words[0] == "#") {
      if (!heads.insert(head = words[1]).second) return false;
    } else if (head.empty() || words.size() > 2 || words[0] == head ||
               (words.size() == 2 && (words[1] == head || !is_numeral(words[1])))) {
      return false;
    } else {
      neighbours.insert(words[0]);
    }
  }
  return std::ranges::any_of(heads, [&](auto name) { return neighbours.contains(name); });
}

std::string_view format_of_first_line(std::string_view line) {
  const std::vector<std::string_view> words = words_in(line);
  if (words[0] == "IGRAPH" && words.size() > 3) return "igraph's summary";
  if (words.size() == 5 && words[0] == "s" && words[1] == "td") return "PACE's tree decomposition";
  if (words.size() > 2 && (line.starts_with('<') || line.starts_with("_:")) &&
      words[1].starts_with('<') && words[1].ends_with('>') &&
      (line.ends_with('.') || std::ranges::count(words, ".") > 0))
    return "RDF's N-Triples";
  if (line.starts_with("n=") && words.size() > 1 && std::ranges::count(words, "g") == 1)
    return "dreadnaut";
  if (line.starts_with('.') && line.size() > 2 &&
      std::ranges::all_of(line.substr(1), graphs::is_six_bits))
    return "GAP's disparse6";
  return {};
}

}  // namespace

void refuse_foreign_formats(const Source& source) {
  constexpr std::size_t kLongestSignature = 40;
  const std::vector<std::string_view> lines = source.first_lines();
  std::string_view format = format_of_first_line(lines[0]);
  std::string before;
  for (const std::string_view line : lines) {
    std::string start = lower_case(line.substr(0, kLongestSignature)) + '$';
    std::erase_if(start, [](char c) { return c == ' ' || c == '\t'; });
    // GML may put its bracket on a line of its own.
    if (before == "graph$" && start == "[$") format = "GML";
    for (const Signature& signature : kSignatures) {
      if (start.starts_with(signature.start) && (before.empty() || !signature.is_first))
        format = signature.format;
    }
    before = start;
  }
  // Each vertex and its degree stand above its neighbours and their attributes.
  if (lines.size() > 1 && words_in(lines[0]).size() == 2 && is_integer(words_in(lines[0])[1]) &&
      lines[1].ends_with('}') && lines[1].find(" {") == lines[1].find(' ') &&
      (lines[1].ends_with(" {}") || lines[1].find(" {'") != std::string_view::npos)) {
    format = "NetworkX's multiline adjacency list";
  }
  if (format.empty() && source.use == GraphUse::graph && looks_like_lgl(source.text))
    format = "LGL";
  if (format.empty()) return;
  source.text.refuse_at(0, "{} is not among the formats; save it as {}", format,
                        format == "NEXUS" ? "Newick" : "GraphML or an edge list");
}

// Under `N M`, the i-th line has the neighbours of i. With a third number, they have weights.
bool looks_like_metis(const Source& source) {
  const Rows rows = source.table().rows;
  if (rows.size() < 2 || rows[0].cells.size() < 2 || rows[0].cells.size() > 4) return false;
  const std::int64_t n = natural_in(rows[0].cells[0]).value_or(0);
  const std::int64_t m = natural_in(rows[0].cells[1]).value_or(0);
  // A vertex without edges has an empty line.
  const bool has_gaps = n > std::ssize(rows) - 1;
  if (n < std::ssize(rows) - 1 ||
      (has_gaps && std::cmp_less(source.text.lines.size() - rows[0].line, n)))
    return false;
  const auto is_wide = [](const Table::Row& row) { return row.cells.size() > 3; };
  if (!has_gaps && is_among(source.ending, "graph metis") && std::ranges::any_of(rows, is_wide))
    return true;
  const std::int64_t code = natural_in(cell_at(rows[0], 2)).value_or(0);
  const std::size_t own_weights =
      code / 100 % 2 + (code / 10 % 2 == 0 ? 0 : natural_in(cell_at(rows[0], 3)).value_or(1));
  std::set<std::pair<std::int64_t, std::int64_t>> arcs;
  for (std::size_t i = 1; i < rows.size(); ++i) {
    const std::size_t from = has_gaps ? rows[i].line - rows[0].line : i;
    for (std::size_t place = own_weights; place < rows[i].cells.size(); place += 1 + code % 2)
      arcs.emplace(from, natural_in(rows[i].cells[place]).value_or(0));
  }
  // A triangle is the same as a list of edges.
  return !(n == 3 && m == 3 && code == 0) && m > 0 && m == std::ssize(arcs) / 2 &&
         std::ranges::all_of(arcs, [&](auto arc) {
           return arc.first != arc.second && arcs.contains({arc.second, arc.first});
         });
}

}  // namespace rankwise::detail::graph_files
