// Finds the literals in a file or a pasted session, and the rows that they hold.

#include <algorithm>
#include <cctype>

#include "drivers/input/literal.hpp"
#include "drivers/input/numerals.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

constexpr std::size_t kMostLinesAboveLiteral = 3;

bool is_known_function(const std::string& name) {
  for (const std::string_view functions : {kMatrixFunctions, kListFunctions, kGraphFunctions}) {
    if (is_among(name, functions)) return true;
  }
  return false;
}

// Without a prompt, an import or a comment.
std::string_view code_in_line(std::string_view line) {
  line = trim_cell(line);
  for (const std::string_view prompt :
       {">>> ", ">> ", "> ", "... ", "....: ", "sage: ", "gap> ", "julia> "}) {
    if (line.starts_with(prompt)) line.remove_prefix(prompt.size());
  }
  // `In[1]:=`, `Out[1]=` and `Out[1]:`.
  if (line.starts_with("In[") || line.starts_with("In [") || line.starts_with("Out[")) {
    line.remove_prefix(std::min(line.find_first_not_of("]:= ", line.find(']')), line.size()));
  }
  const bool is_macaulay_type = line.starts_with('o') && is_integer(line.substr(1, 1)) &&
                                (line.ends_with(" : List") || line.ends_with(" : Poset"));
  if (!has_content(line) || is_macaulay_type || line.starts_with("import ") ||
      line.starts_with("library(") || line.starts_with("print(") ||
      (line.starts_with("from ") && line.find(" import ") != line.npos)) {
    return {};
  }
  for (const std::string_view mark : {" # ", " % ", " // "}) {
    const std::string_view before = line.substr(0, line.find(mark));
    if (std::ranges::count(before, '"') % 2 == 0 && std::ranges::count(before, '\'') % 2 == 0)
      line = before;
  }
  return line;
}

Script::Statement statement_of(std::string_view text) {
  while (text.ends_with(';') || text.ends_with(',')) text.remove_suffix(1);
  const Literal whole(text);
  const auto sides = whole.split_at({":=", "=", "<-"});
  const auto is_letter = [](unsigned char c) {
    return std::isalnum(c) != 0 || c == '_' || c == '.';
  };
  if (!sides || !std::ranges::all_of(sides->first.text(), is_letter)) return {"", whole};
  return {simplified(sides->first.text()), sides->second};
}

bool is_literal(const Script::Statement& statement) {
  const Literal value = statement.value;
  if (value.bracket() == '\0') return !statement.name.empty() && is_integer(value.text());
  return value.callee().empty() || value.is_list() || is_known_function(value.callee());
}

void add_row(Table& table, std::size_t line, const std::vector<Literal>& items) {
  Table::Row& row = table.rows.emplace_back(Table::Row{line, {}});
  for (const Literal item : items) row.cells.push_back(item.value());
}

// As Sage's `matrix(2, [1, 2, 3, 4])`, or R's `matrix(c(1, 3, 2, 4), nrow=2)`, by columns.
void fold_row(Table& table, const Call& call, bool is_rs, const Text& text) {
  const Table::Row flat = std::move(table.rows.front());
  std::vector<std::int64_t> sizes;
  for (const Literal operand : call.operands) {
    if (const auto size = natural_in(operand.value())) sizes.push_back(*size);
  }
  const auto size_of = [&](std::string_view names, std::size_t place) {
    const std::optional<Literal> named = call.option(names);
    return named                  ? natural_in(named->value()).value_or(-1)
           : place < sizes.size() ? sizes[place]
                                  : 0;
  };
  const std::int64_t cells = std::ssize(flat.cells);
  std::int64_t height = size_of("nrow nrows", 0);
  std::int64_t width = size_of("ncol ncols", 1);
  if (height == 0) height = width > 0 ? cells / width : is_rs ? cells : 1;
  if (width == 0 && height > 0) width = cells / height;
  if (height <= 0 || cells % height != 0 || cells / height != width) {
    text.refuse_at(flat.line, "the sizes do not fit its {} entries; write a list for each row",
                   cells);
  }
  const bool by_columns = is_rs && !call.is_set("byrow");
  table.rows.assign(height, {flat.line, {}});
  for (std::int64_t i = 0; i < cells; ++i) {
    table.rows[by_columns ? i % height : i / width].cells.push_back(flat.cells[i]);
  }
}

}  // namespace

std::optional<Script> Script::of(const Text& text, bool only_numbers) {
  // Most files are no script, and show it in their first lines.
  std::size_t above = 0;
  for (const std::string& line : text.lines) {
    const std::string_view code = code_in_line(line);
    if (code.find_first_of("([{") != code.npos) break;
    if (!code.empty() && ++above > kMostLinesAboveLiteral) return std::nullopt;
  }
  Script script;
  std::string code;
  for (const std::string& line : text.lines) {
    code += code_in_line(line);
    script.line_ends_.push_back(code.size());
    code += code.ends_with('=') ? ' ' : '\n';
  }
  script.code_ = std::make_shared<const std::string>(std::move(code));

  // Lists with no brackets around them all.
  std::vector<std::string_view> pieces = pieces_of(*script.code_, only_numbers ? ", \t\n;" : ",");
  if ((pieces.size() < 3 && !only_numbers) ||
      !std::ranges::all_of(pieces, [](auto piece) { return Literal(piece).is_list(); })) {
    pieces.clear();
    for (const std::string_view line : pieces_of(*script.code_, "\n")) {
      const bool assigns = find_outside(line, "=") != line.npos;
      std::ranges::copy(pieces_of(line, assigns ? ";" : ""), std::back_inserter(pieces));
    }
  }
  for (const std::string_view piece : pieces) {
    Statement statement = statement_of(piece);
    const std::size_t line = script.line_of(statement.value);
    const std::string callee = statement.value.callee();
    if (is_literal(statement)) {
      script.statements.push_back(std::move(statement));
    } else if (!callee.empty() && (!statement.name.empty() || !script.statements.empty() ||
                                   (pieces.size() == 1 && piece.find('[') != piece.npos))) {
      text.refuse_at(line, "{} is code, which is not run; give its value as a list", quote(piece));
    } else if (script.statements.empty() && script.remarks.size() < kMostLinesAboveLiteral &&
               piece.find_first_of("[{") == piece.npos && !is_numeral(piece.substr(0, 1))) {
      script.remarks.push_back(title_remark(line));
    } else {
      return std::nullopt;
    }
  }
  if (script.statements.empty()) return std::nullopt;
  // Under a title, `{1,2}` is rather one more name.
  const Literal last = script.statements.back().value;
  if (!script.remarks.empty() && !only_numbers && last.bracket() != '[' && last.callee().empty() &&
      script.statements.back().name.empty() &&
      last.inside().find_first_of("([{:>") == std::string_view::npos) {
    return std::nullopt;
  }
  return script;
}

std::size_t Script::line_of(Literal literal) const {
  const std::size_t place = std::to_address(literal.text().begin()) - code_->data();
  const auto end = std::ranges::lower_bound(line_ends_, place);
  return literal.text().empty() || end == line_ends_.end() ? 0 : end - line_ends_.begin() + 1;
}

std::optional<Table> Script::table(const Text& text) const {
  std::vector<Literal> lists;
  for (const auto& [name, value] : statements) lists.push_back(value);
  const Call call(lists.front());
  if (lists.size() == 1) {
    lists.clear();
    for (const std::string& callee : call.callees) {
      if (is_known_function(callee)) continue;
      text.refuse_at(0, "{} is code, which is not run; give its value as a list", quote(callee));
    }
    for (const Literal operand : call.operands) {
      if (operand.is_list()) {
        lists.push_back(operand);
      } else if (!is_integer(operand.value()) &&
                 !is_among(operand.text(), "ZZ QQ RR RDF SR AA int float object")) {
        return std::nullopt;
      }
    }
    if (lists.size() != 1) return std::nullopt;
  }
  Table table;
  table.remarks = remarks;
  if (lists.size() == 1) {
    const Literal only = lists.front();
    lists = only.items();
    if (!std::ranges::all_of(lists, &Literal::is_list)) {
      // MATLAB ends a row with a semicolon or a line.
      const bool has_rows = only.bracket() != '(' && !call.calls("matrix");
      for (const std::string_view row : pieces_of(only.inside(), has_rows ? ";\n" : ";")) {
        const std::string bracketed = fmt::format("[{}]", row);
        add_row(table, line_of(Literal(row)), Literal(bracketed).items());
      }
      if (call.calls("matrix") && table.rows.size() == 1)
        fold_row(table, call, only.callee() == "c", text);
      lists.clear();
    }
  }
  for (const Literal list : lists) {
    const std::vector<Literal> items = list.items();
    if (!list.is_list() || (!items.empty() && items.front().text().starts_with('[')))
      return std::nullopt;
    add_row(table, line_of(list), items);
  }
  std::erase_if(table.rows, [&](const Table::Row& row) {
    if (std::ranges::count(row.cells, "...") > 0) refuse_abridged(text, row.line);
    return row.cells.empty();
  });
  return table;
}

}  // namespace rankwise::detail
