// graph6, sparse6 and digraph6: a graph on each line, whose first character tells which.

#include <algorithm>

#include "drivers/input/graphs/formats.hpp"
#include "kernels/base/words.hpp"
#include "kernels/structures/graphs/six_bits.hpp"

namespace rankwise::detail::graph_files {
namespace {

using graphs::SixBitReader;

// Empty for a header alone, and for the `>A` and `>Z` lines in which nauty's programs report.
std::string_view code_in(std::string_view line) {
  line = trim_cell(line);
  if (is_comment(line)) return {};
  if (line.size() > 1 && line.front() == '"' && line.back() == '"') {
    line = line.substr(1, line.size() - 2);
  }
  for (const std::string_view header : {">>graph6<<", ">>sparse6<<", ">>digraph6<<"}) {
    if (line.starts_with(header)) return line.substr(header.size());
  }
  return line.starts_with(">A ") || line.starts_with(">Z ") ? "" : line;
}

std::string_view kind_of(std::string_view code) {
  return code.starts_with(':')                            ? "sparse6"
         : code.starts_with('&') || code.starts_with('+') ? "digraph6"
                                                          : "graph6";
}

std::string_view without_mark(std::string_view code) {
  return code.substr(kind_of(code) == "graph6" ? 0 : 1);
}

Listing decode(std::string_view code) {
  if (code.starts_with(';')) refuse("it is incremental sparse6; expand it with nauty's copyg -s");
  if (code.starts_with('+')) {
    refuse(
        "it is the old digraph6 of GAP's Digraphs, which differs in more than its mark; read it "
        "there and write it again");
  }
  SixBitReader in(without_mark(code));
  const std::int64_t size = in.get_size();
  graphs::require_within_limits(size, 0);
  const auto n = static_cast<Symbol>(size);
  Listing listing{.directed = code.starts_with('&'), .sorted = true, .vertices = n};
  listing.entries.reserve(std::min<std::int64_t>(in.left(), UINT8_MAX));
  const auto add = [&](Symbol from, Symbol to) { listing.add({from, to, 0, listing.directed}); };
  if (code.starts_with(':')) {
    in.get_sparse6_edges(n, add);
    return listing;
  }
  const std::int64_t spare = in.left() - (listing.directed ? size * size : size * (size - 1) / 2);
  if (spare < 0 || spare >= graphs::kBitsPerCharacter) {
    refuse("it is too {} for its {} vertices", spare < 0 ? "short" : "long", n);
  }
  if (listing.directed) {
    for (std::int64_t bit = 0; bit < size * size; ++bit) {
      if (in.get(1) == 1) add(static_cast<Symbol>(bit / n), static_cast<Symbol>(bit % n));
    }
  } else {
    in.get_graph6_edges(n, add);
  }
  return listing;
}

bool is_code(std::string_view code) {
  if (!std::ranges::all_of(code.starts_with(';') ? code.substr(1) : without_mark(code),
                           graphs::is_six_bits))
    return false;
  // `a|b` is an edge, unless its length is just right.
  if (code.find('|') == code.npos) return true;
  try {
    decode(code);
  } catch (const Error&) {
    return false;
  }
  return true;
}

bool is_title(std::string_view code) {
  const std::vector<std::string_view> words = words_in(code);
  return words.size() > 2 || lower_case(code) == "graph6" ||
         (words.size() == 2 && words[0].size() > 3 && std::ranges::all_of(words[0], [](char c) {
            return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
          }));
}

}  // namespace

bool looks_like_nauty(const Source& source) {
  int balance = 0;
  bool begun = false;
  for (const std::string_view line : source.first_lines()) {
    if (line.starts_with(">>")) return true;
    const std::string_view code = code_in(line);
    if (code.empty() || (!begun && is_title(code))) continue;
    // An adjacency list of `a b c`, `b`, `c` has nothing but single letters below its title.
    if (code.size() > 1 || code == "?" || code == "@") begun = true;
    balance += begun && is_code(code) ? 1 : -1;
  }
  return balance > 0 || (balance == 0 && begun && is_code(code_in(source.first_lines().front())));
}

std::string_view nauty_code_in(std::string_view line, bool may_be_title) {
  const std::string_view code = code_in(line);
  return !code.empty() && may_be_title && is_title(code) ? "" : code;
}

Listing read_nauty_code(std::string_view code, const Text& text, std::size_t line) {
  try {
    return decode(code);
  } catch (const Error& error) {
    text.refuse_at(line, "{} cannot be read as {}: {}; --graph-format names another format",
                   quote(code), kind_of(code), error.what());
  }
}

Listings read_nauty(const Source& source) {
  const Text& text = source.text;
  std::vector<std::size_t> lines;
  for (std::size_t line = 1; line <= text.lines.size(); ++line) {
    if (!nauty_code_in(text.lines[line - 1], lines.empty()).empty()) lines.push_back(line);
  }
  const std::size_t size = lines.size();
  const std::string_view kind = size == 0 ? "" : kind_of(code_in(text.lines[lines.front() - 1]));
  const auto take = [&text, lines = std::move(lines)](std::size_t index) {
    return read_nauty_code(code_in(text.lines[lines[index] - 1]), text, lines[index]);
  };
  return {size, take, kind};
}

}  // namespace rankwise::detail::graph_files
