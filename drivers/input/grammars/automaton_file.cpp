#include "drivers/input/grammars/automaton_file.hpp"

#include <algorithm>

#include "drivers/input/table.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {

AutomatonFile::AutomatonFile(const Text& text) {
  std::vector<std::string> lines;
  std::vector<std::string> remarks;
  // Between tabs, a letter may be a quote or any other mark.
  if (!text.lines.empty() && text.lines[0].starts_with("state\taccepts")) {
    for (const std::string& line : text.lines)
      lines.push_back(line.substr(0, line.find_last_not_of('\t') + 1));
  } else {
    Table table = Table::of_printout(text);
    remarks = table.report(text);
    for (auto& [line, cells] : table.rows) {
      if (lines.empty() && lower_case(cells[0]) != "state") {
        if (remarks.empty()) remarks.push_back(title_remark(line));
        continue;
      }
      for (std::size_t i = 0; lines.empty() && i < std::min<std::size_t>(cells.size(), 2); ++i)
        cells[i] = lower_case(cells[i]);
      lines.push_back(join(cells, "\t"));
    }
  }
  try {
    automaton = derivations::FiniteAutomaton::from_table(lines);
  } catch (const Error& error) {
    text.refuse_at(0, "{}", error.what());
  }
  summary = text.summary("an automaton",
                         amount(automaton.states.size(), "state", "states") + ", " +
                             amount(automaton.letters.size(), "letter", "letters"),
                         remarks);
}

}  // namespace rankwise::detail
