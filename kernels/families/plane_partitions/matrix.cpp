// The order of the matrices, as multisets of cells. Counts for every last cell would number n^3, so
// the table has only those for whole antidiagonals, and the rest are sums of binomial multiples.

#include "kernels/families/plane_partitions/plane_partitions.hpp"
#include "kernels/structures/exact/add_product.hpp"

namespace rankwise::detail::plane_partitions {
namespace {

constexpr std::int64_t kLargestRanked = 2000;

class MatrixCounts {
 public:
  explicit MatrixCounts(Symbol n) {
    require_size(n, kLargestRanked, "ranking plane partitions");
    whole_.resize(n + 1);
    whole_[0].resize(n + 1);
    whole_[0][0] = 1;
    for (Symbol weight = 1; weight <= n; ++weight) {
      whole_[weight].reserve(n - weight + 1);
      for (Symbol sum = weight; sum <= n; ++sum) {
        whole_[weight].push_back(by_last_antidiagonal(sum, kCells.last(weight)));
      }
    }
  }

  BigInt operator()(Symbol sum, prefab::Prime top) const {
    return top == kCells.last(top.weight) ? whole(sum, top.weight) : by_last_antidiagonal(sum, top);
  }

 private:
  const BigInt& whole(Symbol sum, Symbol weight) const {
    return weight < sum ? whole_[weight][sum - weight] : whole_[sum][0];
  }

  // m units go into its place + 1 cells in C(m + place, m) ways.
  BigInt by_last_antidiagonal(Symbol sum, prefab::Prime top) const {
    BigInt count = 0;
    BigInt ways = 1;
    for (Symbol m = 1; sum >= 0; sum -= top.weight, ++m) {
      add_product(count, ways, whole(sum, top.weight - 1));
      scale_exactly(ways, m + top.place, m);
    }
    return count;
  }

  std::vector<std::vector<BigInt>> whole_;  // by the heaviest cell allowed, then the sum less that
};

}  // namespace

Order matrix_order(const prefab::Multisets& set) {
  const Lazy<prefab::Counter> table([n = set.total] { return MatrixCounts(n); });
  Order order = multiset_order(
      {.name = "matrix",
       .definition = "Decreasing lexicographic in the Bender-Knuth matrix, read by antidiagonals "
                     "from the farthest to the corner, each from its lowest cell up."},
      set,
      {.rank = [=](prefab::TermView matrix) { return rank_of(set, *table, matrix); },
       .unrank = [=](const BigInt& rank) { return multiset_at(set, *table, rank); }});
  if (set.total <= kLargestRanked) order.prefixes = cell_prefixes(set.total, order);
  return order;
}

}  // namespace rankwise::detail::plane_partitions
