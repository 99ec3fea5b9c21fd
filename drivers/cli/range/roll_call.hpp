#pragma once

// How MPI ranks go from one job to the next. A job leaves mail behind, such as a late report or a
// lease that nobody took, which the next job must not read. Each channel keeps its order, so a mark
// on it parts the old mail from the new:
//
//   1. Rank 0 stops any worker that still runs, and names the next job on the channel of inputs.
//   2. Each other rank answers on the channel of reports.
//   3. When all have, rank 0 marks the channel of instructions, and they start.

#include <optional>
#include <string>

#include "engine/cluster/cluster.hpp"

namespace rankwise::detail {

// On rank 0. False if a signal or the deadline came first. Throws another rank's error.
bool call_ranks(Cluster& cluster, const std::string& job, double deadline);
// On the others. Nothing, once rank 0 has ended.
std::optional<std::string> answer_call(Cluster& cluster);

}  // namespace rankwise::detail
