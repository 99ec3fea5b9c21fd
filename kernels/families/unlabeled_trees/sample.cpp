// A rooted tree is a root above a multiset of rooted trees (Nijenhuis and Wilf's RANRUT). A free
// tree is a centroid above a multiset of small ones, or else a pair of halves (Wilf).

#include "kernels/families/unlabeled_trees/sample.hpp"

#include <vector>

#include "kernels/base/lazy.hpp"
#include "kernels/families/unlabeled_trees/canonical.hpp"
#include "kernels/families/unlabeled_trees/count.hpp"
#include "kernels/methods/prefab/prefab.hpp"
#include "kernels/structures/trees/tree.hpp"

namespace rankwise::detail::unlabeled {
namespace {

using trees::kNoParent;

// The forests of fewer than n nodes, given the rooted counts up to n.
Prefab all_forests(const std::vector<BigInt>& rooted) {
  return {rooted, std::vector<BigInt>(rooted.begin() + 1, rooted.end())};
}

// The same with no tree of n / 2 nodes or more. There is room for only one such tree.
Prefab centroid_forests(const std::vector<BigInt>& rooted) {
  const std::size_t n = rooted.size() - 1;
  const std::size_t too_large = (n + 1) / 2;
  std::vector<BigInt> forests(rooted.begin() + 1, rooted.end());
  for (std::size_t size = too_large; size < n; ++size) {
    for (std::size_t tree = too_large; tree <= size; ++tree) {
      mpz_submul(forests[size].get_mpz_t(), rooted[tree].get_mpz_t(),
                 rooted[size - tree + 1].get_mpz_t());
    }
  }
  return {std::vector<BigInt>(rooted.begin(), rooted.begin() + std::ptrdiff_t(too_large)),
          std::move(forests)};
}

// Grows a tree as parents in preorder, where a subtree is a range and so is easy to copy.
class Grower {
 public:
  Grower(const Prefab& forests, Random& random) : forests_(forests), random_(random) {}

  // The recursion is as deep as the tree: about the square root of its size.
  void grow(std::size_t size, Symbol parent, const Prefab& branches) {
    const Symbol root = nodes();
    parents_.push_back(parent);
    for (const Prefab::Copies copies : branches.draw(size - 1, random_)) attach(copies, root);
  }

  void attach(Prefab::Copies copies, Symbol parent) {
    const auto size = static_cast<Symbol>(copies.size);
    grow(copies.size, parent, forests_);
    for (std::size_t copy = 1; copy < copies.count; ++copy) {
      parents_.push_back(parent);
      for (Symbol node = 1; node < size; ++node) {
        parents_.push_back(parents_[nodes() - size] + size);
      }
    }
  }

  // Two copies of one half, or two independent halves, with their roots joined.
  void grow_halves(std::size_t size, bool equal) {
    attach({.size = size, .count = equal ? 2U : 1U}, kNoParent);
    if (!equal) attach({.size = size, .count = 1}, kNoParent);
    parents_[size] = 0;
  }

  const Object& parents() const { return parents_; }

 private:
  Symbol nodes() const { return static_cast<Symbol>(parents_.size()); }

  const Prefab& forests_;
  Random& random_;
  Object parents_;
};

struct FreeTables {
  explicit FreeTables(const std::vector<BigInt>& rooted)
      : n(rooted.size() - 1),
        halves(n % 2 == 0 ? rooted[n / 2] : 0),
        forests(all_forests(rooted)),
        at_centroid(centroid_forests(rooted)) {}

  std::size_t n;
  BigInt halves;
  Prefab forests;
  Prefab at_centroid;
};

std::vector<BigInt> counts_for_sampling(Symbol n) {
  constexpr std::int64_t kLargestSampled = 10'000;
  require_size(n, kLargestSampled, "sampling unlabeled trees");
  return rooted_counts(n);
}

}  // namespace

Sampler rooted_sampler(Symbol n) {
  if (n == 0) return {};
  const Lazy<Prefab> forests([n] { return all_forests(counts_for_sampling(n)); });
  return [n, forests](Random& random, Object& levels) {
    Grower grower(*forests, random);
    grower.grow(n, kNoParent, *forests);
    levels = canonical_rooted(grower.parents());
  };
}

Sampler free_sampler(Symbol n) {
  if (n == 0) return {};
  const Lazy<FreeTables> lazy([n] { return FreeTables(counts_for_sampling(n)); });
  return [lazy](Random& random, Object& levels) {
    const FreeTables& tables = *lazy;
    Grower grower(tables.forests, random);
    // Each tree counts twice: a pair of halves in both orders, or once so and once as two copies.
    const BigInt pairs = tables.halves * (tables.halves + 1);
    const BigInt choice = random.big_below(pairs + 2 * tables.at_centroid.multisets().back());
    if (choice < pairs) {
      grower.grow_halves(tables.n / 2, choice < tables.halves);
    } else {
      grower.grow(tables.n, kNoParent, tables.at_centroid);
    }
    levels = canonical_free(grower.parents());
  };
}

}  // namespace rankwise::detail::unlabeled
