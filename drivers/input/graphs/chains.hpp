#pragma once

// The lines of a poset that have signs of order, such as `a < b <= c, a < d`.

#include "drivers/input/graphs/formats.hpp"

namespace rankwise::detail::graph_files {

struct Sign {
  std::string_view text;
  bool ascends;
  bool is_strict;
};
const std::vector<Sign>& all_signs();
// Outside double quotes.
bool has_sign(std::string_view text);

struct Chain {
  std::size_t line;
  std::vector<std::string> elements = {};
  std::vector<Sign> signs = {};
  bool has_quotes = false;
};

// The line without its comment, or nothing if it has no sign.
std::string_view relations_in(std::string_view line);
std::vector<Chain> read_chains(std::string_view relations, std::size_t line, const Text& text);

// Refuses a name that may be several elements or a misspelling of another, or remarks on it.
void doubt_names(const std::vector<Chain>& chains, const Source& source,
                 std::vector<std::string>& remarks);

}  // namespace rankwise::detail::graph_files
