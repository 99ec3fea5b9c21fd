#pragma once

// What all families of trees share. A tree or a forest is its `parents`: entry v is the parent of
// node v, counting from 0, or -1 for a root. Nodes may be numbered in any way, and siblings stand
// in the order of their numbers. Everything here takes linear time and does not recurse.

#include <cstdint>
#include <functional>
#include <initializer_list>
#include <string_view>
#include <utility>
#include <vector>

#include "kernels/base/object.hpp"
#include "kernels/model/figure.hpp"
#include "kernels/model/form.hpp"

namespace rankwise::detail::trees {

inline constexpr Symbol kNoParent = -1;
using Edge = std::pair<Symbol, Symbol>;

// The nodes that the roots reach, in preorder: all of them, unless the parents form a cycle.
Object preorder(ObjectView parents);

// Sequences in preorder. Roots have level 0.
Object levels_of(ObjectView parents);
Object degrees_of(ObjectView parents);
Object descendants_of(ObjectView parents);

// These number the nodes in preorder, and refuse numbers that describe no forest.
Object parents_of_levels(ObjectView levels);
Object parents_of_degrees(ObjectView degrees);
Object parents_of_descendants(ObjectView descendants);

// Roots the tree at node 0, and refuses edges that are not a tree on these nodes.
Object parents_of_edges(Symbol nodes, const std::vector<Edge>& edges);
// The same tree, with the same numbers, hung from another node.
Object rerooted(ObjectView parents, Symbol root);

// How a family's objects stand for trees.
struct Shape {
  std::function<Object(ObjectView object)> to_parents;
  // Gets a true forest, but of any size, numbering and number of roots. For one that is not of the
  // family, it refuses or returns numbers that the family's definition rejects.
  std::function<Object(ObjectView parents)> from_parents;
  // The nodes' numbers are part of the object, so `newick` reads them and figures show them.
  bool labeled = false;
  bool rooted = true;
};

// Any of `degrees`, `descendants`, `parents`, `links` and `newick`, which suit forests too, and
// `edges`, `graph6` and `sparse6`, whose readers root the tree at vertex 1.
std::vector<Form> forms(const Shape& shape, std::initializer_list<std::string_view> names);
std::function<Figure(ObjectView)> figure(const Shape& shape);

// The text of the graph forms, appended.
void write_graph6(ObjectView parents, std::string& text);
void write_sparse6(ObjectView parents, std::string& text);
Object read_graph6(std::string_view text);
Object read_sparse6(std::string_view text);

// One of the statistics below, for a family whose objects `to_parents` turns into trees.
template <class ToParents>
auto on_objects(std::int64_t (*statistic)(ObjectView parents), ToParents to_parents) {
  return [statistic, to_parents = std::move(to_parents)](ObjectView object) {
    return statistic(to_parents(object));
  };
}

// Statistics of a rooted forest. A lone root is a leaf, and the empty forest scores 0.
std::int64_t height(ObjectView parents);  // in edges
std::int64_t leaves(ObjectView parents);
std::int64_t root_degree(ObjectView parents);
std::int64_t max_children(ObjectView parents);
std::int64_t path_length(ObjectView parents);  // the sum of the levels

// Statistics of one tree that ignore its root.
namespace unrooted {
std::int64_t leaves(ObjectView parents);  // vertices of degree exactly 1
std::int64_t max_degree(ObjectView parents);
std::int64_t diameter(ObjectView parents);  // in edges
// The sum of the distances over all pairs. It fits 64 bits up to 3,800,000 nodes, and fails beyond
// rather than overflow.
std::int64_t wiener(ObjectView parents);
std::int64_t independence(ObjectView parents);  // the size of a largest independent set
}  // namespace unrooted

}  // namespace rankwise::detail::trees
