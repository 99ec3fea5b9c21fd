#include "drivers/input/b_file.hpp"

#include <algorithm>

#include "drivers/input/numerals.hpp"
#include "drivers/input/table.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {

std::map<BigInt, BigInt> read_b_file(const Text& text) {
  const Table table(text);
  std::vector<Numeral> numerals;
  for (const auto& [line, cells] : table.rows) {
    const bool is_header =
        line == table.rows.front().line && std::ranges::none_of(cells, is_numeral);
    if (is_header) continue;
    const auto end = std::ranges::find_if(cells, is_comment);
    if (end - cells.begin() != 2 || !std::all_of(cells.begin(), end, is_numeral)) {
      text.refuse_at(line, "a line of a b-file is an index and a term, such as '4 14', not {}",
                     quote(text.lines.at(line - 1)));
    }
    numerals.insert(numerals.end(), {{line, cells[0]}, {line, cells[1]}});
  }
  if (numerals.empty()) text.refuse_at(0, "it has no terms; a b-file has lines such as '4 14'");
  const std::vector<BigInt> values = integers_of(numerals, table.separator, text);
  std::map<BigInt, BigInt> terms;
  for (std::size_t i = 0; i < values.size(); i += 2) {
    if (terms.try_emplace(values[i], values[i + 1]).first->second != values[i + 1]) {
      text.refuse_at(numerals[i].line, "index {} has another term already; keep one of them",
                     values[i].get_str());
    }
  }
  return terms;
}

std::string b_file_summary(const Text& text, const std::map<BigInt, BigInt>& terms) {
  return text.summary("a b-file",
                      fmt::format("{}, from index {} to {}", amount(terms.size(), "term", "terms"),
                                  terms.begin()->first.get_str(), terms.rbegin()->first.get_str()));
}

}  // namespace rankwise::detail
