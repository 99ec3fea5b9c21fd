#pragma once

// The statistics of permutations as folds, for each way to read a path (machines.hpp). None looks
// at the machine's state, so they also serve restricted permutations.

#include <string_view>

#include "kernels/model/machine.hpp"

namespace rankwise::detail::permutations {

// Each is empty if the statistic has no such fold at this size.
FoldMaker fold_along_places(std::string_view statistic, Symbol n);
FoldMaker fold_when_turned(std::string_view statistic, Symbol n);
FoldMaker fold_along_cycles(std::string_view statistic, Symbol n);
// Its steps return the entries.
FoldMaker entries_along_places(Symbol n);
// Translates each swap into a place, for which it must remember the whole row of unused values.
FoldMaker along_swaps(FoldMaker along_places, Symbol n);

}  // namespace rankwise::detail::permutations
