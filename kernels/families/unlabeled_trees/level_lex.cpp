#include "kernels/families/unlabeled_trees/level_lex.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "kernels/base/lazy.hpp"
#include "kernels/families/unlabeled_trees/count.hpp"
#include "kernels/families/unlabeled_trees/level_lex_ranks.hpp"
#include "kernels/families/unlabeled_trees/level_lex_successor.hpp"
#include "kernels/families/unlabeled_trees/unlabeled_trees.hpp"
#include "kernels/methods/recoding/changing_rows.hpp"
#include "kernels/methods/recoding/recoded_tiles.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail::unlabeled {
namespace {

constexpr std::int64_t kLargestRankedByLevels = 1000;
// A rank this small is reached by stepping, at any size.
constexpr std::uint64_t kMostSteps = 1 << 22;

// The trees of n nodes with no branch of more than `largest_branch`, in level-lex order.
struct TreeList {
  Symbol n;
  Symbol largest_branch;
  Lazy<BigInt> count;

  BigInt rank(ObjectView levels) const {
    require_size(n, kLargestRankedByLevels, "ranking in level-lex order");
    return *count - 1 - count_smaller(levels, largest_branch);
  }

  Object unrank(const BigInt& rank) const {
    // Stepping is also the quicker way, up to about n to the fourth.
    const std::uint64_t square = at_most(BigInt(n) * n, kMostSteps);
    if (rank > std::min(square * square / 8, kMostSteps)) {
      require_size(n, kLargestLevelLexUnranked, "starting far into level-lex order");
      return tree_with_smaller(*count - 1 - rank, n, largest_branch);
    }
    Object paths(n);
    for (Symbol node = 1; node < n; ++node) paths[node] = 1 + (node - 1) % largest_branch;
    LevelLexSuccessor<PlainStorage> successor(paths, largest_branch);
    for (std::uint64_t step = rank.get_ui(); step > 0; --step) successor.next();
    const ObjectView levels = successor.object();
    return {levels.begin(), levels.end()};
  }
};

TreeList rooted_list(Symbol n) {
  return {n, kAnyBranch, Lazy<BigInt>([n] { return rooted_counts(n)[n]; })};
}

BigInt pairs_of(const BigInt& items) { return items * (items + 1) / 2; }

class FreeList {
 public:
  // One tree, or else two halves. Before the pairs, the halves are the first ones.
  struct Parts {
    Object whole;
    Object larger;
    Object smaller;
  };

  explicit FreeList(Symbol n)
      : n_(n),
        wholes_{n, (n - 1) / 2, Lazy<BigInt>([n] {
                  const std::vector<BigInt> rooted = rooted_counts(n);
                  return BigInt(free_count(rooted, n) - pairs_of(rooted[n % 2 == 0 ? n / 2 : 0]));
                })},
        halves_(rooted_list(n / 2)) {}

  BigInt rank(ObjectView levels) const {
    const auto first_branch = levels.subspan(std::min<std::size_t>(2, levels.size()));
    if (2 * (std::ranges::find(first_branch, 1) - first_branch.begin() + 1) != n_) {
      return wholes_.rank(levels);
    }
    Object larger(levels.begin() + 1, levels.begin() + 1 + n_ / 2);
    for (Symbol& level : larger) --level;
    Object smaller(levels.begin() + n_ / 2, levels.end());
    smaller[0] = 0;
    const BigInt first = halves_.rank(larger);
    return *wholes_.count + pairs_before(first) + halves_.rank(smaller) - first;
  }

  Parts parts(const BigInt& rank) const {
    // The test of n spares a count where the list starts with one centroid.
    if ((rank == 0 && n_ != 2) || rank < *wholes_.count) {
      const Object half = n_ % 2 == 0 ? halves_.unrank(0) : Object();
      return {.whole = wholes_.unrank(rank), .larger = half, .smaller = half};
    }
    const BigInt pair = rank - *wholes_.count;
    const BigInt later_pairs = pairs_of(*halves_.count) - 1 - pair;
    const BigInt later_halves = (sqrt(8 * later_pairs + 1) - 1) / 2;
    const BigInt first = *halves_.count - 1 - later_halves;
    return {.whole = {},
            .larger = halves_.unrank(first),
            .smaller = halves_.unrank(first + pair - pairs_before(first))};
  }

  Object unrank(const BigInt& rank) const {
    auto [whole, larger, smaller] = parts(rank);
    if (whole.empty()) join_halves(larger, smaller, whole);
    return whole;
  }

 private:
  // Those whose larger half has a rank below `first`.
  BigInt pairs_before(const BigInt& first) const {
    return pairs_of(*halves_.count) - pairs_of(*halves_.count - first);
  }

  Symbol n_;
  TreeList wholes_;
  TreeList halves_;
};

template <class Stepper>
struct LevelWalk {
  Stepper successor;

  void begin(ChangingBytes& rows) {
    std::size_t node = 0;
    for (const Symbol level : successor.object()) rows.set(node++, level);
  }
  bool step(ChangingBytes& rows) {
    rows.add_objects(1);
    if (!successor.next()) return false;
    successor.report([&rows](Symbol node, Symbol level) { rows.set(node, level); });
    return true;
  }
};

// `start` makes the successor at a rank.
Order with_successor(Order order, Kind kind, Symbol n, const auto& start) {
  order.steps = stepping(start);
  if (n < kSmallestTiled) return order;
  const auto nodes = static_cast<std::size_t>(n);
  const auto walk_at = [start](const BigInt& rank) {
    return LevelWalk<decltype(start(PlainStorage{}, rank))>{start(PlainStorage{}, rank)};
  };
  order.tiles =
      recoded_tiles(drop_coding(kind, n), {.own_tiles = change_tiles(nodes, walk_at),
                                           .to_code = drops_of_levels,
                                           .to_numbers = levels_of_drops,
                                           .numbers = {.length = nodes, .largest = n - 1}});
  return order;
}

}  // namespace

Order rooted_level_lex_order(Symbol n) {
  const TreeList list = rooted_list(n);
  return with_successor(
      {.name = "level-lex",
       .definition = "Decreasing lexicographic order of the level sequences (Knuth's Algorithm O).",
       .rank = std::bind_front(&TreeList::rank, list),
       .unrank = std::bind_front(&TreeList::unrank, list)},
      Kind::rooted, n, [list]<class Storage>(Storage, const BigInt& start) {
        return LevelLexSuccessor<Storage>(list.unrank(start));
      });
}

Order free_level_lex_order(Symbol n) {
  const FreeList list(n);
  return with_successor(
      {.name = "level-lex",
       .definition =
           "The trees with one centroid, then those with two, each in decreasing lexicographic "
           "order of the level sequences (Knuth's answer 90).",
       .rank = std::bind_front(&FreeList::rank, list),
       .unrank = std::bind_front(&FreeList::unrank, list)},
      Kind::free, n, [list]<class Storage>(Storage, const BigInt& start) {
        const auto [whole, larger, smaller] = list.parts(start);
        return FreeLevelLexSuccessor<Storage>(whole, larger, smaller);
      });
}

}  // namespace rankwise::detail::unlabeled
