#include "kernels/model/family.hpp"
#include "kernels/families/binary_trees/binary_trees.hpp"
#include "kernels/families/binary_trees/links.hpp"
#include "kernels/families/dyck/cool_lex.hpp"
#include "kernels/families/dyck/dyck.hpp"
#include "kernels/families/dyck/words.hpp"
#include "kernels/model/tree_folding.hpp"
#include "kernels/structures/trees/degrees.hpp"

namespace rankwise::detail::binary_trees {
namespace {

Figure figure(ObjectView word) {
  const Links links = preorder_links(word);
  TreeFigure tree{.parents = parents_of(links)};
  for (Symbol node = 1; node <= links.nodes(); ++node) {
    tree.sides.push_back(links.left[node - 1] == node ? TreeFigure::Side::left
                                                      : TreeFigure::Side::right);
  }
  return tree;
}

void outline(ObjectView word, TreeOutline& tree) {
  const std::size_t nodes = word.size() / 2;
  tree.levels.resize(nodes);
  tree.is_right.resize(nodes);
  // A `)` returns to the latest open node, whose right child may follow.
  Object& open = tree.scratch;
  open.resize(nodes);
  std::size_t node = 0;
  std::size_t depth = 0;
  Symbol level = 0;
  for (std::size_t i = 0; node < nodes; ++i) {
    if (word[i] == 0) {
      level = open[--depth];
      continue;
    }
    tree.is_right[node] = i > 0 && word[i - 1] == 0 ? 1 : 0;
    tree.levels[node++] = level++;
    open[depth++] = level;
  }
}

Family make(const Arguments& arguments) {
  const auto n = static_cast<Symbol>(arguments.integer("n"));
  Family family{.count = [n] { return dyck::catalan(n); },
                .objection = dyck::unbalanced,
                .length = {2L * n, 2L * n},
                .numbers = {0, 1},
                .coding = dyck::level_coding(n),
                .orders = {dyck::lex_order(n), skarbek_order(n), korsh_order(n), rotation_order(n),
                           prune_graft_order(n), cool_lex_order(n), by_size_order(n)},
                .forms = forms(),
                .statistics = statistics(n),
                .sample = std::bind_front(sample, n),
                .figure = figure};
  if (n > 0) family.trees = std::make_shared<TreeFolding>(TreeFolding{.outline = outline});
  family = with_prefixes(n, std::move(family));
  replay_runs(family, "cool-lex", std::bind_front(dyck::cool_lex_runs, n, n));
  trees::add_degrees(family, {n, n});
  return family;
}

}  // namespace

FamilyType binary_trees_family() {
  return {.name = "binary-trees",
          .definition =
              "Binary trees of N nodes, each with a left and a right subtree that may be empty "
              "(OEIS A000108).",
          .parameters = {{.name = "n",
                          .definition = "the number of nodes",
                          .bounds = {0, 100'000'000}}},
          .make = make,
          .trials = {.example = "4",
                     .small = {"0", "1", "2", "3", "4", "5", "6", "7", "8"},
                     .large = {"18", "26", "27", "64", "65", "255", "256", "369", "370"},
                     .benchmark = "18"}};
}

}  // namespace rankwise::detail::binary_trees
