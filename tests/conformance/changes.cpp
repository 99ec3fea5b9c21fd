// What a Gray order says that it changed is all that it changed.

#include <algorithm>

#include "tests/conformance/conformance.hpp"

namespace rankwise::detail {
namespace {

Object changed(Object object, const Change& change) {
  if (const auto [low, high] = change.swapped; low != 0) {
    EXPECT_LT(low, high);
    std::swap(object.at(low - 1), object.at(high - 1));
  }
  if (change.removed != 0) {
    EXPECT_EQ(std::erase(object, change.removed), 1);
  }
  if (change.added != 0)
    object.insert(std::ranges::lower_bound(object, change.added), change.added);
  return object;
}

TEST_P(Conformance, ReportsWhatChanged) {
  each_order(Trials::all, [this](const Family& family, const Order& order) {
    if (family.positions(order) == 0 || !order.steps.cursor(0)->change()) return;
    for (const auto& [position, objects, reaches_end] : windows(family, order)) {
      const std::unique_ptr<Cursor> cursor = order.steps.cursor(position);
      cursor->next();
      for (std::size_t step = 1; step < objects.size(); ++step) {
        cursor->next();
        ASSERT_EQ(changed(objects[step - 1], cursor->change().value()), objects[step])
            << "step " << step << " from position " << position;
      }
    }
  });
}

}  // namespace
}  // namespace rankwise::detail
