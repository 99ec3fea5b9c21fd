// Bounds on the statistics of permutations and of words, given their first numbers.

#include <bit>
#include <utility>

#include "kernels/families/permutations/permutations.hpp"
#include "kernels/methods/appending/appending_tree.hpp"

namespace rankwise::detail::permutations {
namespace {

// The values of 1 to n that a path has not used. It must follow each node on the way down.
class RemainingValues {
 public:
  explicit RemainingValues(Symbol n) : n_(n) {}

  void follow(ObjectView path) {
    if (used_.empty()) used_.resize((n_ + 2) / 64 + 1);
    for (; trail_.size() >= path.size(); trail_.pop_back()) flip(trail_.back());
    trail_.push_back(path.back());
    flip(path.back());
  }

  std::int64_t below(std::size_t value) const {
    std::int64_t used = std::popcount(used_[value / 64] & ((std::uint64_t{1} << value % 64) - 1));
    for (std::size_t word = 0; word < value / 64; ++word) used += std::popcount(used_[word]);
    return static_cast<std::int64_t>(value) - 1 - used;
  }
  std::int64_t above(std::size_t value) const {
    return std::cmp_greater_equal(value, n_) ? 0 : n_ - std::ssize(trail_) - below(value + 1);
  }
  std::int64_t unequal_pairs() const { return pairs_among(n_ - std::ssize(trail_)); }

 private:
  void flip(std::size_t value) { used_[value / 64] ^= std::uint64_t{1} << value % 64; }

  Symbol n_;
  std::vector<std::uint64_t> used_;
  Object trail_;
};

// The same for a multiset.
class RemainingSymbols {
 public:
  explicit RemainingSymbols(Multiset content) : left_(std::move(content)) {}

  void follow(ObjectView path) {
    for (; trail_.size() >= path.size(); trail_.pop_back()) ++left_.counts[trail_.back()];
    trail_.push_back(left_.kind_of(path.back()));
    --left_.counts[trail_.back()];
  }

  std::int64_t below(Symbol symbol) const {
    std::int64_t count = 0;
    for (std::size_t kind = 0; left_.symbols[kind] < symbol; ++kind) count += left_.counts[kind];
    return count;
  }
  std::int64_t unequal_pairs() const {
    std::int64_t size = 0;
    std::int64_t pairs = 0;
    for (const Symbol copies : left_.counts) {
      pairs += size * copies;
      size += copies;
    }
    return pairs;
  }

 private:
  Multiset left_;
  std::vector<std::size_t> trail_;
};

// A sum whose `terms(unused, path)` gives the last number's term and bounds on the later ones.
struct Terms {
  std::int64_t last;
  Bounds later;
};

template <class Unused, class TermsOf>
BoundsMaker sum_with_unused(Unused unused, TermsOf terms_of) {
  return along_path(
      Terms{0, Bounds::any()},
      [unused = std::move(unused), terms_of](Terms& sum, ObjectView path) mutable {
        unused.follow(path);
        const Terms terms = terms_of(unused, path);
        sum = {sum.last + terms.last, terms.later};
      },
      [](const Terms& sum, ObjectView) {
        return Bounds{sum.last + sum.later.least, sum.last + sum.later.most};
      });
}

bool ends_in_descent(ObjectView x) { return x.size() > 1 && x[x.size() - 2] > x.back(); }

// An unused value below the last one forces a descent, and only then can the very next step be one.
template <class Unused>
void bound_word_statistics(std::vector<Statistic>& all, const Unused& whole, std::int64_t n) {
  bound_on_prefixes(all, "inversions",
                    sum_with_unused(whole, [](const Unused& unused, ObjectView x) {
                      return Terms{unused.below(x.back()), {0, unused.unequal_pairs()}};
                    }));
  bound_on_prefixes(all, "descents",
                    sum_with_unused(whole, [n](const Unused& unused, ObjectView x) {
                      const std::int64_t falls = one_if(unused.below(x.back()) > 0);
                      const std::int64_t inside = std::max<std::int64_t>(n - std::ssize(x) - 1, 0);
                      return Terms{one_if(ends_in_descent(x)),
                                   {falls, falls + std::min(inside, unused.unequal_pairs())}};
                    }));
  bound_on_prefixes(all, "major_index",
                    sum_with_unused(whole, [n](const Unused& unused, ObjectView x) {
                      const std::int64_t at = std::ssize(x);
                      const std::int64_t fall = unused.below(x.back()) > 0 ? at : 0;
                      const std::int64_t inside = at < n ? pairs_among(n) - pairs_among(at + 1) : 0;
                      return Terms{ends_in_descent(x) ? at - 1 : 0, {fall, fall + inside}};
                    }));
}

// The arrows i -> x[i] of a prefix form cycles and chains.
struct CyclesSoFar {
  std::int64_t closed = 0;
  std::int64_t in_closed = 0;  // elements
  std::int64_t longest = 0;    // of the cycles and the chains
};

template <class Bound>
BoundsMaker bounds_by_cycles(Bound bound) {
  // An entry of `source` may be left from another path, so it is checked against this one.
  const auto step = [source = Object()](CyclesSoFar& cycles, ObjectView x) mutable {
    const auto last = static_cast<Symbol>(x.size());
    grown_to(source, std::max(x.back(), last));
    source[x.back()] = last;
    std::int64_t length = 1;
    Symbol end = x.back();
    for (; end < last; end = x[end - 1]) ++length;
    if (end == last) {
      ++cycles.closed;
      cycles.in_closed += length;
    } else {
      ++length;
      for (Symbol at = last; source[at] > 0 && source[at] < last && x[source[at] - 1] == at;
           at = source[at]) {
        ++length;
      }
    }
    cycles.longest = std::max(cycles.longest, length);
  };
  return along_path(CyclesSoFar{}, step, bound);
}

// Patience sorting, undone as the path changes. A subsequence through the top of pile j can gain at
// most the unused values above that top.
class IncreasingBounds {
 public:
  explicit IncreasingBounds(Symbol n) : unused_(n) {}

  Bounds operator()(const Prefix& prefix) {
    const ObjectView x = prefix.path;
    if (x.empty()) return Bounds::any();
    unused_.follow(x);
    for (; covered_.size() >= x.size(); covered_.pop_back()) {
      if (covered_.back().top == 0) {
        tops_.pop_back();
      } else {
        tops_[covered_.back().pile] = covered_.back().top;
      }
    }
    const auto pile =
        static_cast<std::size_t>(std::ranges::lower_bound(tops_, x.back()) - tops_.begin());
    if (pile == tops_.size()) tops_.push_back(0);
    covered_.push_back({pile, std::exchange(tops_[pile], x.back())});

    const std::int64_t piles = std::ssize(tops_);
    Bounds bounds{piles + one_if(unused_.above(tops_.back()) > 0), unused_.above(0)};
    for (std::int64_t j = 0; j < piles; ++j) {
      bounds.most = std::max(bounds.most, j + 1 + unused_.above(tops_[j]));
    }
    return bounds;
  }

 private:
  struct Covered {
    std::size_t pile;
    Symbol top;  // 0 if the pile was new
  };

  RemainingValues unused_;
  Object tops_;
  std::vector<Covered> covered_;
};

}  // namespace

void add_prefix_bounds(std::vector<Statistic>& all, Symbol n) {
  const RemainingValues whole(n);
  bound_word_statistics(all, whole, n);
  bound_on_prefixes(all, "cycles", bounds_by_cycles([n](const CyclesSoFar& cycles, ObjectView x) {
                      const std::int64_t chains = n - std::ssize(x);
                      return Bounds{cycles.closed + one_if(chains > 0), cycles.closed + chains};
                    }));
  bound_on_prefixes(all, "longest_cycle",
                    bounds_by_cycles([n](const CyclesSoFar& cycles, ObjectView) {
                      return Bounds{cycles.longest, std::max(cycles.longest, n - cycles.in_closed)};
                    }));
  bound_on_prefixes(all, "fixed_points",
                    sum_with_unused(whole, [](const RemainingValues& unused, ObjectView x) {
                      return Terms{one_if(x.back() == std::ssize(x)), {0, unused.above(x.size())}};
                    }));
  bound_on_prefixes(
      all, "excedances", sum_with_unused(whole, [](const RemainingValues& unused, ObjectView x) {
        return Terms{one_if(x.back() > std::ssize(x)), {0, unused.above(x.size() + 1)}};
      }));
  bound_on_prefixes(all, "longest_increasing", each_thread(IncreasingBounds(n)));
}

void add_prefix_bounds(std::vector<Statistic>& all, const Multiset& content) {
  bound_word_statistics(all, RemainingSymbols(content), content.size());
}

}  // namespace rankwise::detail::permutations
