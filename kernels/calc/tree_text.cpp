// A tree as nested parentheses or in Newick notation.

#include "kernels/calc/tree_text.hpp"

#include <algorithm>

#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"
#include "kernels/calc/public_graph.hpp"
#include "kernels/structures/trees/newick.hpp"
#include "kernels/structures/trees/tree.hpp"

namespace rankwise::detail {
namespace {

Object parents_of_parentheses(std::string_view text) {
  Object levels;
  std::int32_t depth = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '(') levels.push_back(depth++);
    if (text[at] == ')' && --depth < 0) refuse("character {} closes nothing", at + 1);
  }
  if (depth > 0) refuse("it needs {} more ')'", depth);
  return trees::parents_of_levels(levels);
}

// Without its quotes, comments and branch length. The reader has seen that each of them closes.
std::string name_in_label(std::string_view label) {
  std::string name;
  bool quoted = false;
  for (std::size_t at = 0; at < label.size() && (quoted || label[at] != ':'); ++at) {
    if (label[at] == '\'') {
      if (!quoted && at > 0 && label[at - 1] == '\'') name += '\'';
      quoted = !quoted;
    } else if (label[at] == '[' && !quoted) {
      at = label.find(']', at);
    } else {
      name += label[at];
    }
  }
  return std::string(trim(name));
}

rankwise::calc::Graph forest_in_text(std::string text) {
  std::ranges::replace_if(text, [](char c) { return c == '\n' || c == '\r' || c == '\t'; }, ' ');
  rankwise::calc::Graph forest{.directed = true};
  Object parents;
  if (text.find_first_not_of("() ") == std::string::npos) {
    parents = parents_of_parentheses(text);
  } else {
    if (!trim(text).ends_with(';')) text += ';';
    trees::Newick newick = trees::parse_newick(text);
    parents = std::move(newick.parents);
    for (const auto label : newick.labels) forest.names.push_back(name_in_label(label));
  }
  if (std::ranges::all_of(forest.names, &std::string::empty)) forest.names.clear();
  graphs::require_within_limits(parents.size(), 0);
  forest.vertices = static_cast<std::int32_t>(parents.size());
  for (std::int32_t node = 0; node < forest.vertices; ++node) {
    if (parents[node] != trees::kNoParent) forest.edges.push_back({parents[node], node});
    // The mark keeps it apart from names that are numbers.
    if (!forest.names.empty() && forest.names[node].empty()) {
      forest.names[node] = fmt::format("#{}", node + 1);
    }
  }
  return forest;
}

}  // namespace

rankwise::calc::Graph parse_tree(std::string_view text) {
  try {
    return forest_in_text(std::string(text));
  } catch (const Error& error) {
    throw rankwise::Error(fmt::format("cannot read the tree {}: {}", quote(text), error.what()));
  }
}

}  // namespace rankwise::detail
