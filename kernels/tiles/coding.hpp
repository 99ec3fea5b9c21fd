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

  // The vector statistics rely on how the order's own tiles divide head from tails. Whole objects,
  // such as samples, then go to the plain statistics.
  bool needs_head = false;
  // The code holds only what the statistics read, so it has no encode, decode or fixed length.
  // Every tile must bring a TileDecoder, or whole objects.
  bool lossy = false;
  // `verify` hashes the codes, since decoding would take far longer than its walks. An object must
  // then have one code in all orders. Result files hold the sums, so this is fixed once released.
  bool is_hashed = false;

  bool is_the_object() const { return !decode && !lossy; }
};

}  // namespace rankwise::detail
