#pragma once

// Tiles for a few numbers from a wide range, in an order that moves the first number fastest.
// Nearly every step then continues a *ramp*: 1 7 9, 2 7 9, ..., 6 7 9. So the successor leaps each
// ramp.

#include "kernels/methods/recoding/changing_rows.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail::subsets {

// The successor's ramp() says how many of its next steps only add its kSlopes to the first numbers,
// or their negatives if it is_falling(), and leap(steps) takes one or more of those.
template <class Stepper>
struct RampWalk {
  Stepper successor;

  template <class T>
  void begin(ChangingRows<T>& /*rows*/) {}

  template <class T>
  bool step(ChangingRows<T>& rows) {
    const Symbol steps = std::min(successor.ramp(), Symbol{ChangingRows<T>::kLongestStep - 1});
    const ObjectView numbers = successor.object();
    const Symbol sign = successor.is_falling() ? -1 : 1;
    std::size_t row = 0;
    for (const Symbol slope : Stepper::kSlopes) {
      rows.set_ramp(row, numbers[row], sign * slope, steps + 1);
      ++row;
    }
    for (; row < numbers.size(); ++row) rows.update(row, numbers[row]);
    rows.add_objects(steps + 1);
    if (steps > 0) successor.leap(steps);
    return successor.next();
  }
};

// Gives the order such tiles if its ramps are long on average, or its numbers too large to replay.
// `start` makes the successor at an object.
template <class Start>
void leap_ramps(Family& family, std::string_view order_name, Start start) {
  constexpr Symbol kShortestMeanRamp = 5;
  using Stepper = std::invoke_result_t<Start, const Object&>;
  const std::size_t length = family.coding.length;
  const Symbol largest = family.coding.largest;
  Order& order = *std::ranges::find(family.orders, order_name, &Order::name);
  if (length < Stepper::kSlopes.size() || length > kDeepestTail) return;
  if (order.tiles && largest < kShortestMeanRamp * static_cast<Symbol>(length + 1)) return;
  const auto walk_at = [start, unrank = order.unrank](const BigInt& rank) {
    return RampWalk<Stepper>{start(unrank(rank))};
  };
  with_lane_type(width_for(largest), [&]<class T>(T) {
    if constexpr (sizeof(T) <= sizeof(Symbol)) order.tiles = change_tiles<T>(length, walk_at);
  });
}

}  // namespace rankwise::detail::subsets
