#include <utility>

#include "kernels/base/decimal.hpp"
#include "kernels/base/error.hpp"
#include "kernels/families/plane_partitions/plane_partitions.hpp"
#include "kernels/model/number_rows.hpp"

namespace rankwise::detail::plane_partitions {
namespace {

void write_rows(ObjectView partition, std::string& text) {
  static constexpr Decimals kWithBreaks('/');
  kWithBreaks.append(partition, text);
}

void write_lists(ObjectView partition, std::string& text) {
  std::string_view opening = "[";
  text += '[';
  each_row(partition, [&](ObjectView row) {
    text += std::exchange(opening, ",[");
    for (const Symbol entry : row) text.append(std::to_string(entry)).push_back(',');
    text.back() = ']';
  });
  text += ']';
}

// Zeros may pad the rows to a rectangle.
Object read_rows(std::string_view text) {
  Object partition;
  bool ended = false;
  for (Object& row : read_number_rows(text)) {
    while (!row.empty() && row.back() == 0) row.pop_back();
    if (std::ranges::count(row, 0) > 0 || (ended && !row.empty())) {
      refuse("a positive entry follows a 0, but rows and columns must not rise");
    }
    ended = row.empty();
    if (!ended && !partition.empty()) partition.push_back(kRowBreak);
    partition.insert(partition.end(), row.begin(), row.end());
  }
  return partition;
}

}  // namespace

std::vector<Form> forms(Symbol n) {
  return {
      {.name = "rows",
       .definition = "The rows, with / between them; x[i] and plugins see a 0 for each /.",
       .write = write_rows,
       .read = read_rows,
       .make_line_writer = row_lines(n)},
      {.name = "findstat",
       .definition = "FindStat's notation: a list of rows.",
       .write = write_lists,
       .read = read_rows},
  };
}

}  // namespace rankwise::detail::plane_partitions
