#include "kernels/base/error.hpp"
#include "kernels/families/binary_trees/binary_trees.hpp"
#include "kernels/families/binary_trees/links.hpp"
#include "kernels/families/dyck/words.hpp"
#include "kernels/structures/trees/tree.hpp"

namespace rankwise::detail::binary_trees {
namespace {

// The extended tree has a leaf for each empty link. In preorder, the word marks its inner nodes.
Object extended_tree(ObjectView word) {
  Object degrees(word.size() + 1);
  std::ranges::transform(word, degrees.begin(), [](Symbol symbol) { return 2 * symbol; });
  return trees::parents_of_degrees(degrees);
}

Object word_of_extended(ObjectView parents) {
  if (parents.empty()) refuse("it needs at least a leaf");
  Object word = trees::degrees_of(parents);
  word.pop_back();
  for (Symbol& entry : word) {
    if (entry != 0 && entry != 2) refuse("each node needs two children or none");
    entry /= 2;
  }
  return word;
}

void write_findstat(ObjectView word, std::string& text) {
  std::vector<bool> in_right;  // for each open bracket
  for (std::size_t at = 0; at <= word.size(); ++at) {
    if (at < word.size() && word[at] == 1) {
      text += '[';
      in_right.push_back(false);
      continue;
    }
    text += '.';
    for (; !in_right.empty() && in_right.back(); in_right.pop_back()) text += ']';
    if (in_right.empty()) return;
    text += ',';
    in_right.back() = true;
  }
}

Object read_findstat(std::string_view text) {
  std::string bare(text);
  std::erase(bare, ' ');
  Object word;
  for (const char mark : bare) {
    if (mark == '[' || mark == ',') word.push_back(mark == '[' ? 1 : 0);
  }
  std::string written;
  write_findstat(word, written);
  if (written != bare) refuse("a tree is . or [left,right]");
  return word;
}

}  // namespace

std::vector<Form> forms() {
  std::vector<Form> all = {
      spelled_form("parentheses", "( left ) right, and nothing for an empty tree.",
                   dyck::kParentheses),
      {.name = "findstat",
       .definition = "FindStat's notation: [left,right], and a dot for an empty tree.",
       .write = write_findstat,
       .read = read_findstat}};
  const auto add = [&](const trees::Shape& shape, std::string_view name) -> Form& {
    return all.emplace_back(trees::forms(shape, {name}).front());
  };

  const trees::Shape forest{
      forest_of, [](ObjectView parents) { return word_of_levels(trees::levels_of(parents)); }};
  add(forest, "links").definition =
      "Each node's left child, a slash, and each node's right child, in preorder; 0 for none.";
  add(forest, "degrees").definition =
      "For each node in preorder, its number of children in the word's forest: the nodes on the "
      "right spine of its left subtree.";
  add(forest, "descendants").definition =
      "For each node in preorder, its descendants in the word's forest: its left subtree's size.";
  add({extended_tree, word_of_extended}, "newick").definition =
      "Newick notation of the extended tree, which has a leaf for each empty subtree.";

  const trees::Shape sideless{[](ObjectView word) { return parents_of(preorder_links(word)); }, {}};
  for (const std::string_view name : {"parents", "edges", "graph6", "sparse6"}) {
    Form& form = add(sideless, name);
    form.definition += " Nodes are in preorder. It does not tell left from right, so is not read.";
    form.read = nullptr;
  }
  return all;
}

}  // namespace rankwise::detail::binary_trees
