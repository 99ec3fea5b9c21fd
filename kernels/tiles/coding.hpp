#pragma once

#include <cstddef>
#include <functional>

#include "kernels/base/object.hpp"

namespace rankwise::detail {

// How many of an object's first and last numbers a tile's head decides.
struct Margins {
  std::size_t front = 0;
  std::size_t back = 0;
};

// What tiles hold: each object as `length` symbols from 0 to `largest`, in whatever code suits the
// statistics. Without encode and decode, the code is the object itself.
struct Coding {
  std::size_t length = 0;
  Symbol largest = 0;
  std::function<void(ObjectView object, Object& code)> encode = {};
  std::function<void(ObjectView code, Object& object)> decode = {};
  // Give this if the numbers between the margins depend on the tail table alone: they are then
  // decoded once for each table, and not once for each object.
  std::function<Margins(ObjectView head)> margins = {};
};

}  // namespace rankwise::detail
