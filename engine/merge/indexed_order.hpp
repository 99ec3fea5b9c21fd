#pragma once

#include <functional>
#include <string>

#include "kernels/model/family.hpp"

namespace rankwise::detail {

struct CountedOrder {
  Order order;
  BigInt count;
};

// Ranks the objects that meet a condition which cannot merge. One search finds them all, and keeps
// as many as the memory allows, evenly spaced; the others are searched for again from there.
// `report` gets the share done, ten times a second.
CountedOrder indexed_order(const Family& family, const std::string& condition, std::size_t bytes,
                           const std::function<void(double)>& report);

}  // namespace rankwise::detail
