// Forests whose degrees are given, and the case in which all inner nodes have one degree.

#include "kernels/base/error.hpp"
#include "kernels/families/lattice_paths/content.hpp"
#include "kernels/families/plane_trees/degree_successors.hpp"
#include "kernels/families/plane_trees/plane_trees.hpp"
#include "kernels/methods/state_graph/graph_order.hpp"
#include "kernels/model/family.hpp"
#include "kernels/structures/trees/degrees.hpp"

namespace rankwise::detail::plane_trees {
namespace given_degrees {
namespace {

using lattice_paths::ContentWords;
using lattice_paths::Ending;
using lattice_paths::Multiset;

constexpr std::int64_t kMostNodes = 100'000'000;

Family family_of(const ContentWords& words) {
  Family family = words.family({}, {});
  family.forms = degree_forms(words.roots() == 1);
  family.figure = trees::figure(degree_shape());
  if (words.roots() == 1) family.trees = degree_folding();
  return family;
}

Family make_kary(const Arguments& arguments) {
  const std::int64_t inner = arguments.integer("n");
  const auto arity = static_cast<Symbol>(arguments.integer("k"));
  const std::int64_t edges = inner * arity;
  if (edges > kMostNodes) refuse("N times K is {}; it must be at most {}", edges, kMostNodes);
  const BacklogGraph graph{.length = static_cast<Symbol>(inner), .arity = arity, .widens = false};
  Multiset content;
  content.add(0, static_cast<Symbol>(edges + 1 - inner));
  if (inner > 0) content.add(arity, graph.length);

  const ContentWords words(content, Ending::forest);
  Family family = family_of(words);
  family.coding = graph.coding();
  Order& lex = family.orders.front();
  lex.definition = "Lexicographic (Knuth's Algorithm T).";
  lex.steps = stepping([arity, unrank = lex.unrank]<class Storage>(Storage, const BigInt& start) {
    return KarySuccessor<Storage>(unrank(start), arity);
  });
  lex = graph_order(lex, graph, family.coding);
  const Reading reading{.arity = arity};
  family.statistics = {height_of_degrees({std::min<std::int64_t>(inner, 1), inner}, reading, inner),
                       path_length_of_degrees({edges, edges * (inner + 1) / 2}, reading, inner)};
  add_forest_folds(family, words);
  trees::add_degrees(family, {content.size(), content.size()});
  return family;
}

Family make_forests(const Arguments& arguments) {
  const Multiset content = Multiset::of(arguments.integers("degrees"));
  if (content.size() > 0 && content.sum() >= content.size()) {
    refuse("the {} degrees sum to {}, which leaves no root; add {} more 0s for one tree",
           content.size(), content.sum(), content.sum() - content.size() + 1);
  }
  const ContentWords words(content, Ending::forest);
  Family family = family_of(words);
  Order& lex = family.orders.front();
  lex.definition = "Lexicographic (Knuth's Algorithm G).";
  lex.steps = stepping([unrank = lex.unrank]<class Storage>(Storage, const BigInt& start) {
    return ForestSuccessor<Storage>(unrank(start));
  });

  // Paths are longest when the inner nodes form a chain, with the largest degrees deepest.
  std::int64_t inner = 0;
  std::int64_t longest = 0;
  for (const Symbol degree : content.ascending()) {
    if (degree > 0) longest += ++inner * degree;
  }
  const Reading reading = code_by_inner_nodes(words, family);
  const std::int64_t largest = std::max(inner, content.size() - inner);
  family.statistics = {
      height_of_degrees({std::min<std::int64_t>(inner, 1), inner}, reading, largest),
      path_length_of_degrees({content.sum(), longest}, reading, largest)};
  add_forest_folds(family, words);
  trees::add_degrees(family, {content.size(), content.size()});
  return family;
}

// A list of degrees as typed, from how many there are of 0, 1, 2, ...
std::string typed(std::initializer_list<int> counts) {
  std::string list;
  int degree = 0;
  for (const int count : counts) {
    for (int copy = 0; copy < count; ++copy) list += fmt::format(",{}", degree);
    ++degree;
  }
  return list.substr(1);
}

}  // namespace
}  // namespace given_degrees

FamilyType kary_trees_family() {
  using given_degrees::kMostNodes;
  return {
      .name = "kary-trees",
      .definition =
          "Ordered trees with N inner nodes, each of K children (the Fuss-Catalan numbers; "
          "OEIS A001764 for K = 3). With N = 0 the tree is one leaf. Forms number the nodes "
          "from 1, in preorder, leaves included.",
      .parameters = {{.name = "n",
                      .definition = "the number of inner nodes",
                      .bounds = {0, kMostNodes}},
                     {.name = "k",
                      .definition = "the children of each inner node",
                      .bounds = {1, kMostNodes}}},
      .make = given_degrees::make_kary,
      .trials = {
          .example = "3 3",
          .small = {"0 3", "1 1", "1 3", "2 3", "3 3", "4 3", "5 3", "4 1", "7 2", "4 5"},
          .large = {"13 3", "14 3", "128 3", "129 3", "255 2", "256 2", "257 2", "3 255", "300 1"},
          .benchmark = "13 3"}};
}

FamilyType forests_by_degree_family() {
  using given_degrees::typed;
  return {
      .name = "forests-by-degree",
      .definition =
          "Ordered forests whose nodes have these numbers of children, leaves included. The "
          "number of trees is that of the degrees less their sum. Forms number the nodes from "
          "1, in preorder; those for graphs need one tree.",
      .parameters = {{.name = "degrees",
                      .definition = "the children of each node, in any order",
                      .bounds = {0, given_degrees::kMostNodes},
                      .kind = Parameter::Kind::integer_list}},
      .make = given_degrees::make_forests,
      .trials = {.example = "0,0,0,0,1,2,3",
                 .small = {"0", "0,0,0", "0,1", "0,0,0,0,2", "0,0,1,1", "0,0,0,0,1,2,3",
                           "0,0,0,0,0,0,1,2,3", "0,0,0,0,1,1,2,2"},
                 .large = {typed({13, 6, 5, 2, 1}), typed({20, 8, 5, 3, 2}),
                           typed({255, 0, 20, 0, 0, 50}), typed({256, 3, 255}), typed({3, 254, 2}),
                           typed({63, 3, 2, 1, 1}), typed({64, 3, 2, 1, 1})},
                 .benchmark = typed({11, 5, 4, 1, 1})}};
}

}  // namespace rankwise::detail::plane_trees
