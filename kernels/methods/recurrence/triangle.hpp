#pragma once

// Ranks from a triangular recurrence, such as those of the Stirling and Eulerian numbers.

#include <algorithm>
#include <vector>

#include "kernels/base/big.hpp"
#include "kernels/base/object.hpp"

namespace rankwise::detail {

// The paths from (n, k) to (0, 0), where (m, j) has some edges to (m - 1, j) and then some to
// (m - 1, j - 1). A path is the numbers of its edges. Parallel edges cost one division.
class Triangle {
 public:
  struct Edges {
    Symbol level;
    Symbol down;
  };
  using Recurrence = Edges (*)(Symbol m, Symbol j);

  Triangle(Symbol n, Symbol k, Recurrence edges);

  const BigInt& count() const { return paths(n_, k_); }
  BigInt rank(ObjectView path) const;
  Object unrank(BigInt rank) const;

 private:
  Symbol lowest(Symbol m) const { return std::max(k_ - (n_ - m), 0); }
  const BigInt& paths(Symbol m, Symbol j) const;

  Symbol n_;
  Symbol k_;
  Recurrence edges_;
  std::vector<std::vector<BigInt>> rows_;  // from lowest(m)
  BigInt none_;
};

}  // namespace rankwise::detail
