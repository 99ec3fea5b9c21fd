// A canonical forest has its trees in descending order of their levels. So from the tail up to the
// root, each branch of the head goes in after the trees that are larger, at its own place in each
// lane.
//
// In the forest 1 2 2 1, the branch 1 2 goes in after three nodes, which makes 1 2 2 1 2 1.

#include <utility>

#include "kernels/families/unlabeled_trees/level_rows.hpp"
#include "kernels/tiles/lanes-inl.hpp"
#include "kernels/tiles/vector_code.hpp"

RANKWISE_BEGIN_VECTOR_CODE(rankwise::detail::unlabeled)

using Bytes = Lanes<std::uint8_t>;

// The nodes in the forest's trees that are larger than the branch.
HWY_INLINE Bytes nodes_before(const Lookup<Bytes>& branch, Bytes root_level,
                              std::span<const Bytes> forest) {
  Bytes place = 0;
  Bytes seen = 0;
  Bytes in_tree = 0;
  Bytes first_difference = 0;
  for (const Bytes level : forest) {
    const Bytes::Mask is_root = level == root_level;
    in_tree = choose(is_root, 0, in_tree + 1);
    first_difference =
        choose(is_root | (first_difference == 0), level - branch(in_tree), first_difference);
    seen += 1;
    place = choose(less_small(Bytes(0), first_difference), seen, place);
  }
  return place;
}

// Takes the first branch off `branches`, and returns the forest's new end.
HWY_INLINE Bytes* insert_branch(ObjectView& branches, Bytes* forest, Bytes* end) {
  const Symbol root_level = branches[0];
  std::int64_t size = 1;
  while (branches[size] > root_level) ++size;
  // The number after the branch is below any level inside a tree, so a longer tree is larger.
  const ObjectView ended = std::exchange(branches, branches.subspan(size)).first(size + 1);
  if (size == 1) {
    *end = root_level;
    return end + 1;
  }
  const Lookup<Bytes> branch(ended);
  Bytes in_branch = Bytes(end - forest + size) - nodes_before(branch, root_level, {forest, end});
  std::fill_n(end, size, Bytes(0));
  for (std::int64_t node = end - forest + size; node-- > 0;) {
    in_branch -= 1;
    const Bytes moved = choose(less_small(in_branch, Bytes(size)), branch(in_branch),
                               forest[std::max<std::int64_t>(node - size, 0)]);
    forest[node] = choose(less_small(in_branch, Bytes(0)), forest[node], moved);
  }
  return end + size;
}

void graft(const Surroundings& head, Rows<std::uint8_t> tails, std::size_t tail_nodes,
           NodeRows& rows) {
  for (std::size_t lane = 0; lane < kBlockLanes; lane += Bytes::kCount) {
    // The tail's ancestors come first, so the forest of the nodes at a level starts at that index.
    Bytes levels[kMostNodesInRows];
    Bytes* end = levels;
    for (Symbol level = 0; level < head.tail_level; ++level) *end++ = level;
    for (std::size_t node = 0; node < tail_nodes; ++node) {
      *end++ = Bytes::load(tails[node] + lane) + head.tail_level;
    }
    for (ObjectView left = head.branches; left.size() > 1;) {
      end = insert_branch(left, levels + left[0], end);
    }
    const auto nodes = static_cast<std::size_t>(end - levels);
    if (head.in_halves) {
      // The larger half becomes the first branch of the other.
      for (std::size_t node = nodes / 2; node > 0; --node) levels[node] = levels[node - 1] + 1;
    }
    for (std::size_t node = 0; node < nodes; ++node) levels[node].store(rows[node].lanes + lane);
  }
}

RANKWISE_END_VECTOR_CODE

RANKWISE_DISPATCH(rankwise::detail::unlabeled, graft)
