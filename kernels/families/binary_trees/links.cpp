#include "kernels/families/binary_trees/links.hpp"

#include "kernels/families/dyck/words.hpp"
#include "kernels/structures/trees/tree.hpp"

namespace rankwise::detail::binary_trees {

Links preorder_links(ObjectView word) {
  Links links(word.size() / 2);
  Object open;
  Symbol node = 0;
  Symbol* link = links.left.data();
  for (const Symbol symbol : word) {
    if (symbol == 1) {
      *link = ++node;
      open.push_back(node);
      link = &links.left[node];
    } else {
      link = &links.right[open.back()];
      open.pop_back();
    }
  }
  return links;
}

Object parents_of(const Links& preorder) {
  Object parents(preorder.nodes(), trees::kNoParent);
  for (Symbol node = 1; node <= preorder.nodes(); ++node) {
    for (const Symbol child : {preorder.left[node], preorder.right[node]}) {
      if (child != 0) parents[child - 1] = node - 1;
    }
  }
  return parents;
}

void write_word(ObjectView left, ObjectView right, Object& word) {
  word.resize(2 * (left.size() - 1));
  // Each open node has a `)` to come, so the stack of their right links fits in the word's end.
  auto stack = word.end();
  Symbol node = left[0];
  for (auto out = word.begin(); out != word.end(); ++out) {
    if (node != 0) {
      *--stack = right[node];
      node = left[node];
      *out = 1;
    } else {
      node = *stack++;
      *out = 0;
    }
  }
}

Object word_of(const Links& links) {
  Object word;
  write_word(links.left, links.right, word);
  return word;
}

Object right_depths(ObjectView word) {
  Object depths;
  Object open;
  Symbol depth = 0;
  for (const Symbol symbol : word) {
    if (symbol == 1) {
      open.push_back(depth);
    } else {
      depths.push_back(open.back());
      depth = open.back() + 1;
      open.pop_back();
    }
  }
  return depths;
}

Links links_of_right_depths(ObjectView depths) {
  Links links(depths.size());
  Object spine;  // the root of the nodes so far, its right child, and so on
  for (Symbol node = 1; node <= links.nodes(); ++node) {
    const auto depth = static_cast<std::size_t>(depths[node - 1]);
    if (depth < spine.size()) links.left[node] = spine[depth];
    spine.resize(depth);
    (spine.empty() ? links.left[0] : links.right[spine.back()]) = node;
    spine.push_back(node);
  }
  return links;
}

Object forest_of(ObjectView word) {
  Object levels;
  dyck::to_levels(word, levels);
  return trees::parents_of_levels(levels);
}

Object word_of_levels(ObjectView levels) {
  Object word;
  dyck::from_levels(levels, word);
  return word;
}

}  // namespace rankwise::detail::binary_trees
