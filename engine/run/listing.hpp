#pragma once

// Writes a window of objects as lines, in order, on all threads and in bounded memory.

#include <cstdint>
#include <functional>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include "engine/schedule/interval_set.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail {

struct Listing {
  Interval window;
  std::string form = {};
  std::string where = {};
  std::vector<std::string> with = {};
  bool ranks = false;
  std::uint64_t limit = std::numeric_limits<std::uint64_t>::max();
  int threads = 1;
};

// `write` gets whole lines, from one thread at a time. If an expression fails on an object, the
// lines before it are written first.
void write_listing(const Family& family, const Order& order, Listing listing,
                   const std::function<void(std::string_view)>& write);

}  // namespace rankwise::detail
