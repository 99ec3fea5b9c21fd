#pragma once

// Permutations as paths, for merging. Each step picks one of the unused values, and its symbol
// counts from 0 among them. So all the permutations of n need one state at each depth, and a fold
// remembers only what its statistic needs.

#include <vector>

#include "kernels/model/family.hpp"
#include "kernels/structures/patterns/statistics.hpp"

namespace rankwise::detail::permutations {

// What a path's symbols mean.
enum class Reading : std::uint8_t {
  // The next entry's place among the unused values: the Lehmer code.
  places,
  // The same for the permutation turned by half a circle: reversed and complemented. Some patterns
  // need far fewer states that way round, such as 231, which becomes 312.
  turned,
  // The same for the cycles written end to end, each with the largest unused value last. The path
  // 1 2 1 0 spells 2 4 3 1, which is (2 4)(3)(1). The greatest symbol closes a cycle.
  cycles,
  // As kBySwaps picks them.
  swaps,
  // No picking at all: the rows of shape_machine.hpp.
  shapes
};

struct PickingMachine {
  Reading reading;
  std::function<std::unique_ptr<Machine>()> make;
};

// Gives the family these machines, and its statistics their folds. A machine that reads places or
// swaps must be in the family's default order.
void add_machines(Family& family, const std::vector<PickingMachine>& machines);
// The machines of all permutations.
std::vector<PickingMachine> free_machines(Symbol n);

// A pattern function gives these two as its folds, and add_machines() sorts them out. The first is
// along places. The second is for the turned reading, and is empty unless that promises no more
// states. Both are empty if Threats cannot follow the patterns.
std::vector<FoldMaker> pattern_folds(const std::vector<patterns::WordPattern>& set,
                                     patterns::Question question, Bounds bounds, Symbol n);

}  // namespace rankwise::detail::permutations
