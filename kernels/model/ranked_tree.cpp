#include "kernels/model/ranked_tree.hpp"

#include <utility>

#include "kernels/base/assertion.hpp"

namespace rankwise::detail {

std::optional<Symbol> first_child(const Children& children) {
  if (children.kind == Children::Kind::leaf) return std::nullopt;
  if (children.kind == Children::Kind::list) {
    return children.list.empty() ? std::nullopt : std::optional(children.list.front());
  }
  for (Symbol i = 0; i <= children.most - children.least; ++i) {
    const Symbol symbol = children.descending ? children.most - i : children.least + i;
    if (children.gaps == nullptr || (children.gaps[symbol / 64] >> (symbol % 64) & 1) == 0) {
      return symbol;
    }
  }
  return std::nullopt;
}

PrefixTree::Place RankedTree::place_of(const BigInt& position) {
  return {.path = path_of(ranks_.unrank(position))};
}

BigInt RankedTree::position_of(ObjectView object) { return ranks_.rank(object); }

BigInt RankedTree::start_of(ObjectView path) {
  return path.empty() ? BigInt(0) : ranks_.rank(first_below(path));
}

Object RankedTree::first_below(ObjectView path) {
  Object leaf(path.begin(), path.end());
  while (true) {
    Children children;
    open(leaf, children);
    const std::optional<Symbol> child = first_child(children);
    if (!child) {
      RANKWISE_ASSERT(children.kind == Children::Kind::leaf);
      return object_at(std::move(leaf));
    }
    leaf.push_back(*child);
  }
}

}  // namespace rankwise::detail
