#include "kernels/families/plane_partitions/plane_partitions.hpp"

namespace rankwise::detail::plane_partitions {
namespace {

std::int64_t trace(ObjectView partition) {
  std::int64_t sum = 0;
  std::size_t diagonal = 0;
  each_row(partition, [&](ObjectView row) {
    if (diagonal < row.size()) sum += row[diagonal++];
  });
  return sum;
}

std::int64_t number_of_rows(ObjectView partition) {
  return partition.empty() ? 0 : 1 + std::ranges::count(partition, kRowBreak);
}

std::int64_t largest_entry(ObjectView partition) { return partition.empty() ? 0 : partition[0]; }

}  // namespace

std::vector<Statistic> statistics(Symbol n) {
  const Kernels kernel = kernels();
  const Bounds bounds{std::min(n, 1), n};
  return {
      {.name = "trace",
       .definition = "The sum of the entries on the main diagonal.",
       .bounds = bounds,
       .of_object = trace,
       .of_tile = kernel.trace},
      {.name = "rows",
       .definition = "The number of rows.",
       .bounds = bounds,
       .of_object = number_of_rows,
       .of_tile = kernel.rows},
      {.name = "largest",
       .definition = "The largest entry, or 0 if there is none.",
       .bounds = bounds,
       .of_object = largest_entry,
       .of_tile = kernel.largest,
       .cost = 2,
       .on_prefixes = std::bind_front(largest_on_cells, n)},
  };
}

}  // namespace rankwise::detail::plane_partitions
