#pragma once

// What the program must print, from formulas.

#include <fmt/format.h>
#include <gmpxx.h>

#include <string>

namespace rankwise::detail {

inline mpz_class choose(unsigned n, unsigned k) {
  mpz_class ways;
  mpz_bin_uiui(ways.get_mpz_t(), n, k);
  return ways;
}

// Of `stats dyck N --by peaks`.
inline std::string narayana_table(int n) {
  std::string table = "peaks\tcount\n";
  for (int k = 1; k <= n; ++k) {
    table += fmt::format("{}\t{}\n", k, mpz_class(choose(n, k) * choose(n, k - 1) / n).get_str());
  }
  return table;
}

// Of `search dyck N --where 'height == N'`: the last word alone.
inline std::string highest_dyck_word(int n) {
  const mpz_class last = choose(2 * n, n) / (n + 1) - 1;
  return fmt::format("rank\tobject\n{}\t{}{}\n", last.get_str(), std::string(n, '('),
                     std::string(n, ')'));
}

}  // namespace rankwise::detail
