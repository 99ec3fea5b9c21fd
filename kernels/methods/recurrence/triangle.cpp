#include "kernels/methods/recurrence/triangle.hpp"

#include <utility>

#include "kernels/base/assertion.hpp"
#include "kernels/base/error.hpp"

namespace rankwise::detail {

Triangle::Triangle(Symbol n, Symbol k, Recurrence edges) : n_(n), k_(k), edges_(edges), rows_{{1}} {
  constexpr std::size_t kMostBytes = std::size_t{1} << 30;
  constexpr std::size_t kBytesPerEntry = sizeof(BigInt) + 32;
  std::size_t bytes = 0;
  for (Symbol m = 1; m <= n; ++m) {
    std::vector<BigInt> row;
    for (Symbol j = lowest(m); j <= std::min(m, k); ++j) {
      const auto [level, down] = edges(m, j);
      row.emplace_back(paths(m - 1, j) * level + paths(m - 1, j - 1) * down);
      bytes += kBytesPerEntry + mpz_size(row.back().get_mpz_t()) * sizeof(mp_limb_t);
    }
    if (bytes > kMostBytes) {
      refuse(
          "the table of counts would pass its limit of {} MB; choose a smaller N, or a K nearer "
          "to 1 or to N",
          kMostBytes >> 20);
    }
    rows_.push_back(std::move(row));
  }
}

const BigInt& Triangle::paths(Symbol m, Symbol j) const {
  return j < 0 || j > m ? none_ : rows_[m][j - lowest(m)];
}

BigInt Triangle::rank(ObjectView path) const {
  BigInt rank = 0;
  for (Symbol m = n_, j = k_; m > 0; --m) {
    const Symbol edge = path[n_ - m];
    const Symbol level = edges_(m, j).level;
    rank += paths(m - 1, j) * std::min(edge, level);
    if (edge >= level) rank += paths(m - 1, --j) * (edge - level);
  }
  return rank;
}

Object Triangle::unrank(BigInt rank) const {
  Object path(n_);
  BigInt scratch;
  for (Symbol m = n_, j = k_; m > 0; --m) {
    Symbol& edge = path[n_ - m];
    const Symbol level = edges_(m, j).level;
    scratch = paths(m - 1, j) * level;
    if (rank >= scratch) {
      rank -= scratch;
      edge = level;
      --j;
    }
    mpz_tdiv_qr(scratch.get_mpz_t(), rank.get_mpz_t(), rank.get_mpz_t(),
                paths(m - 1, j).get_mpz_t());
    edge += static_cast<Symbol>(scratch.get_si());
  }
  RANKWISE_ASSERT(rank == 0);
  return path;
}

}  // namespace rankwise::detail
