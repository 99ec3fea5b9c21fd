#include "kernels/structures/graphs/weights.hpp"

#include <algorithm>
#include <numeric>

#include "kernels/base/big.hpp"
#include "kernels/base/error.hpp"

namespace rankwise::detail::graphs {
namespace {

constexpr std::int64_t kMostScale = 1'000'000'000'000'000'000;
constexpr std::int64_t kMostTotal = std::int64_t{1} << 62;

// A power of ten if one serves, since the weights then keep their digits.
BigInt scale_that_clears(const BigInt& denominator) {
  for (BigInt power = 1; power <= kMostScale; power *= 10) {
    if (power % denominator == 0) return power;
  }
  return denominator;
}

}  // namespace

Bounds Weights::bounds_of_sum(std::size_t edges) const {
  std::vector<std::int64_t> sorted = of_edge;
  std::ranges::sort(sorted);
  const auto taken = static_cast<std::ptrdiff_t>(std::min(edges, sorted.size()));
  return {std::reduce(sorted.begin(), sorted.begin() + taken),
          std::reduce(sorted.end() - taken, sorted.end())};
}

Weights scaled_weights(const Graph& graph, std::int64_t scale) {
  if (graph.weights.empty() && scale == 1) {
    // The edges' numbers, whose sum is far below the limit, need no rationals.
    Weights numbers{.of_edge = std::vector<std::int64_t>(graph.edges.size())};
    std::iota(numbers.of_edge.begin(), numbers.of_edge.end(), 1);
    return numbers;
  }
  BigInt denominator = 1;
  mpq_class total = 0;
  for (std::size_t edge = 0; edge < graph.edges.size(); ++edge) {
    const mpq_class weight = graph.weight(edge);
    denominator = lcm(denominator, weight.get_den());
    total += abs(weight);
  }
  Weights weights{.of_edge = std::vector<std::int64_t>(graph.edges.size())};
  const bool whole = scale % denominator == 0;
  const BigInt needed = whole ? BigInt(scale) : scale_that_clears(denominator);
  if (needed > kMostScale || total * needed > kMostTotal) {
    weights.unavailable = fmt::format(
        "as integers (--weight-scale {}), the weights add up to more than the limit of 2^62; round "
        "them to fewer digits",
        needed.get_str());
  } else if (!whole) {
    weights.unavailable =
        fmt::format("the graph's weights have decimals; --weight-scale {} makes them integers",
                    needed.get_str());
  } else {
    for (std::size_t edge = 0; edge < graph.edges.size(); ++edge) {
      weights.of_edge[edge] = mpq_class(graph.weight(edge) * scale).get_num().get_si();
    }
  }
  return weights;
}

Parameter scale_parameter() {
  return {.name = "scale",
          .definition = "multiplies the weights, to make integers of decimals",
          .bounds = {1, kMostScale},
          .flag = "weight-scale"};
}

Weights weights_of(const Graph& graph, const Arguments& arguments) {
  return scaled_weights(graph, arguments.optional_integer("scale").value_or(1));
}

}  // namespace rankwise::detail::graphs
