#pragma once

#include <memory>
#include <utility>

#include "kernels/model/order.hpp"

namespace rankwise::detail::backtrack {

// For a search in a user's code, whose memory references cannot be counted.
inline Order without_mems(Order order) {
  Order whole = *order.in_one_piece;
  whole.steps.count_mems = order.steps.count_mems = nullptr;
  order.in_one_piece = std::make_shared<const Order>(std::move(whole));
  return order;
}

}  // namespace rankwise::detail::backtrack
