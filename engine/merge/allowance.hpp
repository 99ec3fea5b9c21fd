#pragma once

#include <cstddef>
#include <optional>

#include "engine/cluster/cluster.hpp"
#include "kernels/methods/merging/levels.hpp"

namespace rankwise::detail {

// What a process may spend on merging.
struct Allowance {
  std::size_t bytes = std::size_t{1} << 30;
  int threads = 1;

  // By default half of the usable memory, shared as the node's cores are. Never over 7/8 of it.
  static Allowance of(const Cluster& cluster, int threads, std::optional<std::size_t> bytes);
  // They start their threads when a level first needs them.
  MergeResources resources() const;
};

// "level 12, 3,456 states"
std::string levels_text(const Levels& levels);

}  // namespace rankwise::detail
