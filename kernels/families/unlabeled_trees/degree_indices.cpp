// `randic` and `abc` on tiles. A tail is a forest that hangs from one node of the head, the hook.
// The edges above the forest's nodes depend on the head only through the number of the hook's
// neighbours in it, so their sum is kept with the table, for each such number. The head's edges
// depend on the tail only through its number of trees, which stays the same for long runs of lanes.
// That leaves one addition and one conversion for each lane.

#include "kernels/families/unlabeled_trees/degree_indices.hpp"

#include <algorithm>
#include <array>

#include "kernels/families/unlabeled_trees/unlabeled_trees.hpp"
#include "kernels/tiles/tail_symbols.hpp"

namespace rankwise::detail::unlabeled {
namespace {

struct ForestSums {
  struct Run {
    std::size_t end;
    Symbol trees;
  };
  std::vector<std::int64_t> sums;  // for each lane
  std::vector<Run> runs;

  std::size_t bytes() const {
    return sums.capacity() * sizeof(std::int64_t) + runs.capacity() * sizeof(Run);
  }
};

// The degrees of a tree that is given by its drops. One object serves many trees.
class DegreesOfDrops {
 public:
  template <class DropAt>
  void read(std::size_t edges, DropAt drop_at) {
    parents.resize(edges + 1);
    degrees.assign(edges + 1, 1);
    at_level_.resize(edges + 1);
    degrees[0] = at_level_[0] = 0;
    Symbol level = 0;
    for (std::size_t node = 1; node <= edges; ++node) {
      level += 1 - drop_at(node - 1);
      ++degrees[parents[node] = at_level_[level - 1]];
      at_level_[level] = static_cast<Symbol>(node);
    }
  }

  Object parents;
  Object degrees;

 private:
  Object at_level_;
};

// Each forest is read as a tree whose root is the hook. Its first drop is 0, and is in the table
// only if the tile has no head.
ForestSums sum_forests(const trees::DegreeIndex& index, const Tile& tile,
                       Symbol neighbours_in_head) {
  const std::size_t missing_rows = tile.head.empty() ? 0 : 1;
  const std::size_t edges = tile.depth() + missing_rows;
  ForestSums all;
  all.sums.reserve(tile.size);
  DegreesOfDrops forest;
  with_symbols(*tile.tails, [&](auto symbol_at) {
    for (std::size_t lane = 0; lane < tile.size; ++lane) {
      forest.read(edges, [&](std::size_t edge) {
        return edge == 0 ? 0 : symbol_at(edge - missing_rows, tile.first + lane);
      });
      const Symbol trees = forest.degrees[0];
      forest.degrees[0] += neighbours_in_head;
      std::int64_t sum = 0;
      for (std::size_t node = 1; node <= edges; ++node) {
        sum += index.weight(forest.degrees[node], forest.degrees[forest.parents[node]]);
      }
      all.sums.push_back(sum);
      if (all.runs.empty() || all.runs.back().trees != trees) all.runs.push_back({0, trees});
      all.runs.back().end = lane + 1;
    }
  });
  return all;
}

void index_of_tile(const trees::DegreeIndex& index, WriteReals* write_reals, const Tile& tile,
                   Column& column) {
  auto* const keys = column.lanes<std::uint64_t>();
  if (tile.head.empty()) {
    write_reals(sum_forests(index, tile, 0).sums, 0, index.unit(), keys);
    return;
  }
  // The head's last node is the forest's first.
  thread_local DegreesOfDrops head;
  thread_local Object around_hook;
  head.read(tile.head.size(), [&](std::size_t edge) { return tile.head[edge]; });
  const Symbol hook = head.parents.back();
  std::int64_t away_from_hook = 0;
  around_hook.clear();
  for (Symbol node = 1; node < std::ssize(tile.head); ++node) {
    const Symbol parent = head.parents[node];
    if (node == hook || parent == hook) {
      around_hook.push_back(head.degrees[node == hook ? parent : node]);
    } else {
      away_from_hook += index.weight(head.degrees[node], head.degrees[parent]);
    }
  }

  const auto neighbours = static_cast<Symbol>(around_hook.size());
  const ForestSums& table = tile.tails->derived(
      [&] {
        const Tile whole{.size = tile.tails->size(), .head = tile.head, .tails = tile.tails};
        return sum_forests(index, whole, neighbours);
      },
      std::array{static_cast<std::size_t>(index.kind()), around_hook.size(), tile.code_length()});
  auto run = std::ranges::upper_bound(table.runs, tile.first, {}, &ForestSums::Run::end);
  for (std::size_t lane = 0; lane < tile.size; ++run) {
    std::int64_t in_head = away_from_hook;
    for (const Symbol degree : around_hook)
      in_head += index.weight(neighbours + run->trees, degree);
    const std::size_t count = std::min(run->end - tile.first, tile.size) - lane;
    write_reals(std::span(table.sums).subspan(tile.first + lane, count), in_head, index.unit(),
                keys + lane);
    lane += count;
  }
}

}  // namespace

TileFunction degree_index_kernel(const trees::DegreeIndex& index) {
  return std::bind_front(index_of_tile, index, &kernels().write_reals);
}

}  // namespace rankwise::detail::unlabeled
