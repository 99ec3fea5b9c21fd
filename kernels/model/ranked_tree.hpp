#pragma once

#include <optional>

#include "kernels/model/order.hpp"

namespace rankwise::detail {

// The first of a node's children, in the order's sequence.
std::optional<Symbol> first_child(const Children& children);

// The tree of a ranked order, whose positions come from the order's rank and unrank.
class RankedTree : public PrefixTree {
 public:
  struct Ranks {
    explicit Ranks(const Order& order) : rank(order.rank), unrank(order.unrank) {}

    decltype(Order::rank) rank;
    decltype(Order::unrank) unrank;
  };

  explicit RankedTree(Ranks ranks) : ranks_(std::move(ranks)) {}

  Place place_of(const BigInt& position) override;
  BigInt position_of(ObjectView object) override;
  BigInt start_of(ObjectView path) override;

 protected:
  // An object's path, and the reverse. As they stand, they suit a tree that appends.
  virtual Object path_of(Object object) const { return object; }
  virtual Object object_at(Object path) const { return path; }
  // The order's first object below a node whose parent is open. This one opens first children down
  // to a leaf, so a tree that has dead ends or heeds Limits must replace it.
  virtual Object first_below(ObjectView path);

 private:
  Ranks ranks_;
};

}  // namespace rankwise::detail
