#include <cmath>

#include "kernels/families/partitions/partitions.hpp"

namespace rankwise::detail::partitions {
namespace {

std::int64_t number_of_parts(ObjectView parts) { return std::ssize(parts); }

std::int64_t largest_part(ObjectView parts) { return parts.empty() ? 0 : parts[0]; }

std::int64_t distinct_parts(ObjectView parts) {
  std::int64_t distinct = 0;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    distinct += i == 0 || parts[i] != parts[i - 1] ? 1 : 0;
  }
  return distinct;
}

std::int64_t odd_parts(ObjectView parts) {
  return std::ranges::count_if(parts, [](Symbol part) { return part % 2 == 1; });
}

std::int64_t durfee(ObjectView parts) {
  std::int64_t side = 0;
  while (side < std::ssize(parts) && parts[side] > side) ++side;
  return side;
}

std::int64_t dyson_rank(ObjectView parts) { return largest_part(parts) - number_of_parts(parts); }

}  // namespace

std::vector<Statistic> statistics(Size size) {
  const Kernels kernel = kernels();
  const Symbol least = std::min(size.n, 1);
  const Bounds parts{least, size.most_parts()};
  const Bounds largest{size.largest.value_or(least), size.largest.value_or(size.n)};
  const auto root = [](double area) { return static_cast<std::int64_t>(std::sqrt(area)); };
  return {
      {.name = "parts",
       .definition = "The number of parts.",
       .bounds = parts,
       .of_object = number_of_parts,
       .of_tile = kernel.parts},
      {.name = "largest",
       .definition = "The largest part, or 0 if there is none.",
       .bounds = largest,
       .of_object = largest_part,
       .of_tile = kernel.largest},
      {.name = "distinct_parts",
       .definition = "The number of different parts.",
       .bounds = {least, root(2.0 * size.n)},
       .of_object = distinct_parts,
       .of_tile = kernel.distinct_parts},
      {.name = "odd_parts",
       .definition = "The number of odd parts, with repeats.",
       .bounds = {0, parts.most},
       .of_object = odd_parts,
       .of_tile = kernel.odd_parts},
      {.name = "durfee",
       .definition =
           "The side of the Durfee square: the largest d such that d parts are at least d.",
       .bounds = {least, root(size.n)},
       .of_object = durfee,
       .of_tile = kernel.durfee},
      {.name = "dyson_rank",
       .definition = "The largest part less the number of parts.",
       .bounds = {largest.least - parts.most, largest.most - parts.least},
       .of_object = dyson_rank,
       .of_tile = kernel.dyson_rank},
  };
}

}  // namespace rankwise::detail::partitions
