#pragma once

// Jobs on a user's objects as they come, on all threads of one process.

#include "engine/observer.hpp"
#include "engine/plan.hpp"
#include "engine/run/listing.hpp"
#include "engine/run/run.hpp"
#include "engine/stream/object_lines.hpp"

namespace rankwise::detail {

// As lead() does, but the result's window grows to hold the lines that were read. Returns why it
// stopped early, if it did.
std::string tally_stream(const Task& task, ObjectLines& lines, Result& result,
                         const RunOptions& options, const Observer& observer);

// As write_listing() does, for the lines with these numbers.
void list_stream(const Plan& plan, const Listing& listing, ObjectLines& lines,
                 const Interval& window, int threads, const LineOutput& write);

}  // namespace rankwise::detail
