#include "engine/cluster/cores.hpp"

#include <fmt/format.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <thread>
#include <vector>
#include "engine/cluster/control_groups.hpp"

namespace rankwise::detail {
namespace {

CoreSet cores_of(pid_t process) {
  CoreSet cores;
  std::array<cpu_set_t, sizeof(CoreSet) / sizeof(cpu_set_t)> mask{};
  const bool known = sched_getaffinity(process, sizeof mask, mask.data()) == 0;
  const std::size_t online = std::thread::hardware_concurrency();
  for (std::size_t core = 0; core < cores.size(); ++core) {
    cores[core] = known ? CPU_ISSET_S(core, sizeof mask, mask.data()) : core < online;
  }
  return cores;
}

std::optional<int> least(std::optional<int> a, std::optional<int> b) {
  if (a && b) return std::min(*a, *b);
  return a ? a : b;
}

// Version 2 keeps "QUOTA PERIOD" in one file, and version 1 in two. No limit is "max" or -1.
std::optional<int> quota_in(const std::filesystem::path& group) {
  std::int64_t quota = 0;
  std::int64_t period = 0;
  if (!(std::ifstream(group / "cpu.max") >> quota >> period)) {
    std::ifstream(group / "cpu.cfs_quota_us") >> quota;
    std::ifstream(group / "cpu.cfs_period_us") >> period;
  }
  if (quota <= 0 || period <= 0) return std::nullopt;
  return static_cast<int>((quota + period - 1) / period);
}

}  // namespace

CoreSet own_cores() { return cores_of(0); }

std::optional<int> control_group_quota(const std::filesystem::path& membership,
                                       const std::filesystem::path& mount) {
  std::optional<int> quota;
  for (const auto& group : control_groups(membership, mount)) quota = least(quota, quota_in(group));
  return quota;
}

Node Node::inspect() {
  const bool in_step = Launcher::detect().kind == Launcher::Kind::srun;
  return {.launcher_cores = cores_of(getppid()),
          .quota = least(control_group_quota("/proc/self/cgroup", "/sys/fs/cgroup"),
                         environment_number("SLURM_CPUS_ON_NODE")),
          .rank_quota = in_step ? environment_number("SLURM_CPUS_PER_TASK") : std::nullopt};
}

CoreShare share_cores(const Node& node, std::span<const CoreSet> ranks, std::size_t mine,
                      Launcher::Kind launcher) {
  // Ranks take turns at claiming a free core of theirs, while the quota lasts.
  const int quota = node.quota.value_or(static_cast<int>(CoreSet().size()));
  std::vector<std::size_t> next_core(ranks.size());
  CoreSet claimed;
  int used = 0;
  int threads = 0;
  for (int before = -1; before < used;) {
    before = used;
    for (std::size_t rank = 0; rank < ranks.size() && used < quota; ++rank) {
      std::size_t& core = next_core[rank];
      while (core < claimed.size() && (claimed[core] || !ranks[rank][core])) ++core;
      if (core == claimed.size()) continue;
      claimed.set(core);
      ++used;
      if (rank == mine) ++threads;
    }
  }

  CoreShare share{.threads = std::max(1, std::min(threads, node.rank_quota.value_or(threads)))};
  const int offered = std::min(quota, static_cast<int>(node.launcher_cores.count()));
  if (launcher != Launcher::Kind::none && used < offered) {
    share.warning = fmt::format(
        "the launcher bound this node's ranks to {} of its {} cores; to use them all, add {}", used,
        offered, Launcher{.kind = launcher}.binding_advice());
  }
  return share;
}

}  // namespace rankwise::detail
