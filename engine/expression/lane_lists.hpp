#pragma once

// For the parts of an evaluation that go one lane at a time.

#include <array>
#include <cstring>

#include "engine/expression/evaluator.hpp"
#include "kernels/base/error.hpp"

namespace rankwise::detail::expression {

class LaneLister {
 public:
  // Valid until the next call.
  LaneList operator()(const Selection& selection) {
    if (selection.is_everything()) return first_lanes(selection.size);
    std::size_t count = 0;
    for (std::size_t start = 0; count < selection.count; start += sizeof(std::uint64_t)) {
      std::uint64_t eight = 0;
      std::memcpy(&eight, selection.flags + start, sizeof eight);
      if (eight == 0) continue;
      for (std::size_t lane = start; lane < start + sizeof eight; ++lane) {
        listed_[count] = static_cast<Lane>(lane);
        count += selection.flags[lane];
      }
    }
    return {listed_.data(), count};
  }

 private:
  std::array<Lane, kTileLanes + 1> listed_ = {};
};

// Lane lanes[i] becomes value(i).
template <class Value>
void fill_lanes(Column& column, LaneList lanes, Value value) {
  with_lane_type(column.width(), [&]<class T>(T) {
    T* const out = column.lanes<T>();
    std::size_t i = 0;
    try {
      for (; i < lanes.size(); ++i) out[lanes[i]] = static_cast<T>(value(i));
    } catch (const Error& error) {
      throw LaneFailure{lanes[i], error.what()};
    }
  });
}

}  // namespace rankwise::detail::expression
