#include <fmt/format.h>

#include "kernels/base/error.hpp"
#include "kernels/families/tableaux/tableaux.hpp"
#include "kernels/model/number_rows.hpp"

namespace rankwise::detail::tableaux {
namespace {

void write_entries(ObjectView tableau, char between_entries, std::string_view between_rows,
                   std::string& text) {
  // One buffer for a whole listing: the entries of a row are linked in ascending order.
  thread_local Object links;
  const auto cells = static_cast<Symbol>(tableau.size());
  links.assign(2 * tableau.size() + 2, 0);
  Symbol* const first_in_row = links.data() + cells;
  for (Symbol entry = cells; entry > 0; --entry) {
    links[entry] = std::exchange(first_in_row[tableau[entry - 1]], entry);
  }
  for (Symbol row = 1; first_in_row[row] != 0; ++row) {
    if (row > 1) text += between_rows;
    for (Symbol entry = first_in_row[row]; entry != 0; entry = links[entry]) {
      const fmt::format_int digits(entry);
      text.append(digits.data(), digits.size());
      if (links[entry] != 0) text += between_entries;
    }
  }
}

void write_rows(ObjectView tableau, std::string& text) { write_entries(tableau, ' ', " / ", text); }

void write_lists(ObjectView tableau, std::string& text) {
  text += tableau.empty() ? "[" : "[[";
  write_entries(tableau, ',', "],[", text);
  text += tableau.empty() ? "]" : "]]";
}

Object read_entries(std::string_view text) {
  const std::vector<Object> rows = read_number_rows(text);
  std::size_t cells = 0;
  for (const Object& row : rows) cells += row.size();
  Object tableau(cells);
  for (Symbol row = 1; row <= std::ssize(rows); ++row) {
    Symbol previous = 0;
    for (const Symbol entry : rows[row - 1]) {
      if (entry < 1 || entry > std::ssize(tableau)) {
        refuse("it holds {}, but its {} entries must be numbered from 1", entry, cells);
      }
      if (std::exchange(tableau[entry - 1], row) != 0) refuse("it holds {} twice", entry);
      if (entry < previous) refuse("{} follows {}, but each row must increase", entry, previous);
      previous = entry;
    }
  }
  return tableau;
}

}  // namespace

std::vector<Form> forms() {
  return {
      spelled_form("word", "The row of each entry, counted from the top (the Yamanouchi word)."),
      {.name = "rows",
       .definition = "The entries of each row, with / between rows.",
       .write = write_rows,
       .read = read_entries},
      {.name = "findstat",
       .definition = "FindStat's notation: a list of rows.",
       .write = write_lists,
       .read = read_entries},
  };
}

}  // namespace rankwise::detail::tableaux
