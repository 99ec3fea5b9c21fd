#include "drivers/input/poset_file.hpp"

#include <algorithm>
#include <unordered_map>

#include "drivers/input/table.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

bool has_unquoted(std::string_view line, std::string_view sign) {
  const std::vector<std::string_view> pieces = split(line, '"');
  for (std::size_t i = 0; i < pieces.size(); i += 2) {
    if (pieces[i].find(sign) != std::string_view::npos) return true;
  }
  return false;
}

bool is_poset_header(const std::vector<std::string>& cells) {
  const std::string both = lower_case(join(cells, " "));
  return cells.size() == 2 &&
         (both == "lower upper" || both == "from to" || both == "source target");
}

// Each is a chain, lowest first. The lines with signs and those without are tables of their own.
std::vector<Table::Row> chains_in(const Text& text) {
  Text with_signs{text.name, std::vector<std::string>(text.lines.size())};
  Text plain = text;
  for (std::size_t i = 0; i < text.lines.size(); ++i) {
    if (is_comment(trim(text.lines[i]))) continue;
    const std::string_view line =
        std::string_view(text.lines[i]).substr(0, text.lines[i].find(" # "));
    for (const std::string_view sign : {">", "≤", "≥"}) {
      if (has_unquoted(line, sign)) {
        text.refuse_at(i + 1, "write a relation as 'a < b', and put a name with {} in quotes",
                       sign);
      }
    }
    if (!has_unquoted(line, "<")) continue;
    if (trim(line).ends_with('<')) text.refuse_at(i + 1, "an element is missing after '<'");
    with_signs.lines[i] = line;
    plain.lines[i].clear();
  }
  std::vector<Table::Row> chains = Table(plain).rows;
  if (!chains.empty() && is_poset_header(chains.front().cells)) chains.erase(chains.begin());
  for (const auto& [line, cells] : chains) {
    if (cells.size() > 2) {
      text.refuse_at(line, "a line holds 'a b', 'a < b' or one element, not {} cells",
                     cells.size());
    }
  }
  for (Table::Row& chain : Table(with_signs, '<').rows) {
    for (std::size_t i = 1; i < chain.cells.size(); ++i) {
      std::string& cell = chain.cells[i];
      if (cell.starts_with('=')) {
        cell = std::string(trim(cell.substr(1)));
        if (cell.size() > 1 && cell.starts_with('"') && cell.ends_with('"')) {
          cell = cell.substr(1, cell.size() - 2);
        }
      } else if (cell == chain.cells[i - 1]) {
        text.refuse_at(chain.line, "{0} < {0} is a cycle; remove it", quote(cell));
      }
    }
    chains.push_back(std::move(chain));
  }
  std::ranges::sort(chains, {}, &Table::Row::line);
  return chains;
}

}  // namespace

calc::Poset read_poset(const Text& text) {
  calc::Poset poset;
  std::unordered_map<std::string, std::size_t> numbers;
  for (const auto& [line, cells] : chains_in(text)) {
    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (cells[i].empty() || cells[i].find('\t') != std::string::npos) {
        text.refuse_at(line, "an element needs a name, with no tab in it");
      }
      if (numbers.emplace(cells[i], numbers.size()).second) poset.names.push_back(cells[i]);
      if (i > 0) poset.relations.emplace_back(numbers[cells[i - 1]], numbers[cells[i]]);
    }
  }
  return poset;
}

}  // namespace rankwise::detail
