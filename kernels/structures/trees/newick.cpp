#include "kernels/structures/trees/newick.hpp"

#include <utility>

#include "kernels/base/error.hpp"
#include "kernels/structures/trees/tree.hpp"

namespace rankwise::detail::trees {
namespace {

// Where the name, branch length and comment that start here end.
std::size_t end_of_name(std::string_view text, std::size_t at) {
  for (; (at = text.find_first_of("(),;'[", at)) != std::string_view::npos; ++at) {
    if (text[at] != '\'' && text[at] != '[') return at;
    at = text.find(text[at] == '[' ? ']' : '\'', at + 1);
    if (at == std::string_view::npos) break;
  }
  refuse("each tree must end with a semicolon");
}

}  // namespace

Newick parse_newick(std::string_view text) {
  text = text.substr(0, text.find_last_not_of(" \t") + 1);
  Object parents;
  std::vector<std::string_view> names;
  Symbol open = kNoParent;
  Symbol node = kNoParent;
  bool just_closed = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (!just_closed) {
      node = static_cast<Symbol>(parents.size());
      parents.push_back(open);
      names.emplace_back();
    }
    at = text.find_first_not_of(" \t", at);
    const std::size_t end = end_of_name(text, at);
    const std::string_view name = text.substr(at, end - at);
    names[node] = name;
    at = end;
    const char mark = text[at];
    if (mark == '(' ? just_closed || !(name.empty() || name.starts_with('['))
                    : (mark == ';') != (open == kNoParent)) {
      refuse("character {} is out of place", at + 1);
    }
    just_closed = mark == ')';
    if (mark == '(') open = node;
    if (just_closed) node = std::exchange(open, parents[open]);
  }
  if (!text.empty() && !text.ends_with(';')) refuse("each tree must end with a semicolon");
  return {std::move(parents), std::move(names)};
}

}  // namespace rankwise::detail::trees
