#pragma once

// The parts of the families of rooted and free unlabeled trees.

#include <cstdint>
#include <vector>

#include "kernels/families/unlabeled_trees/canonical.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail::unlabeled {

enum class Kind : std::uint8_t { rooted, free };

// Below this size a tree has no inner vertex, and tiles and kernels are left out.
inline constexpr Symbol kSmallestTiled = 3;

inline Object canonical(Kind kind, ObjectView parents) {
  return kind == Kind::rooted ? canonical_rooted(parents) : canonical_free(parents);
}

// A tile holds a tree's drops: for each node but the first, in preorder, how many levels its parent
// stands above the node before it. A subtree's drops are the same at any depth, so one table serves
// them all. Branches may come in any order, but a free tree is rooted at a centroid.
//
// The levels 0 1 2 1 have the drops 0 0 2.
Coding drop_coding(Kind kind, Symbol n);
Object parents_of_drops(ObjectView drops);
// In lanes, with the branches in the order given. Each is a Recode.
extern Dispatched<void(const Tile&, TailTable&, std::size_t)> drops_of_levels;
extern Dispatched<void(const Tile&, TailTable&, std::size_t)> levels_of_drops;

Order by_branch_order(Kind kind, Symbol n);
std::vector<Form> forms(Kind kind, Symbol n);
std::function<Figure(ObjectView)> figure(Kind kind);
std::vector<Statistic> statistics(Kind kind, Symbol n);
// The keys of (sum + offset) * unit, none of which is negative.
using WriteReals = void(std::span<const std::int64_t> sums, std::int64_t offset, double unit,
                        std::uint64_t* keys);
struct Kernels {
  TileKernel height;
  TileKernel leaves;
  TileKernel root_degree;
  TileKernel max_children;
  TileKernel path_length;
  TileKernel max_degree;
  TileKernel diameter;
  TileKernel wiener;
  TileKernel independence;
  WriteReals& write_reals;
};
extern Dispatched<Kernels()> kernels;

}  // namespace rankwise::detail::unlabeled
