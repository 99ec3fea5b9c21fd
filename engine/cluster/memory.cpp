#include "engine/cluster/memory.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cstdint>
#include <fstream>

#include "engine/cluster/control_groups.hpp"
#include "engine/cluster/launcher.hpp"

namespace rankwise::detail {

std::size_t control_group_memory(const std::filesystem::path& membership,
                                 const std::filesystem::path& mount) {
  std::size_t least = SIZE_MAX;
  for (const auto& group : control_groups(membership, mount)) {
    // Versions 2 and 1. No limit is "max", or a huge number.
    for (const char* const name : {"memory.max", "memory.limit_in_bytes"}) {
      if (std::size_t bytes = 0; std::ifstream(group / name) >> bytes)
        least = std::min(least, bytes);
    }
  }
  return least;
}

std::size_t usable_memory() {
  std::size_t bytes = control_group_memory("/proc/self/cgroup", "/sys/fs/cgroup");
  bytes = std::min<std::size_t>(bytes, sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit limit{}; getrlimit(resource, &limit) == 0)
      bytes = std::min<std::size_t>(bytes, limit.rlim_cur);
  }
  // Some sites enforce these by polling, with no control group.
  const int megabytes = environment_number("SLURM_MEM_PER_NODE")
                            .value_or(environment_number("SLURM_MEM_PER_CPU").value_or(0) *
                                      environment_number("SLURM_CPUS_ON_NODE").value_or(0));
  return megabytes > 0 ? std::min(bytes, static_cast<std::size_t>(megabytes) << 20) : bytes;
}

}  // namespace rankwise::detail
