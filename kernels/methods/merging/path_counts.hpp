#pragma once

#include <iosfwd>
#include <map>
#include <optional>
#include <vector>

#include "kernels/methods/merging/level_polynomials.hpp"
#include "kernels/model/machine.hpp"

namespace rankwise::detail {

// Counts an automaton's accepted paths, a level at a time.
class PathCounter {
 public:
  // By the values of their ending, followed by the sum of their labels. None is 0.
  using Counts = std::map<std::vector<std::int64_t>, BigInt>;

  PathCounter(AutomatonMaker make, bool has_labels, MergeResources resources);

  bool is_done() const { return levels_.size() == 0; }
  // A short piece of the work. It may throw CannotMerge.
  void advance();
  const Levels& levels() const { return levels_; }
  const Counts& counts() const { return counts_; }

  // The last whole level. Only the same program can read it, and must have checked the bytes.
  void save(std::ostream& out) const;
  void restore(std::istream& in);

 private:
  std::size_t bytes_of_counts() const;

  Levels levels_;
  LevelPolynomials polynomials_;
  Counts counts_;
};

// On this thread. Nothing, if the states would need more memory.
std::optional<BigInt> count_paths(const MachineType& type, std::size_t most_bytes);

}  // namespace rankwise::detail
