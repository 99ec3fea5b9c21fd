#include <gtest/gtest.h>

#include <bit>
#include <rankwise/algebra.hpp>

namespace rankwise::calc {
namespace {

using IntegerRows = std::vector<std::vector<mpz_class>>;

// Expands along each row in turn, by the set of columns used.
mpz_class permanent_by_minors(const IntegerRows& rows) {
  std::vector<mpz_class> minors(std::size_t{1} << rows.size());
  minors[0] = 1;
  for (std::size_t set = 1; set < minors.size(); ++set) {
    for (std::size_t rest = set; rest != 0; rest &= rest - 1) {
      minors[set] +=
          rows[std::popcount(set) - 1][std::countr_zero(rest)] * minors[set ^ (rest & -rest)];
    }
  }
  return minors.back();
}

TEST(CalcPermanent, AgreesWithMinorsForEntriesOfEverySize) {
  gmp_randclass random(gmp_randinit_mt);
  random.seed(4);
  for (const int bits : {1, 2, 9, 20, 31, 58, 60, 61, 62, 64, 130}) {
    for (const std::size_t n : {0, 1, 2, 3, 4, 5, 6, 9, 18}) {
      if (n == 18 && bits != 9) continue;
      IntegerRows rows(n, std::vector<mpz_class>(n));
      for (auto& row : rows) {
        for (mpz_class& entry : row) entry = random.get_z_bits(bits) - random.get_z_bits(bits);
      }
      EXPECT_EQ(permanent(rows), permanent_by_minors(rows)) << n << " " << bits;
    }
  }
}

// These reach the bounds on the row sums, and on their products.
TEST(CalcPermanent, ConstantMatricesGiveFactorials) {
  const auto check = [](std::size_t n, const mpz_class& entry) {
    mpz_class expected = 1;
    for (std::size_t i = 1; i <= n; ++i) expected *= i * entry;
    EXPECT_EQ(permanent(IntegerRows(n, std::vector(n, entry))), expected) << n << " " << entry;
  };
  for (int bits = 0; bits < 66; ++bits) {
    for (const int offset : {-1, 0}) {
      check(4, (mpz_class(1) << bits) + offset);
      check(7, -(mpz_class(1) << bits) - offset);
    }
  }
  check(21, 1);
  check(18, mpz_class(1) << 62);
}

TEST(CalcPermanent, RefusesOtherShapes) {
  EXPECT_THROW(permanent(IntegerRows(2, std::vector<mpz_class>(3))), rankwise::Error);
  EXPECT_THROW(permanent(IntegerRows(65, std::vector<mpz_class>(65))), rankwise::Error);
}

}  // namespace
}  // namespace rankwise::calc
