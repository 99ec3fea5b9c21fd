#include "kernels/families/tableaux/tableaux.hpp"

namespace rankwise::detail::tableaux {
namespace {

std::int64_t descents(ObjectView tableau) {
  std::int64_t count = 0;
  for (std::size_t i = 1; i < tableau.size(); ++i) count += tableau[i] > tableau[i - 1] ? 1 : 0;
  return count;
}

std::int64_t major_index(ObjectView tableau) {
  std::int64_t sum = 0;
  for (std::int64_t i = 1; i < std::ssize(tableau); ++i) sum += tableau[i] > tableau[i - 1] ? i : 0;
  return sum;
}

// The lowest and highest powers in the q-analogue of the hook formula.
Bounds major_index_bounds(const Shape& shape) {
  const auto pairs = [](std::int64_t n) { return n * (n - 1) / 2; };
  Bounds bounds{0, pairs(shape.cells())};
  for (std::int64_t row = 0; row < shape.height(); ++row) {
    bounds.least += row * shape.rows[row];
    bounds.most -= pairs(shape.rows[row]);
  }
  return bounds;
}

}  // namespace

std::vector<Statistic> statistics(const Shape& shape) {
  const Kernels kernel = kernels();
  std::vector<Statistic> all = {
      {.name = "descents",
       .definition = "The number of entries i with i + 1 in a lower row.",
       .bounds = {std::max(shape.height() - 1, 0), shape.cells() - shape.width()},
       .of_object = descents,
       .of_tile = kernel.descents},
      {.name = "major_index",
       .definition = "The sum of the entries i with i + 1 in a lower row.",
       .bounds = major_index_bounds(shape),
       .of_object = major_index,
       .of_tile = kernel.major_index},
  };
  add_prefix_bounds(all, shape);
  return all;
}

}  // namespace rankwise::detail::tableaux
