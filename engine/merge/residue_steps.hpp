#pragma once

#include <cstdint>
#include <vector>

#include "kernels/base/bounds.hpp"
#include "kernels/methods/merging/state_table.hpp"

namespace rankwise::detail {

// Remembers where a number takes a residue, within one level. Many states share a residue and
// differ only in the family's part, such as the sum that a partition has left.
class ResidueSteps {
 public:
  struct Step {
    bool is_known = false;
    bool is_alive = false;
    bool needs_numbers = false;
    std::uint32_t residue = 0;
  };

  explicit ResidueSteps(Bounds numbers) : numbers_(numbers) {}

  bool suits() const { return numbers_.spread() < kMostNumbers; }

  // The steps are then those from this residue.
  void open(std::size_t depth, KeyView residue) {
    if (depth != depth_ || steps_.size() > kMostSteps ||
        sources_.bytes() + targets_.bytes() > kMostBytes) {
      depth_ = depth;
      sources_.clear();
      targets_.clear();
      steps_.clear();
    }
    row_ = sources_.number_of(residue) * (numbers_.spread() + 1);
    steps_.resize(sources_.size() * (numbers_.spread() + 1));
  }
  // Null for a number that no object has.
  Step* by(std::int64_t number) {
    return numbers_.contains(number) ? &steps_[row_ + (number - numbers_.least)] : nullptr;
  }

  std::uint32_t keep(KeyView residue) { return targets_.number_of(residue); }
  KeyView residue_of(const Step& step) const { return targets_[step.residue]; }

 private:
  static constexpr std::uint64_t kMostNumbers = 1 << 12;
  static constexpr std::size_t kMostSteps = 1 << 21;
  static constexpr std::size_t kMostBytes = 1 << 22;

  Bounds numbers_;
  std::size_t depth_ = 0;
  StateTable sources_;
  StateTable targets_;
  std::vector<Step> steps_;  // a row for each source
  std::size_t row_ = 0;
};

}  // namespace rankwise::detail
