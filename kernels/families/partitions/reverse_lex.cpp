// Reverse lexicographic order is that of all multisets of primes. Here are the tables that rank it.

#include "kernels/families/partitions/partitions.hpp"

namespace rankwise::detail::partitions {
namespace {

constexpr std::int64_t kLargestRanked = 20'000;
constexpr std::int64_t kMostTableEntries = 4'000'000;

// While the first part leaves at most kModelSize / 2, which it does for more than 2^64 ranks, every
// larger N lists the same partitions after it. So the start of the order needs no large table.
constexpr Symbol kModelSize = 1000;

prefab::Ranking tabled_ranking(const prefab::Multisets& set) {
  const Lazy<prefab::Counter> table([rest = set.total, bound = set.top.weight] {
    require_size(rest, std::max(kLargestRanked, kMostTableEntries / bound),
                 "ranking partitions (of N - K, with --largest K)");
    return counter(rest, bound);
  });
  return {.rank = [=](prefab::TermView multiset) { return rank_of(set, *table, multiset); },
          .unrank = [=](const BigInt& rank) { return multiset_at(set, *table, rank); }};
}

prefab::Ranking with_quick_start(const prefab::Ranking& full, prefab::Multisets model) {
  const Symbol excess = model.total - kModelSize;
  model.total = model.top.weight = kModelSize;
  const prefab::Ranking start = tabled_ranking(model);
  return {.rank =
              [=](prefab::TermView multiset) {
                if (multiset[0].prime.weight - excess <= kModelSize / 2) return full.rank(multiset);
                prefab::Terms lowered(multiset.begin(), multiset.end());
                lowered[0].prime.weight -= excess;
                return start.rank(lowered);
              },
          .unrank =
              [=](const BigInt& rank) {
                if (!rank.fits_ulong_p()) return full.unrank(rank);
                prefab::Terms terms = start.unrank(rank);
                terms[0].prime.weight += excess;
                return terms;
              }};
}

}  // namespace

Order reverse_lex_order(Size size, const prefab::Multisets& set) {
  const prefab::Ranking full = tabled_ranking(set);
  const bool has_model = size.rest() > kModelSize && size.bound() == size.rest();
  return multiset_order(
      {.name = "reverse-lex",
       .definition = "Decreasing lexicographic in the parts, from N to 1 1 ... 1 (NEXPAR)."},
      set, has_model ? with_quick_start(full, set) : full);
}

}  // namespace rankwise::detail::partitions
