#include "drivers/input/graphs/chains.hpp"

#include <algorithm>
#include <cctype>

#include "kernels/base/words.hpp"

namespace rankwise::detail::graph_files {
namespace {

// The first outside double quotes, and its place.
std::pair<std::size_t, const Sign*> find_sign(std::string_view line) {
  bool is_quoted = false;
  for (std::size_t at = 0; at < line.size(); ++at) {
    if (line[at] == '"') is_quoted = !is_quoted;
    if (is_quoted || std::isalnum(static_cast<unsigned char>(line[at])) != 0) continue;
    for (const Sign& sign : all_signs()) {
      if (line[at] == sign.text[0] && line.substr(at).starts_with(sign.text)) return {at, &sign};
    }
  }
  return {line.npos, nullptr};
}

std::vector<std::string_view> cut_at_and(const std::vector<std::string_view>& pieces) {
  std::vector<std::string_view> parts;
  for (std::string_view piece : pieces) {
    if (piece.starts_with("and ")) piece.remove_prefix(4);
    for (std::size_t at = 0; (at = piece.find(" and ")) != piece.npos; piece.remove_prefix(at + 5))
      parts.push_back(piece.substr(0, at));
    parts.push_back(piece);
  }
  return parts;
}

// `1 < 1,2 < 1,2,3` is one chain, but `1<2, 2<3`, `1<2 2<3` and `{1 < 2; 2 < 3}` are two.
std::vector<std::string_view> chains_in(std::string_view line, std::size_t number,
                                        const Text& text) {
  // Several may have a label, as in `P = {a < b, a < c}`.
  if (const std::size_t mark = find_outside(line, ":="); mark < find_sign(line).first) {
    const std::string_view rest = trim(line.substr(mark + 1));
    if (line[mark + 1] == ' ' && rest.find(std::string{line[mark], ' '}) == rest.npos &&
        (Literal(rest).is_list() || std::ranges::count_if(pieces_of(rest, ",;"), has_sign) > 1))
      line = rest;
  }
  if (const Literal whole(line); whole.is_list()) line = whole.inside();
  std::vector<std::string_view> chains = pieces_of(line, ",;");
  if (chains.size() == 1) chains = pieces_of(line, " \t");
  if (line.find(" and ") != line.npos) chains = cut_at_and(pieces_of(line, ",;"));
  // A sentence ends with a full stop.
  if (chains.size() > 1 && chains.back().ends_with('.')) chains.back().remove_suffix(1);
  const auto is_chain = [](std::string_view piece) {
    return has_sign(piece) && std::ranges::none_of(all_signs(), [&](const Sign& sign) {
             return piece.starts_with(sign.text) || piece.ends_with(sign.text);
           });
  };
  const auto complete = std::ranges::count_if(chains, is_chain);
  if (complete == std::ssize(chains)) return chains;
  if (complete > 1 && is_chain(chains[0]) && line.find(", ") != line.npos) {
    text.refuse_at(number,
                   "{} may be an element alone or part of a name; give it a line, or put the "
                   "name in double quotes",
                   quote(*std::ranges::find_if_not(chains, is_chain)));
  }
  return {line};
}

Chain chain_of(std::string_view rest, std::size_t line, const Text& text) {
  Chain chain{line};
  while (true) {
    const auto [at, sign] = find_sign(rest);
    std::string_view name = trim_cell(rest.substr(0, at));
    // A spreadsheet has the sign in a column of its own.
    while (name.starts_with(',') || name.starts_with(';')) name = trim(name.substr(1));
    while (name.ends_with(',') || name.ends_with(';')) name = trim(name.substr(0, name.size() - 1));
    std::vector<Table::Row> cells;
    if (name.starts_with('"')) {
      chain.has_quotes = true;
      cells = at_line(text, line,
                      [&] { return Table(Text{"a name", {std::string(name)}}, '\n').rows; });
      name = cells.empty() ? "" : std::string_view(cells[0].cells[0]);
    }
    if (name.empty())
      text.refuse_at(
          line, "an element is missing beside a sign; put a name that holds one in double quotes");
    chain.elements.emplace_back(name);
    if (sign == nullptr) return chain;
    chain.signs.push_back(*sign);
    rest.remove_prefix(at + sign->text.size());
  }
}

}  // namespace

// A sign comes before any that it starts with. The blank keeps `<-` apart from `-2<-1`.
const std::vector<Sign>& all_signs() {
  static const std::vector<Sign> all = [] {
    std::vector<Sign> signs = {{"<- ", false, true}};
    const auto add = [&](std::string_view texts, bool ascends, bool is_strict) {
      for (const std::string_view text : words_in(texts))
        signs.push_back({text, ascends, is_strict});
    };
    add("<= =< <: ≤ ⩽ ≦ ≼ ⪯ ⊆ ⊑", true, false);
    add(">= ≥ ⩾ ≧ ≽ ⪰ ⊇ ⊒", false, false);
    add("< ⋖ ≺ ⊂ ⊊ ⊏ -> --> => → ⟶ ⇒", true, true);
    add("> ⋗ ≻ ⊃ ⊋ ⊐ ←", false, true);
    return signs;
  }();
  return all;
}

bool has_sign(std::string_view text) { return find_sign(text).second != nullptr; }

std::string_view relations_in(std::string_view line) {
  if (!has_content(line)) return {};
  for (const std::string_view mark : {" # ", " // "}) line = line.substr(0, line.find(mark));
  line = trim_cell(line);
  return has_sign(line) ? line : std::string_view();
}

std::vector<Chain> read_chains(std::string_view relations, std::size_t line, const Text& text) {
  std::vector<Chain> chains;
  for (const std::string_view chain : chains_in(relations, line, text))
    chains.push_back(chain_of(chain, line, text));
  return chains;
}

bool has_order_signs(const Source& source) {
  return std::ranges::any_of(source.text.lines, [](std::string_view line) {
    // `a -> b, c` is a graph's notation.
    const Sign* const sign = find_sign(relations_in(line)).second;
    return sign != nullptr && sign->text != "->";
  });
}

}  // namespace rankwise::detail::graph_files
