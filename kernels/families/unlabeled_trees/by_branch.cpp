// Ranks and the successor of the order that branch_walk.hpp defines.

#include "kernels/base/lazy.hpp"
#include "kernels/families/unlabeled_trees/branch_prefixes.hpp"
#include "kernels/families/unlabeled_trees/forest_counts.hpp"
#include "kernels/structures/trees/tree.hpp"

namespace rankwise::detail::unlabeled {
namespace {

class Ranks {
 public:
  explicit Ranks(Branching branching) : branching_(branching), counts_(branching.n, branching.cap) {
    if (branching.has_halves) {
      const BigInt& halves = counts_.trees(branching.n / 2);
      with_halves_ = halves * (halves + 1) / 2;
    }
    last_ = counts_.forests(branching.n - 1, 1) + with_halves_ - 1;
  }

  BigInt rank(ObjectView levels) const {
    const Object parents = trees::parents_of_levels(levels);
    std::vector<std::vector<Branch>> branches(parents.size());
    for (std::size_t node = parents.size() - 1; node > 0; --node) {
      branches[parents[node]].push_back(joined(branches[node]));
    }
    std::vector<Branch>& top = branches[0];
    if (top.empty() || top.back().size <= branching_.cap) {
      return last_ - with_halves_ - joined(top).after;
    }
    // The first branch, which was finished last, is a half.
    std::vector<Branch> halves{top.back()};
    top.pop_back();
    halves.push_back(joined(top));
    return last_ - joined(halves).after;
  }

  Object sizes(const BigInt& rank) const {
    const BigInt after = last_ - rank;
    const bool in_halves = after < with_halves_;
    Object sizes{branching_.n + (in_halves ? 1 : 0)};
    using Forest = ForestCounts<BigInt>::Forest;
    counts_.append_sizes(in_halves ? Forest{branching_.n, branching_.n / 2, after}
                                   : Forest{branching_.n - 1, 1, after - with_halves_},
                         sizes);
    return sizes;
  }

 private:
  // It is known by how many of its size come after it.
  struct Branch {
    Symbol size;
    BigInt after;
  };

  // The tree with these branches.
  Branch joined(std::vector<Branch>& branches) const {
    std::ranges::sort(branches, [](const Branch& a, const Branch& b) {
      return a.size != b.size ? a.size > b.size : a.after < b.after;
    });
    Branch tree{1, 0};
    for (const Branch& branch : branches) {
      tree.size += branch.size;
      tree.after += counts_.beginning_with(tree.size - 1, branch.size, branch.after);
    }
    return tree;
  }

  Branching branching_;
  ForestCounts<BigInt> counts_;
  BigInt with_halves_ = 0;
  BigInt last_;
};

template <class Storage>
class ByBranchSuccessor {
 public:
  ByBranchSuccessor(Kind kind, Branching branching, ObjectView sizes)
      : kind_(kind), walk_(branching, sizes) {}

  bool next() { return walk_.next(); }

  ObjectView object() {
    levels_ = canonical(kind_, walk_.tree());
    return levels_;
  }

 private:
  Kind kind_;
  BranchWalk<Storage> walk_;
  Object levels_;
};

Lazy<Ranks> lazy_ranks(Branching branching) {
  return Lazy<Ranks>([branching] {
    require_size(branching.n, kLargestRankedByBranch, "ranking in by-branch order");
    return Ranks(branching);
  });
}

SizesAtRank sizes_from(Branching branching, const Lazy<Ranks>& ranks) {
  return [branching, ranks](const BigInt& rank) {
    if (rank > 0 || branching.n < kSmallestTiled) return ranks->sizes(rank);
    Object star(branching.n, 1);
    star[0] = branching.n;
    return star;
  };
}

}  // namespace

SizesAtRank by_branch_sizes(Branching branching) {
  return sizes_from(branching, lazy_ranks(branching));
}

Order by_branch_order(Kind kind, Symbol n) {
  const Branching branching = Branching::of(kind, n);
  const Lazy<Ranks> ranks = lazy_ranks(branching);
  const SizesAtRank sizes_at = sizes_from(branching, ranks);
  const auto start = [=]<class Storage>(Storage, const BigInt& rank) {
    return ByBranchSuccessor<Storage>(kind, branching, sizes_at(rank));
  };

  Order order{
      .name = "by-branch",
      .definition =
          "Lexicographic in the subtree sizes, which are listed in preorder with the branches "
          "arranged to make the list least. So the largest branch comes last, and changes fastest.",
      .rank = [ranks](ObjectView levels) { return ranks->rank(levels); },
      .unrank =
          [start](const BigInt& rank) {
            auto successor = start(PlainStorage{}, rank);
            const ObjectView levels = successor.object();
            return Object(levels.begin(), levels.end());
          },
      .steps = stepping(start)};
  if (kind == Kind::free) {
    order.definition +=
        " The root is the centroid. A tree with two has an extra root between them, so such trees "
        "come last.";
  }
  if (n >= kSmallestTiled) order.tiles = branch_tiles(branching, sizes_at);
  order.prefixes = branch_prefixes(kind, n, sizes_at, order.rank);
  return order;
}

}  // namespace rankwise::detail::unlabeled
