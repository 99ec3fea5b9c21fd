#include <numeric>

#include "kernels/base/error.hpp"
#include "kernels/families/plane_partitions/plane_partitions.hpp"
#include "kernels/methods/prefab/multiset_tiles.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail::plane_partitions {
namespace {

// The time grows as the square of n, times the count's length.
constexpr std::int64_t kLargestCounted = 20'000;

Objection objection(Symbol n, ObjectView partition) {
  const std::vector<ObjectView> rows = rows_of(partition);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (rows[i].empty()) return fmt::format("row {} is empty", i + 1);
    if (!std::ranges::is_sorted(rows[i], std::greater())) return fmt::format("row {} rises", i + 1);
    if (i == 0) continue;
    if (rows[i].size() > rows[i - 1].size()) {
      return fmt::format("row {} is longer than row {}", i + 1, i);
    }
    for (std::size_t j = 0; j < rows[i].size(); ++j) {
      if (rows[i][j] > rows[i - 1][j]) return fmt::format("column {} rises", j + 1);
    }
  }
  const auto sum = std::reduce(partition.begin(), partition.end(), std::int64_t{0});
  if (sum != n) return fmt::format("its sum is {}, but must be {}", sum, n);
  return std::nullopt;
}

// There are d cells of weight d, which gives MacMahon's product.
Prefab matrices(Symbol n) {
  require_size(n, kLargestCounted, "counting or sampling plane partitions");
  std::vector<BigInt> cells(n + 1);
  std::iota(cells.begin(), cells.end(), 0);
  return {std::move(cells), static_cast<std::size_t>(n)};
}

Figure labelled_cells(ObjectView partition) {
  CellsFigure figure;
  each_row(partition, [&](ObjectView row) {
    auto& cells = figure.rows.emplace_back();
    for (const Symbol entry : row) cells.push_back({true, std::to_string(entry)});
  });
  return figure;
}

Family make(const Arguments& arguments) {
  const auto n = static_cast<Symbol>(arguments.integer("n"));
  const prefab::Multisets set{.primes = kCells,
                              .stem = {},
                              .total = n,
                              .top = kCells.last(std::max(n, 1)),
                              .expand = from_matrix,
                              .factor = to_matrix};
  prefab::Multisets in_order = set;
  in_order.expand = from_nearby_matrix;
  const Lazy<Prefab> tables(std::bind_front(matrices, n));
  Family family{.count = [tables] { return tables->multisets().back(); },
                .objection = std::bind_front(objection, n),
                .length = {std::min(n, 1), std::max(2 * n - 1, 0)},
                .numbers = {kRowBreak, n},
                .coding = multiset_coding(set),
                .orders = {matrix_order(in_order)},
                .forms = forms(n),
                .statistics = statistics(n),
                .sample = multiset_sampler(set, tables),
                .figure = labelled_cells};
  add_matrix_machines(family, n);
  add_row_machine(family, n);
  add_cell_machine(family, n);
  return family;
}

}  // namespace

FamilyType plane_partitions_family() {
  return {.name = "plane-partitions",
          .definition =
              "Arrays of positive entries with sum N, flush left, in which no row or column rises "
              "(OEIS A000219). As numbers, an object is its rows with a 0 between each two.",
          .parameters = {{.name = "n", .definition = "the sum", .bounds = {0, 100'000'000}}},
          .make = make,
          .trials = {.example = "4",
                     .small = {"0", "1", "2", "3", "4", "5", "7", "12"},
                     .large = {"20", "40", "100", "127", "128", "255", "256"},
                     .benchmark = "40"}};
}

}  // namespace rankwise::detail::plane_partitions
