#pragma once

// Each format has a reader, and a test of whether a file looks like it.

#include <functional>
#include <span>

#include "drivers/input/graphs/listing.hpp"
#include "drivers/input/literal.hpp"
#include "drivers/input/table.hpp"

namespace rankwise::detail::graph_files {

using Rows = std::span<const Table::Row>;

class Source {
 public:
  Source(Text all, std::string_view path, const GraphOptions& options);

  bool is_poset() const { return use == GraphUse::poset || use == GraphUse::poset_as_written; }
  // Null unless the file holds only literals.
  const Script* script() const;
  const Table& table() const;
  // Whether its notation leaves no doubt that the table's rows are edges.
  bool spells_edges() const;
  // The first few with content, trimmed.
  std::vector<std::string_view> first_lines() const;
  // The lines above those.
  std::span<const std::string> top_comments() const;

  Text text;
  bool format_is_given;
  GraphUse use;
  std::string ending;  // of the file's name, in lower case

 private:
  mutable std::optional<Script> script_;
  mutable bool has_sought_script_ = false;
  mutable std::optional<Table> table_;
  mutable bool spells_edges_ = false;
};

// The graphs of one file. The source must outlive them.
struct Listings {
  std::size_t size;
  std::function<Listing(std::size_t)> take;
  std::string_view format = {};  // where the reader knows it better than its Format
};
Listings listings_of(std::vector<Listing> all);
Listings listings_of(Listing only);

struct Format {
  std::string_view name;
  std::string_view title;
  std::string_view endings;  // of files' names, with a space between
  Listings (*read)(const Source&);
};
const Format& format_named(std::string_view name);
// Without a format's name it finds the format, and refuses a file that could be either of two.
Listings read_listings(const Source& source, std::string_view format);
bool is_nauty_file(const Source& source);
[[noreturn]] void refuse_two_readings(const Source& source, std::size_t line, std::string_view one,
                                      std::string_view other);

void refuse_foreign_formats(const Source& source);
bool looks_like_metis(const Source& source);

enum class Likeness : std::uint8_t { no, doubtful, yes };

bool looks_like_nauty(const Source& source);
Listings read_nauty(const Source& source);
// Empty for a line that holds no graph.
std::string_view nauty_code_in(std::string_view line, bool may_be_title);
// The text only names the file, for a refusal.
Listing read_nauty_code(std::string_view code, const Text& text, std::size_t line);

bool looks_like_dimacs(const Source& source);
Listings read_dimacs(const Source& source);

Listings read_matrix_market(const Source& source);

bool looks_like_dot(const Source& source);
Listings read_dot(const Source& source);

Listings read_graphml(const Source& source);

bool looks_like_tsplib(const Source& source);
Listings read_tsplib(const Source& source);

bool looks_like_steinlib(const Source& source);
Listings read_steinlib(const Source& source);

Likeness likeness_to_tgf(const Source& source);
Listings read_tgf(const Source& source);

Likeness likeness_to_sif(const Source& source);
Listings read_sif(const Source& source);
bool looks_like_cytoscape_table(const Source& source);
Listings read_cytoscape_table(const Source& source);

Likeness likeness_to_newick(const Source& source);
Listings read_newick(const Source& source);

bool looks_like_literal(const Source& source);
Listings read_literal(const Source& source);
Listings read_neighbour_lists(const Source& source);
// Of an edge that is given a dictionary, a weight or a label.
Attributes attributes_of(Literal value);

// It is doubtful where the lines may be parts of one graph.
Likeness likeness_to_graph_per_line(const Source& source);
Listings read_graph_per_line(const Source& source);
Listings read_pairs(const Source& source);

// Two rows, with an edge in each column. It is doubtful where each row may be something by itself.
Likeness likeness_to_edge_index(const Source& source);
Listings read_edge_index(const Source& source);

bool has_order_signs(const Source& source);
Listings read_relations(const Source& source);

// Both are doubtful where the file is a sensible edge list too.
Likeness likeness_to_matrix(const Source& source);
Listings read_matrix(const Source& source);
// Leaves out the zeros, and the weights too if all others are 1.
void keep_nonzero_entries(Listing& listing, const std::vector<Numeral>& numerals, char separator,
                          const Text& text);

bool has_colon_lists(const Source& source);
Likeness likeness_to_adjacency_list(const Source& source);
Listings read_adjacency_list(const Source& source);

bool has_edge_header(const Source& source);
Listings read_edge_list(const Source& source);
Listings read_counted_edge_list(const Source& source);
bool is_declared_bipartite(const Source& source);
Listings read_bipartite_edge_list(const Source& source);

// From 0, where the file counts from 1.
Symbol numbered_vertex(std::string_view word, Symbol vertices, const Text& text, std::size_t line);

// For a line that gives the sizes; it refuses those past the limits.
struct Sizes {
  Symbol vertices;
  std::int64_t entries;
};
Sizes declared_sizes(std::string_view vertices, std::string_view entries, const Text& text,
                     std::size_t line);

}  // namespace rankwise::detail::graph_files
