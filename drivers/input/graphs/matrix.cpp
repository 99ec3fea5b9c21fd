// Adjacency matrices, with or without labels, and one after another.

#include <algorithm>
#include <array>

#include "drivers/input/graphs/formats.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail::graph_files {
namespace {

using Cells = std::vector<std::string_view>;

constexpr std::size_t kMostTitleRows = 5;

bool means_no_edge(std::string_view cell) {
  constexpr std::array kMarks = {"", "-", ".", "inf", "infinity", "∞", "na", "nan", "false"};
  return cell == "0" || std::ranges::count(kMarks, lower_case(cell)) > 0;
}

bool is_entry(std::string_view cell) {
  return is_integer(cell) || means_no_edge(cell) || lower_case(cell) == "true" || is_number(cell);
}

// Also for 1.000e+00.
bool has_digit(std::string_view cell, char digit) {
  if (digit == '0' ? means_no_edge(cell) : lower_case(cell) == "true") return true;
  return cell.starts_with(digit) &&
         (cell.size() == 1 ||
          ((cell[1] == '.' || cell[1] == ',') && cell.find_first_not_of("0eE+", 2) == cell.npos));
}

// Without the brackets of a list or an array. A row such as 0110 has a cell for each digit.
Cells cells_of(const Table::Row& row) {
  Cells cells;
  for (std::string_view cell : row.cells) {
    const bool bracketed = cell.starts_with('[') || cell.ends_with(']');
    while (cell.starts_with('[')) cell.remove_prefix(1);
    while (cell.ends_with(']')) cell.remove_suffix(1);
    if (!bracketed || !cell.empty()) cells.push_back(trim(cell));
  }
  if (cells.size() != 1 || cells[0].find_first_not_of("01") != std::string_view::npos) return cells;
  Cells digits;
  for (std::size_t i = 0; i < cells[0].size(); ++i) digits.push_back(cells[0].substr(i, 1));
  return digits;
}

struct Square {
  Rows rows;
  Cells labels = {};
  bool labelled_rows = false;
  bool labels_are_certain = false;
  std::vector<Cells> entries = {};

  // False unless `rows` are a square of entries. Labels allow blank entries at a row's end.
  bool fill() {
    for (const Table::Row& row : rows) {
      Cells cells = cells_of(row);
      if (labelled_rows && !cells.empty()) {
        if (labels.size() == entries.size()) {
          if (is_entry(cells.front()) && !std::ranges::none_of(labels, is_entry)) return false;
          labels.push_back(cells.front());
        }
        if (cells.front() != labels[entries.size()]) return false;
        cells.erase(cells.begin());
      }
      if (labels_are_certain && cells.size() < rows.size()) cells.resize(rows.size());
      if (cells.size() != rows.size() || !std::ranges::all_of(cells, is_entry)) return false;
      entries.push_back(std::move(cells));
    }
    return true;
  }

  // Up to three columns are also an edge list, but that of a usual matrix is all loops and repeats.
  Likeness likeness() const {
    if (labels_are_certain) {
      // Names alone under `a b c` are the adjacency list of a star.
      const bool bare = std::ranges::all_of(rows, [](auto& row) { return row.cells.size() == 1; });
      return bare && !std::prev(rows.data())->cells[0].empty() ? Likeness::no : Likeness::yes;
    }
    const std::size_t n = entries.size();
    bool bits = true;
    bool hollow = true;
    bool symmetric = true;
    for (std::size_t i = 0; i < n; ++i) {
      hollow = hollow && has_digit(entries[i][i], '0');
      for (std::size_t j = 0; j < n; ++j) {
        bits = bits && (has_digit(entries[i][j], '0') || has_digit(entries[i][j], '1'));
        symmetric = symmetric && entries[i][j] == entries[j][i];
      }
    }
    if (n > 3) return bits || hollow || symmetric ? Likeness::yes : Likeness::doubtful;
    // Two edges such as `a 0 1` and `b 1 0`, unless pandas has numbered the columns above them.
    if (n < 3 && !labels.empty()) {
      const bool numbered = !labelled_rows && labels.front() == "0";
      return numbered && hollow && symmetric ? Likeness::doubtful : Likeness::no;
    }
    if (hollow && (n == 3 ? bits || symmetric : bits && symmetric)) return Likeness::yes;
    if (n == 3) return bits || hollow ? Likeness::doubtful : Likeness::no;
    return n == 2 && bits && !symmetric && entries[0] != entries[1] ? Likeness::doubtful
                                                                    : Likeness::no;
  }
};

// The ways in which a matrix may start at the first of `rows`, the more telling first.
std::vector<Square> layouts_at(Rows rows) {
  std::vector<Square> layouts;
  const Cells top = cells_of(rows.front());
  const std::size_t width = top.size();
  if (width == 0) return layouts;
  for (const std::size_t corner : {1, 0}) {
    const Cells labels(top.begin() + static_cast<std::ptrdiff_t>(corner), top.end());
    if (labels.size() < 2 || labels.size() >= rows.size()) continue;
    if (corner == 1 && !top.front().empty() && is_entry(top.front())) continue;
    const bool certain = top.front().empty() || std::ranges::none_of(labels, is_entry);
    layouts.push_back({rows.subspan(1, labels.size()), labels, true, certain});
    // R names the columns V1, V2, ... and the rows 1, 2, ..., in an edge list too.
    if (labels.front() == "V1" || labels.front() == "X1") {
      Cells numbers;
      for (const std::string_view label : labels)
        numbers.push_back(label.substr(label.empty() ? 0 : 1));
      layouts.push_back({rows.subspan(1, labels.size()), numbers, true, labels.size() > 3});
    }
  }
  if (width <= rows.size()) layouts.push_back({rows.first(width)});
  const bool counts = std::ranges::all_of(top, [&, i = std::int64_t{0}](auto cell) mutable {
    return natural_in(top.front()) <= 1 && natural_in(cell) == natural_in(top[0]).value_or(0) + i++;
  });
  if (width > 1 && width < rows.size() && (counts || std::ranges::none_of(top, is_entry))) {
    layouts.push_back({rows.subspan(1, width), top});
  }
  if (width > 1 && width - 1 <= rows.size() && !is_entry(top.front())) {
    layouts.push_back({rows.first(width - 1), {}, true});
  }
  return layouts;
}

// A title, or the size.
bool may_precede(const Table::Row& row) {
  return row.cells.size() == 1 ||
         (!row.cells[0].empty() &&
          2 * std::ranges::count_if(cells_of(row), is_entry) <= std::ssize(row.cells)) ||
         (row.cells.size() == 2 && is_integer(row.cells[0]) && row.cells[0] == row.cells[1]);
}

struct Squares {
  std::vector<Square> all = {};
  std::size_t broken_at = 0;  // a line
};

Squares find_squares(Rows rows) {
  Squares found;
  for (std::size_t titles = 0; !rows.empty();) {
    if (titles == 0) found.broken_at = rows.front().line;
    std::vector<Square> layouts = layouts_at(rows);
    const auto fits = std::ranges::find_if(layouts, [&](Square& square) {
      const Table::Row& last = square.rows.back();
      const Table::Row* const next = &last + 1;
      // The next one stands apart.
      return (next == std::to_address(rows.end()) ||
              (square.rows.size() > 1 && (next->line > last.line + 1 || may_precede(*next)))) &&
             square.fill();
    });
    if (fits != layouts.end()) {
      rows = {std::to_address(fits->rows.end()), std::to_address(rows.end())};
      found.all.push_back(std::move(*fits));
      titles = 0;
    } else if (++titles > kMostTitleRows || rows.size() == 1 || !may_precede(rows.front())) {
      return found;
    } else {
      rows = rows.subspan(1);
    }
  }
  found.broken_at = 0;
  return found;
}

// Of rows that are no square of entries. The reader will say what is wrong with a matrix.
Likeness likeness_of_broken(Rows rows) {
  const auto is_bit = [](std::string_view cell) { return cell == "0" || cell == "1"; };
  std::size_t of_bits = 0;
  std::size_t of_entries = 0;
  for (const Table::Row& row : rows) {
    if (row.cells.size() <= 3) continue;
    const Cells cells = cells_of(row);
    if (cells.size() > 3 && std::all_of(cells.begin() + 1, cells.end(), is_bit)) ++of_bits;
    const bool nearly_square = std::abs(std::ssize(cells) - std::ssize(rows)) <= 2;
    // Unlike an edge with its values, a row has a place on the diagonal.
    if (nearly_square && std::ranges::count_if(cells, is_entry) + 1 >= std::ssize(cells) &&
        std::ranges::any_of(cells, [](auto cell) { return has_digit(cell, '0'); })) {
      ++of_entries;
    }
  }
  if (2 * of_bits > rows.size()) return Likeness::yes;
  // Words that end the rows are remarks on edges, or else labels beside a hollow square.
  const auto ends_in_word = [](const Table::Row& row) { return !is_entry(row.cells.back()); };
  const auto is_off_diagonal = [&](const Table::Row& row) {
    const auto place = static_cast<std::size_t>(&row - rows.data());
    return row.cells.size() != rows.size() + 1 || !has_digit(row.cells[place], '0');
  };
  const auto is_as_wide = [&](const Table::Row& row) {
    return row.cells.size() == rows[0].cells.size();
  };
  if (std::ranges::all_of(rows, ends_in_word) && std::ranges::all_of(rows, is_as_wide) &&
      std::ranges::any_of(rows, is_off_diagonal))
    return Likeness::no;
  return 2 * of_entries > rows.size() ? Likeness::doubtful : Likeness::no;
}

Listing listing_of(const Square& square, char separator, const Text& text) {
  const auto n = static_cast<Symbol>(square.rows.size());
  Listing listing{.opposites = Listing::Opposites::one_if_mirrored,
                  .may_be_arcs = true,
                  .sorted = true,
                  .vertices = n};
  std::vector<Numeral> values;
  for (Symbol from = 0; from < n; ++from) {
    for (Symbol to = 0; to < n; ++to) {
      const std::string_view cell = square.entries[from][to];
      if (means_no_edge(cell)) continue;
      listing.add({from, to, square.rows[from].line});
      values.push_back({square.rows[from].line, lower_case(cell) == "true" ? "1" : cell});
    }
  }
  keep_nonzero_entries(listing, values, separator, text);
  if (square.labels.empty()) return listing;
  Labels labels;
  for (Symbol vertex = 0; vertex < n; ++vertex) {
    if (labels.vertex(square.labels[vertex]) != vertex) {
      text.refuse_at(square.rows[vertex].line, "two vertices are named {}; rename one",
                     quote(square.labels[vertex]));
    }
  }
  std::move(labels).apply(listing);
  return listing;
}

}  // namespace

void keep_nonzero_entries(Listing& listing, const std::vector<Numeral>& numerals, char separator,
                          const Text& text) {
  std::vector<mpq_class> values = values_of(numerals, separator, text);
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (values[i] == 0) continue;
    listing.entries[listing.weights.size()] = listing.entries[i];
    listing.weights.push_back(std::move(values[i]));
  }
  listing.entries.resize(listing.weights.size());
  if (std::ranges::count(listing.weights, 1) == std::ssize(listing.weights)) listing.weights = {};
}

Likeness likeness_to_matrix(const Source& source) {
  const Rows rows = source.table().rows;
  const Squares found = find_squares(rows);
  if (found.broken_at != 0 || found.all.empty()) return likeness_of_broken(rows);
  // Under a line that gives its size, a square is a matrix.
  const Square& first = found.all.front();
  if (first.rows.data() == rows.data() + 1 && rows.front().cells.size() == 1 &&
      natural_in(rows.front().cells[0]) == std::ssize(first.rows) &&
      first.likeness() == Likeness::doubtful) {
    return Likeness::yes;
  }
  Likeness least = Likeness::yes;
  for (const Square& square : found.all) least = std::min(least, square.likeness());
  // One row of one cell says little below other rows.
  return first.rows.size() == 1 && rows.size() > 2 ? Likeness::no : least;
}

Listings read_matrix(const Source& source) {
  const Table& table = source.table();
  const Squares found = find_squares(table.rows);
  if (found.broken_at != 0) {
    // Blame the first row that is unlike the one before it.
    auto row = std::ranges::find(table.rows, found.broken_at, &Table::Row::line);
    while (row + 1 != table.rows.end() && may_precede(*row)) ++row;
    const auto odd = std::find_if(row, table.rows.end(), [&](const Table::Row& other) {
      const Cells cells = cells_of(other);
      return cells.size() != cells_of(*row).size() || !std::ranges::all_of(cells, is_entry);
    });
    source.text.refuse_at(odd != row && odd != table.rows.end() ? odd->line : found.broken_at,
                          "an adjacency matrix must be a square of numbers, with any labels in "
                          "the same order on both sides; --graph-format names another format");
  }
  std::vector<Listing> all;
  for (const Square& square : found.all) {
    all.push_back(listing_of(square, table.separator, source.text));
  }
  if (all.size() == 1) {
    const Square& only = found.all.front();
    std::ranges::move(table.report(source.text), std::back_inserter(all.front().remarks));
    // As in Sage's `DiGraph(matrix(...))`.
    if (source.script() != nullptr && Call(source.script()->statements[0].value).calls("digraph")) {
      for (Listing::Entry& entry : all.front().entries) entry.arc = true;
    }
    for (const Table::Row* row = table.rows.data(); row != only.rows.data(); ++row) {
      const bool has_labels = !only.labels.empty() && row + 1 == only.rows.data();
      if (!has_labels) all.front().remark_on_title(row->line);
    }
  }
  return listings_of(std::move(all));
}

}  // namespace rankwise::detail::graph_files
