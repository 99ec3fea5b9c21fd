// An edge on each line, from NetworkX, SNAP, igraph or a spreadsheet.

#include <algorithm>
#include <array>
#include <set>

#include "drivers/input/graphs/edge_columns.hpp"
#include "drivers/input/graphs/edge_doubts.hpp"
#include "drivers/input/graphs/edge_sizes.hpp"
#include "drivers/input/graphs/notations.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail::graph_files {
namespace {

// SNAP's and KONECT's ways to say it.
bool is_declared_directed(const Source& source) {
  return std::ranges::any_of(source.top_comments(), [](const std::string& line) {
    const std::string words = simplified(line);
    return words.starts_with("directedgraph") || words.starts_with("asym");
  });
}

// Of KONECT's `% bip`, among the comments at the top; else 0.
std::size_t line_of_bip(const Source& source) {
  const auto comments = source.top_comments();
  const auto found = std::ranges::find_if(comments, [](const std::string& line) {
    const std::vector<std::string_view> words = words_in(line);
    return !words.empty() &&
           (words[0] == "%bip" || (words[0] == "%" && words.size() > 1 && words[1] == "bip"));
  });
  return found == comments.end() ? 0 : found - comments.begin() + 1;
}

bool comments_say(const Source& source, std::string_view word) {
  return std::ranges::any_of(source.top_comments(), [&](const std::string& line) {
    return lower_case(line).find(word) != line.npos;
  });
}

bool is_link(std::string_view cell) { return cell == "-" || cell == "--" || cell == "<->"; }
bool is_arrow(std::string_view cell) { return cell == "->" || cell == "-->" || cell == "→"; }

class EdgeListReader {
 public:
  enum class Kind : std::uint8_t { plain, counted, bipartite };

  EdgeListReader(const Source& source, Kind kind)
      : source_(source),
        text_(source.text),
        separator_(source.table().separator),
        columns_(find_edge_columns(source)),
        has_sides_(kind == Kind::bipartite) {
    listing_.remarks = source.table().report(text_);
    for (const Table::Row& row : columns_.titles) listing_.remark_on_title(row.line);
    if (!columns_.remark.empty()) listing_.remarks.push_back(columns_.remark);
    if (columns_.header.empty() && !has_sides_)
      sizes_ = take_edge_sizes(columns_.body, kind == Kind::counted, source);
  }

  Listing read() && {
    const bool from_listg = sizes_ && source_.spells_edges();
    if (is_declared_directed(source_) || (from_listg && are_nauty_arcs(columns_.body))) {
      listing_.opposites = Listing::Opposites::one_if_mirrored;
    }
    find_layout();
    if (!source_.format_is_given) require_one_edge_a_row(columns_, text_);
    if (!source_.format_is_given && !sizes_ && source_.script() == nullptr)
      require_only_edges(columns_, text_);
    separate_sides();
    for (const Table::Row& row : columns_.body) {
      if (row.cells != columns_.header) add_edge(row);
    }
    if (sizes_) {
      add_declared_vertices(*sizes_, columns_.body, labels_, text_);
      listing_.remarks.push_back(fmt::format("line {} gives the size", sizes_->line));
    } else if (rows_.empty()) {
      text_.refuse_at(0, "it has no edges, so it holds no graph");
    }
    if (columns_.header.empty()) {
      read_unnamed_weights();
    } else {
      read_named_weights();
    }
    std::move(labels_).apply(listing_);
    if (source_.script() != nullptr && !source_.format_is_given &&
        source_.table().rows.size() == 2 && !rows_.empty() && rows_[0]->cells.size() > 2 &&
        std::ranges::all_of(rows_[0]->cells, is_integer)) {
      listing_.remarks.emplace_back(
          "each row is an edge, so if each column is, add --graph-format edge-index");
    }
    if (!has_sides_) check_comments(listing_, source_);
    return std::move(listing_);
  }

 private:
  void find_layout() {
    const Rows body = columns_.body;
    std::vector<std::string>& header = columns_.header;
    if (body.empty()) return;
    if (header.empty() && (is_link(cell_at(body[0], 1)) || is_arrow(cell_at(body[0], 1)))) {
      columns_.to = 2;
    }
    // R numbers the rows, in a column that has no name.
    if (!header.empty() && std::ranges::all_of(body, [&](const Table::Row& row) {
          return row.cells.size() == header.size() + 1 &&
                 natural_in(row.cells[0]) == &row - body.data() + 1;
        })) {
      header.insert(header.begin(), "");
      ++columns_.from;
      ++columns_.to;
    }
    // Gephi's column says which edges are directed.
    for (std::size_t i = 0; i < header.size(); ++i) {
      const std::string kind = lower_case(cell_at(body[0], i));
      if (simplified(header[i]) == "type" && (kind == "directed" || kind == "undirected")) {
        type_column_ = i;
        listing_.may_be_arcs = false;
      }
    }
  }

  // Where both columns count from 1, the second's vertices get a mark, and come after the first's.
  void separate_sides() {
    const bool has_two_kinds = names_two_kinds(columns_);
    const bool may_have_sides =
        has_two_kinds || (!columns_.remark.empty() && !columns_.header.empty());
    if (!has_sides_ && !may_have_sides && !comments_say(source_, "bipartite")) return;
    std::array<std::set<std::pair<std::size_t, std::string>>, 2> sides;  // numbers in their order
    for (const Table::Row& row : columns_.body) {
      for (const std::size_t side : {0, 1}) {
        const std::string_view name = cell_at(row, side == 0 ? columns_.from : columns_.to);
        sides.at(side).emplace(name.size(), name);
      }
    }
    const auto shared =
        std::ranges::find_if(sides[0], [&](auto& name) { return sides[1].contains(name); });
    if (shared == sides[0].end()) return;
    if (!has_sides_) {
      if (!is_integer(shared->second)) return;
      if (has_two_kinds && !source_.format_is_given) {
        text_.refuse_at(
            0,
            "its columns are named for two kinds of thing, and both have a {}; add --graph-format "
            "bipartite-edge-list if those are two vertices, or --graph-format edge-list if they "
            "are one",
            shared->second);
      }
      listing_.remarks.emplace_back(
          "both columns name the same vertices, so if they number two sides "
          "apart, add --graph-format bipartite-edge-list");
      return;
    }
    second_mark_ = "'";
    // KONECT gives the sizes as `% EDGES FIRST SECOND`.
    const std::size_t line = std::max<std::size_t>(line_of_bip(source_), 1) + 1;
    const auto sizes = line <= text_.lines.size() ? words_in(text_.lines[line - 1])
                                                  : std::vector<std::string_view>();
    const bool has_sizes = sizes.size() == 4 && sizes[0] == "%" &&
                           std::all_of(sizes.begin() + 1, sizes.end(), is_integer);
    for (const std::size_t side : {0, 1}) {
      const std::string mark = side == 0 ? "" : second_mark_;
      const Symbol size =
          has_sizes ? declared_sizes(sizes[2 + side], "0", text_, line).vertices : 0;
      for (Symbol number = 1; number <= size; ++number)
        labels_.vertex(std::to_string(number) + mark);
      for (const auto& [length, name] : sides.at(side)) labels_.vertex(name + mark);
    }
    listing_.remarks.emplace_back("the second side's names end in '");
  }

  void add_edge(const Table::Row& row) {
    const std::string_view from = cell_at(row, columns_.from);
    const std::string_view to = cell_at(row, columns_.to);
    if (from.empty() || to.empty()) {
      text_.refuse_at(
          row.line,
          "an edge needs two ends, and this has {}; mend it, or add --graph-format "
          "adjacency-list if it is a vertex alone",
          from.empty() && to.empty() ? "none" : "only " + quote(from.empty() ? to : from));
    }
    if (to == "{" || (to.starts_with('{') && to.find('-') != to.npos && from.ends_with("graph"))) {
      text_.refuse_at(row.line, "this looks like DOT; put // before any lines above it");
    }
    if (is_spreadsheet_error(from) || is_spreadsheet_error(to)) {
      text_.refuse_at(row.line, "an end of this edge is a spreadsheet's error; mend the cell");
    }
    if (!columns_.header.empty() && row.cells.size() > columns_.header.size()) {
      text_.refuse_at(row.line, "it has more cells than the header; put {} in double quotes",
                      "a name or number that holds the separator");
    }
    const bool arc = type_column_ ? lower_case(cell_at(row, *type_column_)) == "directed"
                                  : columns_.to == 2 && is_arrow(row.cells[1]);
    const Symbol tail = labels_.vertex(from);
    listing_.add({tail, labels_.vertex(std::string(to) + second_mark_), row.line, arc});
    rows_.push_back(&row);
  }

  std::vector<Numeral> column(std::size_t place) const {
    std::vector<Numeral> cells;
    for (const Table::Row* row : rows_) cells.push_back({row->line, cell_at(*row, place)});
    return cells;
  }

  void read_named_weights() {
    const std::vector<std::string>& header = columns_.header;
    const auto is_end = [&](std::size_t i) { return i == columns_.from || i == columns_.to; };
    std::vector<std::size_t> places = weight_places(header);
    std::erase_if(places, is_end);
    const bool named = !places.empty();
    for (std::size_t i = 0; i < header.size() && !named; ++i) {
      if (!is_end(i) && !names_a_key(header[i]) &&
          2 * std::ranges::count_if(column(i), is_number, &Numeral::text) > std::ssize(rows_)) {
        places.push_back(i);
      }
    }
    std::vector<std::string> names;
    for (const std::size_t place : places) names.push_back(header[place]);
    if (places.size() > 1) {
      listing_.weights_fault = several_weights_fault(names, text_.place(columns_.header_line));
    } else if (places.size() == 1) {
      listing_.read_weights(column(places[0]), separator_, text_);
      if (simplified(names[0]) != "weight") {
        listing_.remarks.push_back(fmt::format("the weights are {}", quote(names[0])));
      }
    }
  }

  // More cells may be neighbours, or the rest of a name with blanks; neither may be dropped.
  void check_extra_cells(std::size_t third) const {
    std::set<std::string_view> labels;
    for (const Table::Row* row : rows_) {
      const std::string_view extra = cell_at(*row, third);
      const std::size_t width = row->cells.size();
      const std::size_t first_width = rows_.front()->cells.size();
      const bool is_word = !extra.empty() && !is_number(extra);
      if (is_word && labels.empty()) {
        for (const Table::Row* other : rows_) {
          labels.insert({cell_at(*other, 0), cell_at(*other, columns_.to)});
        }
      }
      const auto& first = rows_.front()->cells;
      const bool first_has_word = first_width > third && !is_numeral(first[third]);
      if ((is_word && labels.contains(extra)) ||
          (width != first_width && (is_word || first_has_word) && separator_ == Table::kBlanks) ||
          (width != first_width && std::max(width, first_width) > third + 1)) {
        text_.refuse_at(row->line,
                        "it is not two ends and a weight like the other edges; put a name that "
                        "holds the separator in double quotes, name the columns 'source' and "
                        "'target' in a header, or add --graph-format adjacency-list");
      }
    }
  }

  void read_unnamed_weights() {
    const std::size_t third = columns_.to + 1;
    const auto is_dict = [](const Table::Row* row) { return row->cells.back().starts_with('{'); };
    if (std::ranges::any_of(rows_,
                            [&](auto row) { return row->cells.size() > third && is_dict(row); })) {
      std::vector<Attributes> attributes;
      for (const Table::Row* row : rows_) {
        const std::string_view dict = cell_at(*row, third);
        // A multigraph's key may come between.
        const bool keyed = row->cells.size() == third + 2 && is_integer(dict) && is_dict(row);
        if (!dict.empty() && !keyed && !(dict.starts_with('{') && dict.ends_with('}'))) {
          text_.refuse_at(row->line,
                          "it is not two ends and their {{...}}; put a name with blanks in double "
                          "quotes");
        }
        attributes.push_back(
            dict.empty() ? Attributes() : attributes_of(Literal(keyed ? row->cells.back() : dict)));
      }
      read_weight_attributes(listing_, attributes, text_);
      return;
    }
    check_extra_cells(third);
    listing_.read_weights(column(third), separator_, text_);
    if (!rows_.empty() && rows_.front()->cells.size() > third + 1) {
      listing_.remarks.push_back(fmt::format("dropped the columns after the first {}", third + 1));
    }
  }

  const Source& source_;
  const Text& text_;
  char separator_;
  EdgeColumns columns_;
  bool has_sides_;
  std::string second_mark_;
  std::optional<EdgeSizes> sizes_;
  std::optional<std::size_t> type_column_;
  std::vector<const Table::Row*> rows_;  // of each entry
  Labels labels_;
  Listing listing_{.opposites = Listing::Opposites::one_if_all, .may_be_arcs = true};
};

}  // namespace

Listings read_edge_list(const Source& source) {
  return listings_of(EdgeListReader(source, EdgeListReader::Kind::plain).read());
}

Listings read_counted_edge_list(const Source& source) {
  return listings_of(EdgeListReader(source, EdgeListReader::Kind::counted).read());
}

bool is_declared_bipartite(const Source& source) { return line_of_bip(source) != 0; }

Listings read_bipartite_edge_list(const Source& source) {
  return listings_of(EdgeListReader(source, EdgeListReader::Kind::bipartite).read());
}

}  // namespace rankwise::detail::graph_files
