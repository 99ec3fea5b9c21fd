#include "kernels/model/family.hpp"
#include "kernels/base/error.hpp"
#include "kernels/base/lazy.hpp"
#include "kernels/families/tableaux/tableaux.hpp"
#include "kernels/structures/exact/balanced_product.hpp"

namespace rankwise::detail::tableaux {
namespace {

constexpr std::int64_t kMostCells = 10'000'000;

Shape checked_shape(const std::vector<std::int64_t>& lengths) {
  if (const auto before = std::ranges::adjacent_find(lengths, std::less());
      before != lengths.end()) {
    refuse(
        "a shape's rows must not grow, but row {} has {} cells after a row of {}; give them "
        "longest first",
        before - lengths.begin() + 2, before[1], before[0]);
  }
  require_size(std::reduce(lengths.begin(), lengths.end()), kMostCells, "a tableau");
  return {Object(lengths.begin(), std::ranges::find(lengths, 0))};
}

BigInt hook_formula(const Shape& shape) {
  const Object columns = shape.columns();
  const BigInt hooks = balanced_product(0, shape.rows.size(), [&](std::size_t row) {
    return balanced_product(0, shape.rows[row], [&](std::size_t column) {
      return (shape.rows[row] - column) + (columns[column] - row) - 1;
    });
  });
  BigInt count = factorial(shape.cells());
  mpz_divexact(count.get_mpz_t(), count.get_mpz_t(), hooks.get_mpz_t());
  return count;
}

Objection objection(const Shape& shape, ObjectView tableau) {
  Object filled(shape.rows.size());
  for (std::size_t i = 0; i < tableau.size(); ++i) {
    const Symbol row = tableau[i] - 1;
    if (++filled[row] > shape.rows[row]) {
      return fmt::format("entry {} is in row {}, whose length must be {}", i + 1, row + 1,
                         shape.rows[row]);
    }
    if (row > 0 && filled[row] > filled[row - 1]) {
      return fmt::format("entry {} is in row {}, with no smaller entry above it", i + 1, row + 1);
    }
  }
  return std::nullopt;
}

Figure cells(const Shape& shape, ObjectView tableau) {
  CellsFigure figure;
  figure.rows.resize(shape.rows.size());
  for (std::size_t i = 0; i < tableau.size(); ++i) {
    figure.rows[tableau[i] - 1].push_back({true, std::to_string(i + 1)});
  }
  return figure;
}

void backwards(ObjectView from, Object& to) { to.assign(from.rbegin(), from.rend()); }

Family make(const Arguments& arguments) {
  const Shape shape = checked_shape(arguments.integers("r"));
  const Symbol n = shape.cells();
  const Coding coding{.length = static_cast<std::size_t>(n),
                      .largest = std::max(shape.height(), 1),
                      .encode = backwards,
                      .decode = backwards,
                      .margins = [](ObjectView head) { return Margins{.back = head.size()}; }};
  const auto count = computed_once<BigInt>(std::bind_front(hook_formula, shape));
  Family family{.count = count,
                .objection = std::bind_front(objection, shape),
                .length = {n, n},
                .numbers = {1, coding.largest},
                .coding = coding,
                .orders = {corner_order(shape, coding, count)},
                .forms = forms(),
                .statistics = statistics(shape),
                .sample = std::bind_front(hook_walk, shape),
                .figure = std::bind_front(cells, shape)};
  add_machines(family, shape);
  return family;
}

// The arguments for a shape that starts with `top` and ends in `ones` rows of one cell.
std::string with_leg(std::string top, int ones) {
  while (ones-- > 0) top += ",1";
  return top;
}

}  // namespace

FamilyType tableaux_family() {
  return {
      .name = "tableaux",
      .definition =
          "Standard Young tableaux of one shape: its cells hold 1, 2, 3, ..., increasing "
          "along each row and down each column (OEIS A117506).",
      .parameters = {{.name = "r",
                      .definition = "the lengths of the rows, longest first",
                      .bounds = {0, kMostCells},
                      .kind = Parameter::Kind::integer_list}},
      .make = make,
      .trials = {.example = "3,2,1",
                 .small = {"''", "0", "1", "4", "1,1,1", "2,1", "2,2,0", "3,2,1", "3,3,3", "5,5",
                           "4,2,2,1", "5,3,2,1", "4,4,3,2", "70,1", with_leg("2", 69)},
                 .large = {"17,16", "18,16", "6,5,4,3,2,1", "12,12,12,12,12,12,12,12", "256,256",
                           "257,257", "400,3", with_leg("6,5,4,3", 251), with_leg("6,5,4,3", 252)},
                 .benchmark = "6,5,4,3,2,1"}};
}

}  // namespace rankwise::detail::tableaux
