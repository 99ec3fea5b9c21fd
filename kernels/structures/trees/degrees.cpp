#include "kernels/structures/trees/degrees.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "kernels/base/real.hpp"

namespace rankwise::detail::trees {
namespace {

// A form's numbers: nodes count from 1, and a root's parent is 0.
using ListParents = decltype(Form::numbers);

// Valid until this thread's next call.
const Integers& find_degrees(const ListParents& list_parents, ObjectView tree, Integers& degrees) {
  thread_local Integers parents;
  list_parents(tree, parents);
  degrees.assign(parents.size(), 0);
  for (std::size_t node = 0; node < parents.size(); ++node) {
    if (parents[node] == 0) continue;
    ++degrees[node];
    ++degrees[parents[node] - 1];
  }
  return parents;
}

std::int64_t index_of_tree(const DegreeIndex& index, const ListParents& list_parents,
                           ObjectView tree) {
  thread_local Integers degrees;
  const Integers& parents = find_degrees(list_parents, tree, degrees);
  std::int64_t sum = 0;
  for (std::size_t node = 0; node < parents.size(); ++node) {
    if (parents[node] != 0) sum += index.weight(degrees[node], degrees[parents[node] - 1]);
  }
  return real_key(static_cast<double>(sum) * index.unit());
}

}  // namespace

DegreeIndex::DegreeIndex(Kind kind, std::int64_t most_nodes)
    : kind_(kind),
      scale_(std::ldexp(
          1, 63 - static_cast<int>(std::bit_width(static_cast<std::uint64_t>(most_nodes))))) {
  static const std::array tables{tabulate(Kind::randic), tabulate(Kind::abc)};
  table_ = &tables[static_cast<std::size_t>(kind)];
}

double DegreeIndex::real_weight(Kind kind, std::int64_t degree, std::int64_t other_degree) {
  const std::int64_t numerator = kind == Kind::randic ? 1 : degree + other_degree - 2;
  return std::sqrt(static_cast<double>(numerator) / static_cast<double>(degree * other_degree));
}

DegreeIndex::Table DegreeIndex::tabulate(Kind kind) {
  Table table{};
  for (std::int64_t a = 1; a < kTabulated; ++a) {
    for (std::int64_t b = 1; b < kTabulated; ++b) table[a][b] = real_weight(kind, a, b);
  }
  return table;
}

void add_degrees(Family& family, Bounds nodes,
                 const std::function<TileFunction(const DegreeIndex&)>& make_kernel) {
  const ListParents parents = family.form("parents").numbers;
  const Bounds neighbours{0, std::max<std::int64_t>(nodes.most - 1, 0)};
  family.arrays.push_back(
      {.name = "degree",
       .definition = "The number of neighbours of each node, numbered as in the form `parents`.",
       .length = nodes,
       .numbers = neighbours,
       .of_object = [parents](ObjectView tree, Integers& degrees) {
         find_degrees(parents, tree, degrees);
       }});
  family.arrays.push_back({.name = "degree_sequence",
                           .definition = "The same numbers, descending.",
                           .length = nodes,
                           .numbers = neighbours,
                           .of_object = [parents](ObjectView tree, Integers& degrees) {
                             find_degrees(parents, tree, degrees);
                             std::ranges::sort(degrees, std::greater());
                           }});

  const auto add_index = [&](DegreeIndex::Kind kind, std::string name, std::string definition) {
    const DegreeIndex index(kind, nodes.most);
    family.statistics.push_back(
        {.name = std::move(name),
         .definition = std::move(definition),
         .bounds = {0, real_key(static_cast<double>(std::max<std::int64_t>(neighbours.most, 1)))},
         .of_object = std::bind_front(index_of_tree, index, parents),
         .of_tile = make_kernel ? make_kernel(index) : nullptr,
         .cost = 2,
         .widest_lanes = LaneWidth::eight,
         .is_real = true});
  };
  add_index(DegreeIndex::Kind::randic, "randic",
            "The Randić index, a real: the sum of 1 / sqrt(a b) over the edges, whose ends have "
            "degrees a and b.");
  add_index(DegreeIndex::Kind::abc, "abc",
            "The atom-bond connectivity, a real: the sum of sqrt((a + b - 2) / (a b)) over the "
            "edges, whose ends have degrees a and b.");
}

}  // namespace rankwise::detail::trees
