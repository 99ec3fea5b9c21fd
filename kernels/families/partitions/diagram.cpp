#include "kernels/families/partitions/diagram.hpp"

#include <algorithm>

#include "kernels/base/error.hpp"
#include "kernels/base/lazy.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail::partitions {
namespace {

__extension__ using DoubleWord = unsigned __int128;
constexpr Symbol kLargestFactorialInDoubleWord = 34;
constexpr Symbol kLargestWithDimension = 100'000;
constexpr Symbol kMostColumns = 100'000'000;

void write_columns(ObjectView parts, Object& columns) {
  const Symbol width = parts.empty() ? 0 : parts[0];
  require_size(width, kMostColumns, "the largest part of a partition to conjugate");
  columns.resize(width);
  auto column = columns.begin();
  for (auto rows = static_cast<Symbol>(parts.size()); rows > 0; --rows) {
    for (; column != columns.begin() + parts[rows - 1]; ++column) *column = rows;
  }
}

// A cell's hook is itself and the cells to its right and below it.
template <class Visit>
void each_hook_length(ObjectView parts, Visit visit) {
  thread_local Object columns;
  write_columns(parts, columns);
  for (Symbol row = 0; row < std::ssize(parts); ++row) {
    for (Symbol column = 0; column < parts[row]; ++column) {
      visit(static_cast<std::uint64_t>(parts[row] - column + columns[column] - row - 1));
    }
  }
}

// The hook length formula of Frame, Robinson and Thrall.
BigInt exact_dimension(const Lazy<BigInt>& n_factorial, ObjectView parts) {
  BigInt product = 1;
  std::uint64_t word = 1;
  each_hook_length(parts, [&](std::uint64_t hook) {
    if (word > UINT64_MAX / kLargestWithDimension) product *= std::exchange(word, 1);
    word *= hook;
  });
  product *= word;
  mpz_divexact(product.get_mpz_t(), n_factorial->get_mpz_t(), product.get_mpz_t());
  return product;
}

[[noreturn]] void fail_wide_dimension() {
  fail("its dimension does not fit 64 bits; only --sum takes larger ones");
}

std::int64_t small_dimension(DoubleWord n_factorial, ObjectView parts) {
  DoubleWord product = 1;
  each_hook_length(parts, [&](std::uint64_t hook) { product *= hook; });
  const DoubleWord tableaux = n_factorial / product;
  if (tableaux > INT64_MAX) fail_wide_dimension();
  return static_cast<std::int64_t>(tableaux);
}

}  // namespace

Map conjugate(Size size) {
  return {.name = "conjugate",
          .definition = "The partition whose parts are the columns of the diagram.",
          .apply = write_columns,
          .is_closed = !size.largest};
}

Statistic dimension(Size size) {
  const Lazy<BigInt> n_factorial([n = size.n] { return factorial(n); });
  Statistic statistic{
      .name = "dimension",
      .definition =
          "The number of standard tableaux of this shape. Past 64 bits, only --sum takes it.",
      .bounds = {1, INT64_MAX},
      .of_object = [n_factorial](ObjectView parts) -> std::int64_t {
        const BigInt tableaux = exact_dimension(n_factorial, parts);
        if (!tableaux.fits_slong_p()) fail_wide_dimension();
        return tableaux.get_si();
      },
      .exactly = std::bind_front(exact_dimension, n_factorial)};
  if (size.n > kLargestWithDimension) {
    statistic.unavailable =
        fmt::format("dimension is limited to partitions of at most {}", kLargestWithDimension);
  } else if (size.n <= kLargestFactorialInDoubleWord) {
    DoubleWord product = 1;
    for (Symbol factor = 2; factor <= size.n; ++factor) product *= factor;
    statistic.of_object = std::bind_front(small_dimension, product);
    // The squares of all the dimensions add up to n!.
    statistic.bounds.most = static_cast<std::int64_t>(at_most(sqrt(*n_factorial), INT64_MAX));
  }
  return statistic;
}

}  // namespace rankwise::detail::partitions
