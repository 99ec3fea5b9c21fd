#pragma once

// Nijenhuis and Wilf's SELECT (chapter 13): the order that a triangular recurrence gives by itself.
// An object is a path of the Triangle, and paths come in lexicographic order of their edges'
// numbers. So the largest element changes least often.

#include <functional>
#include <string>

#include "kernels/methods/recoding/recoded_tiles.hpp"
#include "kernels/methods/recurrence/triangle.hpp"
#include "kernels/model/order.hpp"

namespace rankwise::detail {

struct RecurrenceOrder {
  std::string definition;
  Symbol n;
  Symbol k;
  // (m, j) must have paths just where 1 <= j <= m, and at (0, 0).
  Triangle::Recurrence edges;
  std::function<void(ObjectView path, Object& object)> decode;
  std::function<Object(ObjectView object)> path_of;
  // `decode` in lanes, if an object is its own code, of n numbers up to n.
  Recode decode_lanes = nullptr;
};

// Its name is `recurrence`.
Order recurrence_order(const RecurrenceOrder& described);

}  // namespace rankwise::detail
