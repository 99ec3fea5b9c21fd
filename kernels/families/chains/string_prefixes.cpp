// The rows as a tree of prefixes. A path is the start of a row's last string. Where the 0s have
// closed all the 1s no bit is free, so up to there the first string is the same.

#include <utility>

#include "kernels/families/chains/chains.hpp"
#include "kernels/model/ranked_tree.hpp"

namespace rankwise::detail::chains {
namespace {

class LastStringTree final : public RankedTree {
 public:
  LastStringTree(Symbol n, Ranks ranks) : RankedTree(std::move(ranks)), by_depth_(n + 1) {}

  void open(ObjectView path, Children& children) override {
    const std::size_t depth = path.size();
    Stage& stage = by_depth_[depth];
    if (depth > 0) {
      stage = by_depth_[depth - 1];
      stage.open_ones += 2 * path.back() - 1;
      if (stage.open_ones == 0) stage.closed_bits = static_cast<Symbol>(depth);
    }
    children = {.kind = is_whole(path) ? Children::Kind::leaf : Children::Kind::range,
                .least = stage.open_ones > 0 ? 0 : 1,
                .most = 1};
  }

  void describe(Prefix& prefix) override {
    if (is_whole(prefix.path)) {
      to_first(prefix.path, first_);
      prefix.front = first_;
    } else {
      prefix.front = prefix.path.first(by_depth_[prefix.path.size()].closed_bits);
    }
  }

 private:
  struct Stage {
    Symbol open_ones = 0;
    Symbol closed_bits = 0;
  };

  bool is_whole(ObjectView path) const { return path.size() + 1 == by_depth_.size(); }

  Object path_of(Object first) const override {
    Object last;
    to_last(first, last);
    return last;
  }
  Object object_at(Object path) const override { return first_of(path); }

  std::vector<Stage> by_depth_;
  Object first_;
};

}  // namespace

Prefixes string_prefixes(Symbol n, const Order& order) {
  return {.make_tree = [n, ranks = RankedTree::Ranks(order)](const Limits&) {
    return std::make_unique<LastStringTree>(n, ranks);
  }};
}

// A row has one string more than its last has open 1s.
BoundsFunction length_on_prefixes(Symbol n) {
  return [n, open_ones = Object(n + 1)](const Prefix& prefix) mutable {
    const auto depth = static_cast<Symbol>(prefix.path.size());
    if (depth > 0) open_ones[depth] = open_ones[depth - 1] + 2 * prefix.path.back() - 1;
    const Symbol left = n - depth;
    return Bounds{1 + std::max(open_ones[depth] - left, n % 2), 1 + open_ones[depth] + left};
  };
}

}  // namespace rankwise::detail::chains
