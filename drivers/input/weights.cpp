#include "drivers/input/weights.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <span>

#include <functional>
#include "drivers/input/literal.hpp"
#include "drivers/input/numerals.hpp"
#include "drivers/input/printout.hpp"
#include "drivers/input/table.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

using TableRows = std::span<const Table::Row>;
using Places = std::vector<std::size_t>;

constexpr std::ptrdiff_t kMostRowsAboveWeights = 100;

Places numeral_places(const Table::Row& row) {
  Places places;
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    if (is_number(row.cells[i])) places.push_back(i);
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
  for (const Table::Row& row : rows) column.push_back({row.line, cell_at(row, place)});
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

// The number of items and the capacity stand above a row for each item, or the capacity below.
void refuse_knapsack(TableRows rows, const Text& text) {
  const auto items = std::ranges::count_if(
      rows.subspan(1), [](const Table::Row& row) { return numeral_places(row).size() > 1; });
  const auto counts_items = [&](const std::string& cell) { return natural_in(cell) == items; };
  if (items < 2 || rows[0].cells.size() > 2 || std::ranges::none_of(rows[0].cells, counts_items))
    return;
  text.refuse_at(rows[0].line,
                 "this looks like a knapsack instance of {} items, whose columns come in no fixed "
                 "order; replace the count and the capacity by a header such as 'value weight'",
                 items);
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
  for (auto below = first; below != rows.begin() && first - below < kMostRowsAboveWeights;
       --below) {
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
  const std::string_view heading = has_header ? cell_at(first[-1], places.front()) : "";
  const bool is_key = is_among(simplified(heading), "id itemid index key");
  if (has_header && body.size() > 1 && places.size() <= 2 &&
      (is_key || counts_rows(body, places.front()))) {
    if (places.size() == 2) return column_of(body, places.back());
    for (std::size_t i = places.front() + 1; i < first->cells.size(); ++i) {
      if (starts_with_digit(first->cells[i])) return column_of(body, i);
    }
  }
  if (is_key && places.size() == 1 && first[-1].cells.size() > 1) {
    text.refuse_at(first->line, "only {} has plain numbers; name a column of integers 'weight'",
                   quote(heading));
  }
  if (const auto top =
          std::ranges::find_if(rows, [](auto& row) { return is_numeral(row.cells[0]); });
      top != rows.end() && !has_header) {
    refuse_knapsack({top, rows.end()}, text);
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
  std::optional<Table::Row> header = table.header_in_comment(text);
  // `#` may itself head the numbers of the rows.
  for (const Table::Row& comment : table.comments) {
    if (!header && comment.line + 1 == first->line && comment.cells.size() == first->cells.size() &&
        counts_rows(body, 0))
      header = comment;
  }
  if (header && std::ranges::count_if(header->cells, names_weights) == 1) {
    return column_of(body,
                     std::ranges::find_if(header->cells, names_weights) - header->cells.begin());
  }
  text.refuse_at(first->line,
                 "there are several rows of several numbers; keep one row or column, or put a "
                 "header above them that names each column, and one of them 'weight'");
}

// A list, however it is folded, and the values of a dictionary become a column under a header.
std::optional<Table> literal_weights(const Text& text) {
  std::optional<Script> script = Script::of(text, true);
  if (!script) return std::nullopt;
  const auto is_weights = [](const Script::Statement& one) { return names_weights(one.name); };
  if (std::ranges::count_if(script->statements, is_weights) == 1)
    std::erase_if(script->statements, std::not_fn(is_weights));
  const auto as_rows = [&] {
    std::optional<Table> table = script->table(text);
    if (!table) text.refuse_at(0, "it is not one list of numbers, such as [3, 1, 4]");
    return table;
  };
  const Call call(script->statements[0].value);
  if (script->statements.size() > 1 || call.operands.size() != 1 || call.operands[0].bracket() == 0)
    return as_rows();
  const Literal list = call.operands[0];
  const std::vector<Literal> items = list.items();
  // `[1,5; 2,5]` has rows, and a matrix may be one row or column.
  if (std::ranges::any_of(items, &Literal::is_list) || list.inside().find(';') != std::string::npos)
    return as_rows();
  Table table;
  table.separator = ',';
  table.remarks = script->remarks;
  table.rows.push_back({items.empty() ? 0 : script->line_of(items[0]), {"weight"}});
  std::optional<std::int64_t> last_key;
  for (const Literal item : items) {
    const auto pair = item.split_at({":", "="});
    const std::size_t line = script->line_of(item);
    const std::optional<std::int64_t> key = pair ? natural_in(pair->first.value()) : std::nullopt;
    if (key && last_key && *key - 1 != *last_key)
      text.refuse_at(line, "the keys do not count up, so the order is in doubt; give a list");
    last_key = key;
    if (item.text() == "...") refuse_abridged(text, line);
    table.rows.push_back({line, {(pair ? pair->second : item).value()}});
  }
  if (items.empty()) table.rows.clear();
  return table;
}

// pandas prints a Series as labels and values, above a line that ends `dtype: int64`.
void drop_series_labels(Text& text) {
  const auto last = std::find_if(text.lines.rbegin(), text.lines.rend(), has_content);
  if (last == text.lines.rend() || last->find("dtype: ") == last->npos ||
      last->find_first_of("([") != last->npos) {
    return;
  }
  if (last->find("Length: ") != last->npos) refuse_abridged(text, text.lines.rend() - last);
  last->clear();
  for (std::string& line : text.lines) line.erase(0, line.rfind(' ') + 1);
}

// In `weights: 5, 7, 9` the label and the first number would be one cell.
void separate_label(std::string& line) {
  const std::size_t mark = line.find_first_of(":=,;");
  const std::size_t end = line.find_first_of(",;");
  if (mark >= end || end == line.npos || !has_content(line)) return;
  const std::vector<std::string_view> items =
      pieces_of(std::string_view(line).substr(mark + 1), ",;");
  // `Box: 2,14` is rather a name and its weight.
  if ((items.size() > 2 || line[end + 1] == ' ') && std::ranges::all_of(items, is_integer))
    line[mark] = line[end];
}

}  // namespace

WeightList::WeightList(Text text) {
  std::optional<Table> table = literal_weights(text);
  if (!table) {
    drop_series_labels(text);
    if (std::optional<Text> plain = unframed(text)) text = std::move(*plain);
    // What is left of a list that has a label before it, or a unit after it.
    for (std::string& line : text.lines)
      std::erase_if(line, [](char c) { return c == '[' || c == ']'; });
    std::ranges::for_each(text.lines, separate_label);
    table.emplace(text);
  }
  std::vector<std::string> remarks = table->report(text);
  const std::vector<Numeral> numerals = find_weights(*table, text);
  std::vector<mpz_class> values = integers_of(numerals, table->separator, text);
  if (values.size() > 2 && numerals.front().line != numerals.back().line &&
      std::ranges::any_of(table->rows.back().cells, names_total) &&
      std::accumulate(values.begin(), values.end() - 1, mpz_class()) == values.back()) {
    values.pop_back();
    remarks.push_back(fmt::format("skipped line {} as the total", numerals.back().line));
  }
  std::vector<std::string> all;
  for (const mpz_class& weight : values) all.push_back(weight.get_str());
  weights = join(all, ",");
  const auto above = numerals.empty() ? 0 : std::ranges::count_if(table->rows, [&](auto& row) {
    return row.line < numerals[0].line;
  });
  if (above > 0)
    remarks.push_back(
        fmt::format("skipped {} above line {}", amount(above, "row", "rows"), numerals[0].line));
  std::string contents = amount(all.size(), "integer", "integers");
  if (all.size() > 1)
    contents += fmt::format(", the first {} and the last {}", all.front(), all.back());
  summary = text.summary("weights", contents, remarks);
}

}  // namespace rankwise::detail
