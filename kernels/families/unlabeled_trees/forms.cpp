// A tree as text and as a picture.

#include <algorithm>
#include "kernels/base/error.hpp"
#include "kernels/families/unlabeled_trees/block_writer.hpp"
#include "kernels/families/unlabeled_trees/quick_reader.hpp"
#include "kernels/families/unlabeled_trees/unlabeled_trees.hpp"
#include "kernels/structures/trees/tree.hpp"

namespace rankwise::detail::unlabeled {
namespace {

trees::Shape shape(Kind kind) {
  return {.to_parents = trees::parents_of_levels,
          .from_parents =
              [kind](ObjectView parents) {
                const auto roots = std::ranges::count(parents, trees::kNoParent);
                if (roots != 1) refuse("it has {} roots, but a tree has one", roots);
                return canonical(kind, parents);
              },
          .rooted = kind == Kind::rooted};
}

}  // namespace

std::vector<Form> forms(Kind kind, Symbol n) {
  std::vector<Form> all = trees::forms(shape(kind), {"degrees", "descendants", "parents", "links",
                                                     "newick", "edges", "graph6", "sparse6"});
  all.insert(all.begin(),
             spelled_form("levels",
                          kind == Kind::rooted
                              ? "Each node's depth, in the preorder that makes the list largest."
                              : "Each vertex's distance from a centroid, in preorder; the centroid "
                                "and the preorder are those that make the list largest."));
  // Any preorder from any root will do. Other numbers are left to the family's definition.
  all.front().read = [kind](std::string_view text) {
    Object levels = Spelling{}.read(text);
    const auto breaks = [](Symbol before, Symbol level) { return level < 1 || level - 1 > before; };
    if (levels.empty() || levels[0] != 0 ||
        std::ranges::adjacent_find(levels, breaks) != levels.end())
      return levels;
    return canonical(kind, trees::parents_of_levels(levels));
  };
  const auto write_in_rows = [&](std::string_view name, RowForm form, Symbol most_nodes) {
    if (n > most_nodes) return;
    std::ranges::find(all, name, &Form::name)->make_line_writer =
        std::bind_front(block_writer, form, n);
  };
  write_in_rows("levels", RowForm::levels, kMostNodesInRows);
  write_in_rows("parents", RowForm::parents, kMostNodesInRows);
  write_in_rows("graph6", RowForm::graph6, kMostNodesInNautyRows);
  write_in_rows("sparse6", RowForm::sparse6, kMostNodesInNautyRows);
  if (0 < n && n <= kMostNodesReadQuickly) {
    for (const std::string_view name : {"levels", "parents", "graph6", "sparse6"}) {
      std::ranges::find(all, name, &Form::name)->make_quick_reader =
          std::bind_front(quick_reader, kind, n, name);
    }
  }
  return all;
}

std::function<Figure(ObjectView)> figure(Kind kind) { return trees::figure(shape(kind)); }

}  // namespace rankwise::detail::unlabeled
