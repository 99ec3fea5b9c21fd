#pragma once

// Login nodes have many cores, but limit a process's address space and its threads. oneTBB ends the
// process when it cannot start a thread, so we find out first.

#include <cstddef>

namespace rankwise::detail {

// Users' code should find no less stack on a worker than on a main thread.
inline constexpr std::size_t kThreadStackBytes = std::size_t{16} << 20;

// How many of the wanted threads this process can start, and still have room to work; maybe none.
int startable_threads(int wanted);
// The same, but it fails if there is none.
int require_threads(int wanted);

}  // namespace rankwise::detail
