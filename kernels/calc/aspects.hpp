#pragma once

// A graph's aspects are the eigenvalues of its Laplacian (Knuth, section 7.2.1.6, exercises 104 to
// 106). Those of a graph that is built from others follow from theirs, and their product counts its
// spanning trees. They are kept exactly, as the roots of an integer polynomial.

#include <optional>
#include <vector>

#include "kernels/base/big.hpp"
#include "kernels/structures/graphs/graph.hpp"

namespace rankwise::detail {

struct Aspects {
  static constexpr std::int64_t kLargestGiven = 400;
  static constexpr std::int64_t kLargestBuilt = 2500;

  // Loops are left out. It refuses a digraph.
  static Aspects of(const graphs::Graph& graph);

  std::int64_t vertices() const { return std::ssize(coefficients) - 1; }
  BigInt spanning_trees() const;

  std::vector<BigInt> coefficients;    // from the constant up
  std::optional<std::int64_t> degree;  // if all vertices have the same
  bool is_simple;
};

// Each refuses graphs for which its rule does not hold.
Aspects aspects_of_complement(const Aspects& a);
Aspects aspects_of_line_graph(const Aspects& a);
Aspects aspects_of_union(const Aspects& a, const Aspects& b);
Aspects aspects_of_join(const Aspects& a, const Aspects& b);
Aspects aspects_of_cartesian_product(const Aspects& a, const Aspects& b);
Aspects aspects_of_direct_product(const Aspects& a, const Aspects& b);
Aspects aspects_of_strong_product(const Aspects& a, const Aspects& b);

}  // namespace rankwise::detail
