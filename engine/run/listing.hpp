#pragma once

#include <functional>
#include <string_view>

#include "engine/plan.hpp"
#include "engine/schedule/interval_set.hpp"

namespace rankwise::detail {

// Gets whole lines, from one thread at a time.
using LineOutput = std::function<void(std::string_view)>;

// Writes the matches in a window as lines, in order and in bounded memory. If an expression fails
// on an object, the lines before it are written first.
void write_listing(const Plan& plan, const Listing& listing, Interval window, int threads,
                   const LineOutput& write);

}  // namespace rankwise::detail
