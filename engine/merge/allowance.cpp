#include "engine/merge/allowance.hpp"

#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <memory>

#include "engine/cluster/memory.hpp"
#include "engine/run/task_pool.hpp"
#include "kernels/base/quantities.hpp"

namespace rankwise::detail {

Allowance Allowance::of(const Cluster& cluster, int threads, std::optional<std::size_t> bytes) {
  const std::size_t usable = usable_memory();
  const std::size_t cores = std::max(1U, std::thread::hardware_concurrency());
  const std::size_t ranks_on_node =
      std::clamp<std::size_t>(cores / cluster.cores().threads, 1, cluster.size());
  return {.bytes = std::min(bytes.value_or(usable / 2 / ranks_on_node), usable / 8 * 7),
          .threads = threads};
}

MergeResources Allowance::resources() const {
  return {.bytes = bytes,
          .threads = static_cast<std::size_t>(threads),
          .run_all = [threads = threads, pool = std::shared_ptr<TaskPool>()](
                         std::size_t count, const MergeResources::Job& job) mutable {
            if (!pool) pool = std::make_shared<TaskPool>(threads, true);
            (*pool)->execute([&] { tbb::parallel_for(std::size_t{0}, count, job); });
          }};
}

std::string levels_text(const Levels& levels) {
  return fmt::format("level {}, {}", levels.depth(), counted(levels.size(), "state"));
}

}  // namespace rankwise::detail
