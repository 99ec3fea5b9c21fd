#pragma once

// Where expressions only compare the numbers of a permutation with each other, a state need not
// hold the set of used values. An earlier number is known well enough by how many unused values lie
// below it: the next is larger just if its place among the unused is at least that. So alternating
// permutations have n states at a level, and not 2^n.

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "engine/expression/graph.hpp"
#include "kernels/model/machine.hpp"

namespace rankwise::detail {

class Comparisons {
 public:
  // Nothing, if the expressions read x in any other way.
  static std::optional<Comparisons> in(const Program::Graph& graph,
                                       const std::vector<Program::Id>& expressions);

  // For a machine that names places. Its step gives a bit for each earlier number that the new one
  // is compared with, which is set if the new one is larger.
  FoldMaker fold() const;
  int bit_of(std::int64_t earlier, std::int64_t later) const;
  int most_bits() const;

 private:
  std::map<std::int64_t, std::vector<std::int64_t>> earlier_;  // indices, by the later one
};

}  // namespace rankwise::detail
