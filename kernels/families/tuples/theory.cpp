#include "kernels/theory/subjects.hpp"

namespace rankwise::detail::theory {
namespace {

// Entry k counts the tuples with k zeros.
Series tuples_by_zeros(const std::vector<Int>& radices) {
  Series row = one(std::ssize(radices));
  for (const Int radix : radices) {
    if (radix == 0) return {};
    for (std::size_t k = row.size(); k-- > 0;) {
      row[k] *= radix - 1;
      if (k > 0) row[k] += row[k - 1];
    }
  }
  return row;
}

Counts tuples_by_sum(const std::vector<Int>& radices) {
  QProduct product;
  for (const Int radix : radices) {
    if (radix == 0) return {};
    ++product[radix];
    --product[1];
  }
  return counts_of(expand(product));
}

}  // namespace

Theory tuples(const Arguments& arguments) {
  const std::vector<Int>& radices = arguments.integers("r");
  return {.method = "a sum over the number of zeros",
          .count = within(radices.size() <= 2000, [=] { return total(tuples_by_zeros(radices)); }),
          .distributions = {{.statistic = "sum",
                             .name = "a product of q-integers",
                             .counts = [=] { return tuples_by_sum(radices); }},
                            {.statistic = "zeros", .name = "a product of R - 1 + q", .counts = [=] {
                               return counts_of(tuples_by_zeros(radices));
                             }}}};
}

}  // namespace rankwise::detail::theory
