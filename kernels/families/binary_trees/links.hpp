#pragma once

// A binary tree as links between the nodes 1 to n. A link of 0 is empty, and left[0] is the root.

#include "kernels/base/object.hpp"
#include "kernels/model/storage.hpp"

namespace rankwise::detail::binary_trees {

struct Links {
  explicit Links(std::size_t nodes) : left(nodes + 1), right(nodes + 1) {}
  Symbol nodes() const { return static_cast<Symbol>(left.size()) - 1; }

  Object left;
  Object right;
};

Links preorder_links(ObjectView word);
// In preorder and counted from 0, with -1 for the root.
Object parents_of(const Links& preorder);

// The links may number the nodes in any way.
void write_word(ObjectView left, ObjectView right, Object& word);
Object word_of(const Links& links);

// For each node in symmetric order, the number of right links above it. These are the level
// sequences again, under another bijection.
Object right_depths(ObjectView word);
// Numbers the nodes in symmetric order.
Links links_of_right_depths(ObjectView depths);

// The parents in the word's forest.
Object forest_of(ObjectView word);
Object word_of_levels(ObjectView levels);

// What the successors on links share.
template <class Storage>
struct LinkedTree {
  explicit LinkedTree(const Links& links) : left(links.left), right(links.right) {}
  Symbol nodes() const { return static_cast<Symbol>(left.size()) - 1; }

  ObjectView object() {
    write_word({left.data(), left.size()}, {right.data(), right.size()}, word);
    return word;
  }

  ArrayIn<Storage, Symbol> left;
  ArrayIn<Storage, Symbol> right;
  Object word;
};

}  // namespace rankwise::detail::binary_trees
