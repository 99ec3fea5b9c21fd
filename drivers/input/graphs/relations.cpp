// A poset's own format: `a < b <= c`, several such between commas, `a b`, or an element alone.

#include <algorithm>
#include <set>

#include "drivers/input/graphs/chains.hpp"
#include "drivers/input/graphs/edge_columns.hpp"
#include "drivers/input/graphs/edge_doubts.hpp"
#include "drivers/input/graphs/edge_sizes.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail::graph_files {
namespace {

bool has_no_letter(const std::string& cell) {
  return is_number(cell) || simplified(cell).find_first_not_of("0123456789") == cell.npos;
}

// Under a header, a sign is in some remark.
bool is_headed_table(const Source& source) {
  const Table& table = source.table();
  return table.separator != Table::kBlanks && named_columns(source, table) &&
         std::ranges::none_of(
             table.rows, [](auto& row) { return row.cells.size() == 1 && has_sign(row.cells[0]); });
}

class RelationReader {
 public:
  explicit RelationReader(const Source& source) : source_(source), text_(source.text) {
    Text plain{text_.name, {}};
    const bool has_signs =
        (has_order_signs(source) || !source.spells_edges()) && !is_headed_table(source);
    for (std::size_t line = 1; has_signs && line <= text_.lines.size(); ++line) {
      const std::string_view relations = relations_in(text_.lines[line - 1]);
      plain.lines.push_back(relations.empty() ? text_.lines[line - 1] : "");
      if (relations.empty()) continue;
      std::ranges::move(read_chains(relations, line, text_), std::back_inserter(chains_));
    }
    table_ = chains_.empty() ? source.table() : Table(plain);
    listing_.remarks = table_.report(text_);
  }

  Listing read() && {
    take_rows();
    std::ranges::stable_sort(chains_, {}, &Chain::line);
    if (chains_.empty() && !table_.rows.empty())
      text_.refuse_at(0, "it has no elements below its title");
    Labels labels;
    for (const Chain& chain : chains_) {
      Symbol before = labels.vertex(chain.elements[0]);
      for (std::size_t i = 0; i < chain.signs.size(); ++i) {
        const Symbol next = labels.vertex(chain.elements[i + 1]);
        const Sign& sign = chain.signs[i];
        if (next == before && sign.is_strict)
          text_.refuse_at(chain.line, "{0} < {0} is a cycle; remove it", quote(chain.elements[i]));
        listing_.add(
            {sign.ascends ? before : next, sign.ascends ? next : before, chain.line, true});
        before = next;
      }
    }
    if (sizes_) add_declared_vertices(*sizes_, body_, labels, text_);
    doubt_names(chains_, source_, listing_.remarks);
    std::move(labels).apply(listing_, source_.use == GraphUse::poset_as_written);
    return std::move(listing_);
  }

 private:
  using Uses = std::map<std::string_view, std::size_t>;

  // How often each name comes, so that a title shows by meeting nothing.
  Uses count_uses() const {
    Uses uses;
    for (const Chain& chain : chains_) {
      for (const std::string& name : chain.elements) ++uses[name];
    }
    for (const Table::Row& row : table_.rows) {
      for (const std::string& name : row.cells) ++uses[name];
    }
    return uses;
  }

  bool is_title(Rows rows, const Uses& uses) {
    const Table::Row& top = rows.front();
    const Rows below = rows.subspan(1);
    const auto is_new = [&](const std::string& cell) { return uses.at(cell) == 1; };
    if ((below.empty() && chains_.empty()) || (!chains_.empty() && chains_[0].line < top.line) ||
        std::ranges::all_of(top.cells, has_no_letter)) {
      return false;
    }
    const bool is_above_numbers = below.size() > 1 && std::ranges::all_of(below, [](auto& row) {
                                    return std::ranges::all_of(row.cells, is_integer);
                                  });
    if (top.cells.size() > 2) {
      return is_above_numbers ||
             (table_.separator == Table::kBlanks &&
              2 * std::ranges::count_if(top.cells, is_new) > std::ssize(top.cells) &&
              (below.empty() || below.back().cells.size() <= 2));
    }
    if (!std::ranges::all_of(top.cells, is_new)) return false;
    const std::string& first = top.cells[0];
    const bool is_record =
        top.cells.size() == 2 && table_.separator != Table::kBlanks && source_.script() == nullptr;
    const bool is_prose = top.cells.size() == 1 && first.find(' ') != first.npos &&
                          !below.empty() && std::ranges::none_of(below, [](auto& row) {
                            return row.cells[0].find(' ') != std::string::npos;
                          });
    const bool names_subject = std::ranges::any_of(words_in(join(top.cells, " ")), [](auto word) {
      return is_among(simplified(word), "poset order lattice relations covers diagram");
    });
    // Headers are words, often with a capital, above names that may be neither.
    const auto is_unlike = [&](auto has_style) {
      return has_style(first) && below.size() > 1 && std::ranges::none_of(below, [&](auto& row) {
               return std::ranges::any_of(row.cells, has_style);
             });
    };
    const bool stands_out = top.cells.back().size() > 3 &&
                            (is_unlike([](const std::string& cell) {
                               return !cell.empty() && cell[0] >= 'A' && cell[0] <= 'Z';
                             }) ||
                             (top.cells.size() == 2 &&
                              is_unlike([](const std::string& cell) { return cell.size() > 2; })));
    if (is_prose || names_subject || stands_out || top.cells.back().ends_with(':') ||
        (first.size() > 2 && (is_above_numbers || (below.empty() && top.cells.size() == 2))) ||
        (is_record && is_above_numbers && std::ranges::none_of(top.cells, has_no_letter))) {
      return true;
    }
    // A spreadsheet's first row is suspect if it is words or the usual variables, and the only
    // relation that meets no other.
    const auto is_apart = [&](const Table::Row& row) {
      return row.cells.size() == 2 && std::ranges::all_of(row.cells, is_new);
    };
    if (is_record && !source_.format_is_given &&
        ((first.size() > 2 && top.cells[1].size() > 2) ||
         is_among(lower_case(join(top.cells, ",")), "u,v i,j x,y")) &&
        std::ranges::any_of(below, [](auto& row) { return row.cells.size() == 2; }) &&
        std::ranges::none_of(below, is_apart)) {
      text_.refuse_at(top.line,
                      "this may be a header or a relation; name the columns 'lower' and 'upper', "
                      "or add --graph-format relations if it is a relation");
    }
    if (first.size() > 2 || (top.cells.size() == 2 && below.size() > 1))
      remark_on_first(top.line, top.cells.size());
    return false;
  }

  void remark_on_first(std::size_t line, std::size_t elements) {
    listing_.remarks.push_back(
        fmt::format("line {} is taken as {}, so if it is a title or header, put # before it", line,
                    elements == 1 ? "an element" : "a relation"));
  }

  // `lower < upper` is a header, but `low < high` may as well be a relation that meets no other.
  void take_header_with_sign(const Uses& uses) {
    const auto is_apart = [&](const Chain& chain) {
      return chain.elements.size() == 2 && uses.at(chain.elements[0]) == 1 &&
             uses.at(chain.elements[1]) == 1;
    };
    if (chains_.size() < 2) return;
    const Chain& top = chains_[0];
    if (top.has_quotes || !is_apart(top) || chains_[1].line == top.line ||
        std::ranges::any_of(top.elements, has_no_letter) ||
        (!body_.empty() && body_[0].line < top.line))
      return;
    if (!name_both_ends(top.elements)) {
      if (chains_.size() > 2 && std::ranges::count_if(chains_, is_apart) == 1)
        remark_on_first(top.line, 2);
      return;
    }
    if (!is_among(simplified(top.elements[top.signs[0].ascends ? 0 : 1]),
                  "lower smaller lesser predecessor from")) {
      if (source_.format_is_given) return remark_on_first(top.line, 2);
      text_.refuse_at(top.line,
                      "this may be a header or a relation; put # before a header, or add "
                      "--graph-format relations if it is a relation");
    }
    listing_.remark_on_title(top.line);
    chains_.erase(chains_.begin());
  }

  void check_footer() {
    if (body_.empty() || source_.script() != nullptr) return;
    const Table::Row& last = body_.back();
    const bool is_last = chains_.empty() ? body_.size() > 1 : chains_.back().line < last.line;
    if (!is_last || !may_be_footer(last) || count_uses().at(last.cells[0]) > 1) return;
    if (!source_.format_is_given) {
      text_.refuse_at(last.line,
                      "this may only end the list; delete it, or add --graph-format relations if "
                      "{} is an element",
                      quote(last.cells[0]));
    }
    listing_.remarks.push_back(quote(last.cells[0]) + " is an element");
  }

  // Each of N, `N M` and a relation is possible. Only for a count do the extra elements matter.
  void take_sizes() {
    if (body_.size() < 2 || source_.format_is_given || !may_be_edge_sizes(body_)) return;
    if (source_.use == GraphUse::poset) {
      sizes_ = take_edge_sizes(body_, false, source_);
      if (sizes_) listing_.remarks.push_back(fmt::format("line {} gives the size", sizes_->line));
      return;
    }
    listing_.remarks.push_back(
        fmt::format("line {} is taken as elements, so if it gives the size, add --graph-format "
                    "counted-edge-list",
                    body_[0].line));
  }

  void take_rows() {
    EdgeColumns columns{.body = table_.rows};
    if (auto named = named_columns(source_, table_)) columns = std::move(*named);
    for (const Table::Row& row : columns.titles) listing_.remark_on_title(row.line);
    body_ = columns.body;
    if (columns.header.empty()) {
      const auto uses = count_uses();
      for (int titles = 0; titles < kMostTitles && !body_.empty() && is_title(body_, uses);
           ++titles) {
        listing_.remark_on_title(body_.front().line);
        body_ = body_.subspan(1);
      }
      chains_.empty() ? take_sizes() : take_header_with_sign(uses);
    } else {
      listing_.remarks.push_back(fmt::format("by line {}, {} is below {}", columns.header_line,
                                             quote(columns.header[columns.from]),
                                             quote(columns.header[columns.to])));
    }
    check_footer();
    const bool is_spelled = chains_.empty() && source_.spells_edges();
    for (const Table::Row& row : body_) {
      if (row.cells == columns.header) continue;
      const bool has_attributes =
          row.cells.size() == 3 && (row.cells[2] == "{}" || row.cells[2].starts_with("{'"));
      if (!is_spelled && !has_attributes &&
          row.cells.size() > std::max<std::size_t>(columns.header.size(), 2)) {
        text_.refuse_at(row.line,
                        "a line holds 'a b', 'a < b < c' or one element, not {} cells; name the "
                        "columns 'lower' and 'upper' in a header, or add --graph-format "
                        "adjacency-list if the first is below the others",
                        row.cells.size());
      }
      if (is_spelled) columns.to = row.cells.size() > 2 ? 2 : 1;
      add_row(row, columns);
    }
  }

  // In a table of tasks, one cell has all that must come first: `B, C`, or `-` for none.
  std::vector<std::string_view> elements_in(const Table::Row& row, std::size_t place,
                                            const EdgeColumns& columns) {
    const std::string_view cell = cell_at(row, place);
    if (is_spreadsheet_error(cell))
      text_.refuse_at(row.line, "an element is a spreadsheet's error; mend the cell");
    if (cell.empty()) return {};
    if (columns.header.empty() || !names_prerequisites(columns.header[place])) return {cell};
    if (tasks_.empty()) {
      for (const Table::Row& other : body_)
        tasks_.insert(cell_at(other, columns.from + columns.to - place));
    }
    if (tasks_.contains(cell)) return {cell};
    if (is_among(lower_case(cell), "- -- – — none n/a")) return {};
    for (const std::string_view marks : {",;", ",; "}) {
      std::vector<std::string_view> pieces = pieces_of(cell, marks);
      if (std::ranges::all_of(pieces, [&](auto name) { return tasks_.contains(name); }))
        return pieces;
    }
    if (pieces_of(cell, ",;").size() > 1) {
      text_.refuse_at(row.line,
                      "{} may be one element or several; give each element a row of its own",
                      quote(cell));
    }
    return {cell};
  }

  void add_row(const Table::Row& row, const EdgeColumns& columns) {
    const std::vector<std::string_view> lower = elements_in(row, columns.from, columns);
    const std::vector<std::string_view> upper = elements_in(row, columns.to, columns);
    if ((lower.empty() && upper.empty()) || (columns.header.empty() && lower.empty()))
      text_.refuse_at(row.line, "an element needs a name");
    // A sign between the two cells has the last word.
    Sign sign{"", true, false};
    const auto [left, right] = std::minmax(columns.from, columns.to);
    const auto between = std::ranges::find(all_signs(), cell_at(row, left + 1), &Sign::text);
    if (right == left + 2 && between != all_signs().end())
      sign.ascends = between->ascends == (left == columns.from);
    const auto add = [&](std::vector<std::string> elements) {
      std::vector<Sign> signs(elements.size() - 1, sign);
      chains_.push_back({row.line, std::move(elements), std::move(signs), true});
    };
    if (lower.empty() || upper.empty()) {
      for (const std::string_view name : lower.empty() ? upper : lower) add({std::string(name)});
    }
    for (const std::string_view below : lower) {
      for (const std::string_view above : upper) add({std::string(below), std::string(above)});
    }
  }

  static constexpr int kMostTitles = 5;

  const Source& source_;
  const Text& text_;
  std::vector<Chain> chains_;
  Table table_;  // of the lines without signs
  Rows body_;
  std::set<std::string_view> tasks_;
  std::optional<EdgeSizes> sizes_;
  Listing listing_{.directed = true};
};

}  // namespace

Listings read_relations(const Source& source) { return listings_of(RelationReader(source).read()); }

}  // namespace rankwise::detail::graph_files
