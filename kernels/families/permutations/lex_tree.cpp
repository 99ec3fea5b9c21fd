#include <cstring>

#include "kernels/families/permutations/permutations.hpp"
#include "kernels/methods/appending/appending_tree.hpp"

namespace rankwise::detail::permutations {
namespace {

// The used values take n bits at each depth.
constexpr Symbol kLargestWithTree = 1 << 12;
constexpr std::size_t kFewestGapWords = 4;

// Where the values fit the fewest words, their number is a constant and `open` has no loop.
template <bool kIsShort>
class UnusedValuesTree final : public RankedTree {
 public:
  UnusedValuesTree(Ranks ranks, Symbol n)
      : RankedTree(std::move(ranks)), n_(n), used_((n + 1) * words()) {}

  void open(ObjectView path, Children& children) override {
    if (std::ssize(path) == n_) {
      children = {};
      return;
    }
    std::uint64_t* const used = used_.data() + path.size() * words();
    if (!path.empty()) {
      const auto value = static_cast<std::size_t>(path.back());
      const std::uint64_t* const before = used - words();
      std::memcpy(used, before, words() * sizeof(*used));
      used[value / 64] = before[value / 64] | std::uint64_t{1} << value % 64;
    }
    children = {.kind = Children::Kind::range, .least = 1, .most = n_, .gaps = used};
  }

 private:
  std::size_t words() const { return kIsShort ? kFewestGapWords : n_ / 64 + 1; }

  Object first_below(ObjectView path) override {
    Object first(path.begin(), path.end());
    std::vector<bool> is_used(n_ + 1);
    for (const Symbol value : path) is_used[value] = true;
    for (Symbol value = 1; value <= n_; ++value) {
      if (!is_used[value]) first.push_back(value);
    }
    return first;
  }

  Symbol n_;
  std::vector<std::uint64_t> used_;  // words() for each depth
};

}  // namespace

Prefixes lex_prefixes(const Order& lex, Symbol n) {
  if (n > kLargestWithTree) return {};
  return {.make_tree = [ranks = RankedTree::Ranks(lex),
                        n](const Limits&) -> std::unique_ptr<PrefixTree> {
            if (n < static_cast<Symbol>(64 * kFewestGapWords)) {
              return std::make_unique<UnusedValuesTree<true>>(ranks, n);
            }
            return std::make_unique<UnusedValuesTree<false>>(ranks, n);
          },
          .appends = true,
          .trend = Prefixes::Trend::distinct};
}

}  // namespace rankwise::detail::permutations
