#include <limits>

#include "kernels/base/lazy.hpp"
#include "kernels/families/subspaces/subspaces.hpp"
#include "kernels/methods/appending/rule_machine.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail::subspaces {
namespace {

constexpr std::int64_t kMostSampledEntries = 100'000'000;

// Row reduction of a uniform matrix, without the arithmetic: it leaves each later column uniform,
// and that column holds a pivot unless it is zero below the pivots so far. Returns their number.
Symbol draw_echelon_form(Space space, Random& random, Object& matrix) {
  matrix.assign(space.entries(), 0);
  Symbol pivots = 0;
  for (Symbol column = 0; column < space.n; ++column) {
    Symbol zeros_end = pivots;
    while (zeros_end < space.k && random.below(space.q) == 0) ++zeros_end;
    if (zeros_end < space.k) {
      matrix[space.at(pivots++, column)] = 1;
      continue;
    }
    for (Symbol row = 0; row < pivots; ++row) {
      matrix[space.at(row, column)] = static_cast<Symbol>(random.below(space.q));
    }
  }
  return pivots;
}

// Every subspace has equally many bases, and more than a quarter of all matrices are bases.
void sample_span(Space space, Random& random, Object& matrix) {
  require_size(space.entries(), kMostSampledEntries, "the matrix of a sampled subspace");
  while (draw_echelon_form(space, random, matrix) < space.k) continue;
}

Figure matrix_cells(Space space, ObjectView matrix) {
  CellsFigure figure;
  for (Symbol row = 0; row < space.k; ++row) {
    const Symbol pivot = space.pivot(matrix, row);
    auto& cells = figure.rows.emplace_back();
    for (Symbol column = 0; column < space.n; ++column) {
      cells.push_back({column == pivot, std::to_string(matrix[space.at(row, column)])});
    }
  }
  return figure;
}

Statistic nonzeros(Space space) {
  return {.name = "nonzeros",
          .definition = "The number of nonzero entries in the reduced echelon form.",
          .bounds = {space.k, space.k + space.open_entries()},
          .of_object =
              [](ObjectView matrix) { return std::ssize(matrix) - std::ranges::count(matrix, 0); },
          .of_tile = std::bind_front(nonzeros_kernel(), space.k)};
}

Family make(const Arguments& arguments) {
  const auto number = [&](const char* name) {
    return static_cast<Symbol>(arguments.integer(name));
  };
  const Space space{number("n"), number("k"), number("q")};
  require_field(space.q);
  const Coding coding = subspaces::coding(space);
  const auto count = computed_once<BigInt>(std::bind_front(gaussian_binomial, space));
  Family family{.count = count,
                .objection = std::bind_front(echelon_objection, space),
                .length = {space.entries(), space.entries()},
                .numbers = {0, space.q - 1},
                .coding = coding,
                .orders = {select_order(space, coding, count)},
                .forms = {rows_form(space)},
                .statistics = {nonzeros(space)},
                .sample = space.k > space.n ? Sampler() : std::bind_front(sample_span, space),
                .figure = std::bind_front(matrix_cells, space)};
  add_select_machine(family, space);
  add_row_machine(family, space);
  drop_machines_if_wide(family, space.q);
  return family;
}

}  // namespace

FamilyType subspaces_family() {
  constexpr Bounds kDimensions{0, 1'000'000};
  return {
      .name = "subspaces",
      .definition =
          "Subspaces of dimension K in GF(Q)^N (OEIS A022166 for Q = 2). The digits of a field "
          "element in base p are its coefficients modulo the Conway polynomial, the constant last.",
      .parameters =
          {{.name = "n", .definition = "the dimension of the whole space", .bounds = kDimensions},
           {.name = "k", .definition = "the dimension of a subspace", .bounds = kDimensions},
           {.name = "q",
            .definition = "the size of the field, a prime power",
            .bounds = {2, std::numeric_limits<Symbol>::max()}}},
      .make = make,
      .trials = {.example = "4 2 2",
                 .small = {"0 0 2", "0 1 2", "3 0 5", "2 3 2", "1 1 2", "3 3 3", "3 1 2", "4 2 2",
                           "4 2 3", "5 3 2", "3 2 4", "3 1 9", "7 3 2", "9 8 2", "2 1 257"},
                 .large = {"8 4 3", "32 15 2", "32 16 2", "100 1 2", "70 69 2", "5 2 251",
                           "5 2 256", "4 2 4099", "3 2 65536", "4 2 2147483647"},
                 .benchmark = "10 5 2"}};
}

}  // namespace rankwise::detail::subspaces
