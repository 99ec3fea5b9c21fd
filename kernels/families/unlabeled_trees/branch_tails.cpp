#include "kernels/families/unlabeled_trees/branch_tails.hpp"

#include "kernels/families/unlabeled_trees/canonical.hpp"

namespace rankwise::detail::unlabeled {
namespace {

// Holds the 12,486 trees of 13 nodes and no larger tree, and stays in the second-level cache.
constexpr std::uint64_t kMostTails = 1 << 14;
constexpr Symbol kMostTailNodes = 32;

using NodeNumbers = std::array<Symbol, kMostTailNodes + 1>;

// The forest is the branches of the walk's tree, so its numbers start at 1.
NodeNumbers encode(const BranchWalk<PlainStorage>& walk, TailCode code) {
  const ObjectView parents = walk.parents();
  NodeNumbers numbers{};
  switch (code) {
    case TailCode::drops:
      for (Symbol node = 1, before = 0; node < std::ssize(parents); before = node++) {
        for (; before != parents[node]; before = parents[before]) ++numbers[node];
      }
      break;
    case TailCode::levels: write_largest_levels(walk.sizes().subspan(1), 0, &numbers[1]); break;
    case TailCode::sizes: std::ranges::copy(walk.sizes(), numbers.begin()); break;
    case TailCode::degrees:
      for (const Symbol parent : parents.subspan(1)) ++numbers[parent];
      break;
  }
  return numbers;
}

TailTable build_table(Branching above, Symbol least, std::size_t lanes, TailCode code) {
  const std::size_t first = code == TailCode::drops ? 2 : 1;
  const std::size_t depth = above.n - first;
  TailTable table(lanes, depth, above.n);
  BranchWalk<PlainStorage> walk(above, least);
  for (std::size_t lane = 0; lane < lanes; ++lane, walk.next()) {
    const NodeNumbers numbers = encode(walk, code);
    for (std::size_t row = 0; row < depth; ++row) {
      table.row_to_fill<std::uint8_t>(row)[lane] = static_cast<std::uint8_t>(numbers[first + row]);
    }
  }
  return table;
}

}  // namespace

BranchTails::BranchTails(Branching branching, CacheId id)
    : branching_(branching),
      cache_(id),
      counts_(std::min(branching.n - 1, kMostTailNodes), branching.cap) {
  for (Symbol nodes = 0; nodes <= std::min(branching.n - 1, kMostTailNodes); ++nodes) {
    Symbol least = 1;
    while (counts_.forests(nodes, least) > kMostTails) ++least;
    by_nodes_.push_back({.least = least, .lanes = counts_.forests(nodes, least)});
  }
}

const TailTable& BranchTails::find_table(std::size_t nodes, TailCode code) {
  return cache_.get(std::array{nodes, static_cast<std::size_t>(code)}, [&] {
    const Branching above{.n = static_cast<Symbol>(nodes + 1), .cap = branching_.cap};
    return build_table(above, by_nodes_[nodes].least, by_nodes_[nodes].lanes, code);
  });
}

}  // namespace rankwise::detail::unlabeled
