#include "drivers/input/weights.hpp"

#include <algorithm>
#include <map>
#include <span>

#include "drivers/input/numerals.hpp"
#include "drivers/input/table.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

using TableRows = std::span<const Table::Row>;
using Places = std::vector<std::size_t>;

Places numeral_places(const Table::Row& row) {
  Places places;
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    if (is_numeral(row.cells[i])) places.push_back(i);
  }
  return places;
}

// Where most rows have their numbers. A tie goes to the later rows, since titles come first.
Places usual_places(TableRows rows) {
  std::map<Places, std::size_t> uses;
  Places usual;
  for (const Table::Row& row : rows) {
    const Places places = numeral_places(row);
    if (!places.empty() && ++uses[places] >= uses[usual]) usual = places;
  }
  return usual;
}

bool names_weights(const std::string& cell) { return lower_case(cell).starts_with("weight"); }

std::vector<Numeral> column_of(TableRows rows, std::size_t place) {
  std::vector<Numeral> column;
  for (const auto& [line, cells] : rows) {
    column.push_back({line, place < cells.size() ? cells[place] : std::string_view()});
  }
  return column;
}

std::vector<Numeral> row_of(const Table::Row& row, std::size_t first) {
  std::vector<Numeral> numerals;
  for (const std::string& cell : std::span(row.cells).subspan(first)) {
    numerals.push_back({row.line, cell});
  }
  return numerals;
}

bool starts_with_digit(std::string_view cell) {
  return is_numeral(cell.substr(cell.starts_with('-') ? 1 : 0, 1));
}

// Whether the column counts the rows, from 0 or 1.
bool is_index(TableRows rows, std::size_t place) {
  const std::vector<Numeral> column = column_of(rows, place);
  std::size_t next = column.front().text == "0" ? 0 : 1;
  return std::ranges::all_of(
      column, [&](const Numeral& cell) { return cell.text == std::to_string(next++); });
}

std::vector<Numeral> find_weights(const Table& table, const Text& text) {
  const TableRows rows = table.rows;
  const Places places = usual_places(rows);
  if (places.empty()) {
    if (!rows.empty()) text.refuse_at(0, "it has no numbers; give a column or a row of integers");
    return {};
  }
  const auto first = std::ranges::find_if(rows, [&](const Table::Row& row) {
    return std::ranges::includes(numeral_places(row), places);
  });
  const TableRows body(first, rows.end());

  // Under a header, every row must have its weight. A title is too short to be one.
  for (auto below = first; below != rows.begin(); --below) {
    const std::vector<std::string>& header = below[-1].cells;
    if (header.size() <= places.back() || (below != first && header.size() == 1)) continue;
    Places named = places;
    std::erase_if(named, [&](std::size_t i) { return !names_weights(header[i]); });
    if (named.size() == 1) return column_of({below, rows.end()}, named.front());
    // So too where they are no numbers, unless the word is part of a title.
    const auto place =
        static_cast<std::size_t>(std::ranges::find_if(header, names_weights) - header.begin());
    if (named.empty() && place < header.size() &&
        (table.separator != Table::kBlanks || starts_with_digit(column_of(body, place)[0].text))) {
      return column_of({below, rows.end()}, place);
    }
  }
  // Without a header, `1,5` and `2 400` may be single numbers.
  const bool has_header = first != rows.begin() && first[-1].cells.size() > places.back();
  if (has_header && body.size() > 1 && places.size() <= 2 && is_index(body, places.front())) {
    if (places.size() == 2) return column_of(body, places.back());
    for (std::size_t i = places.front() + 1; i < first->cells.size(); ++i) {
      if (starts_with_digit(first->cells[i])) return column_of(body, i);
    }
  }
  if (body.size() == 1) return row_of(body.front(), places.front());
  if (places.size() == 1) {
    for (const Table::Row& row : body) {
      if (const auto more = numeral_places(row); more.size() > 1 && more.back() != places.front()) {
        text.refuse_at(row.line, "it has more numbers than the other rows; keep one in each");
      }
    }
    return column_of(body, places.front());
  }
  for (const Table::Row& row : body) {
    if (names_weights(row.cells.front())) return row_of(row, 1);
  }
  text.refuse_at(first->line,
                 "there are several rows of several numbers; keep one row or column, or head it "
                 "'weight'");
}

}  // namespace

std::string read_weights(Text text) {
  // Python, JSON and NumPy put a list in brackets.
  for (std::string& line : text.lines)
    std::erase_if(line, [](char c) { return c == '[' || c == ']'; });
  const Table table(text);
  std::vector<std::string> weights;
  for (const mpz_class& weight : integers_of(find_weights(table, text), table.separator, text)) {
    weights.push_back(weight.get_str());
  }
  return join(weights, ",");
}

}  // namespace rankwise::detail
