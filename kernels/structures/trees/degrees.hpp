#pragma once

// What follows from the degrees of a tree's vertices, whatever its root.

#include <array>
#include <cstdint>

#include "kernels/model/family.hpp"

namespace rankwise::detail::trees {

inline constexpr const char* kDegreesDefinition =
    "For each node in preorder, its number of children. The array `degree` counts neighbours.";

// A topological index: the sum over the edges of a weight, from 0 to 1, of their ends' degrees.
// The weights are added as fixed-point integers, so the order of the edges changes no bit.
class DegreeIndex {
 public:
  enum class Kind : std::uint8_t { randic, abc };

  DegreeIndex(Kind kind, std::int64_t most_nodes);

  Kind kind() const { return kind_; }
  // What the fixed-point number 1 stands for.
  double unit() const { return 1 / scale_; }
  std::int64_t weight(std::int64_t degree, std::int64_t other_degree) const {
    const bool is_tabulated = degree < kTabulated && other_degree < kTabulated;
    return static_cast<std::int64_t>(scale_ * (is_tabulated
                                                   ? (*table_)[degree][other_degree]
                                                   : real_weight(kind_, degree, other_degree)));
  }

 private:
  static constexpr std::int64_t kTabulated = 32;
  using Table = std::array<std::array<double, kTabulated>, kTabulated>;

  static double real_weight(Kind kind, std::int64_t degree, std::int64_t other_degree);
  static Table tabulate(Kind kind);

  Kind kind_;
  double scale_;
  const Table* table_;
};

// Adds `degree`, `degree_sequence`, `randic` and `abc` to a family that has the form `parents`.
void add_degrees(Family& family, Bounds nodes,
                 const std::function<TileFunction(const DegreeIndex&)>& make_kernel = {});

}  // namespace rankwise::detail::trees
