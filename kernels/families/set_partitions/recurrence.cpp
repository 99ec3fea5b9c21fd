// The order of S(n, k) = k S(n - 1, k) + S(n - 1, k - 1).
//
// For n = 4 and k = 2: 1211, 1221, 1121, 1212, 1222, 1122, 1112.

#include <algorithm>

#include "kernels/families/set_partitions/completions.hpp"
#include "kernels/families/set_partitions/set_partitions.hpp"
#include "kernels/methods/recurrence/recurrence_order.hpp"
#include "kernels/methods/runs/runs.hpp"

namespace rankwise::detail::set_partitions {
namespace {

Triangle::Edges second_kind(Symbol /*m*/, Symbol j) { return {j, 1}; }

void join_blocks(ObjectView path, Object& partition) {
  partition.clear();
  Symbol blocks = 0;
  for (auto edge = path.rbegin(); edge != path.rend(); ++edge)
    partition.push_back(*edge < blocks ? *edge + 1 : ++blocks);
}

Object blocks_joined(ObjectView partition) {
  Object path;
  Symbol blocks = 0;
  for (const Symbol block : partition) path.push_back(block > blocks ? ++blocks : block - 1);
  std::ranges::reverse(path);
  return path;
}

// The first elements take all their partitions into some number of blocks. The last of those is
// 1 ... 1 2 3 ..., and ends the run, since the next may have the same later elements.
RunRule recurrence_runs(Symbol n, Symbol k, double objects) {
  const std::size_t width = widest_window(n, objects, [k](std::size_t elements) {
    return rough_completions(static_cast<Symbol>(elements), k).back().front();
  });
  return {.split = [width](ObjectView partition, RunFrame& frame) {
    frame.split(partition, 0, width);
    const Object& first = frame.middle;
    frame.ends_run = std::ranges::is_sorted(first) &&
                     std::ranges::count(first, 1) + first.back() - 1 == std::ssize(first);
  }};
}

}  // namespace

void add_recurrence_order(Family& family, Symbol n, Symbol k) {
  family.orders.push_back(
      recurrence_order({.definition = "N joins each block in turn, and then stands alone, in the "
                                      "lists for N - 1 (Nijenhuis and Wilf's SELECT).",
                        .n = n,
                        .k = k,
                        .edges = second_kind,
                        .decode = join_blocks,
                        .path_of = blocks_joined}));
  replay_runs(family, "recurrence", std::bind_front(recurrence_runs, n, k));
}

}  // namespace rankwise::detail::set_partitions
