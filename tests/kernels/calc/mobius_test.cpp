#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <random>
#include <rankwise/algebra.hpp>

namespace rankwise::calc {
namespace {

std::vector<std::vector<int>> zeta_by_closure(const Poset& poset) {
  const std::size_t n = poset.names.size();
  std::vector zeta(n, std::vector<int>(n));
  for (const auto& [a, b] : poset.relations) zeta[a][b] = 1;
  for (std::size_t b = 0; b < n; ++b) {
    zeta[b][b] = 1;
    for (std::size_t a = 0; a < n; ++a) {
      for (std::size_t c = 0; c < n; ++c) zeta[a][c] |= zeta[a][b] & zeta[b][c];
    }
  }
  return zeta;
}

TEST(CalcMobius, InvertsZeta) {
  std::mt19937 random(5);
  for (const std::size_t n : {0, 1, 2, 5, 9, 20, 64, 65, 140}) {
    std::vector<std::size_t> hidden(n);
    std::iota(hidden.begin(), hidden.end(), 0);
    std::ranges::shuffle(hidden, random);
    Poset poset{std::vector<std::string>(n), {}};
    for (std::size_t i = 0; i < 5 * n; ++i) {
      const auto [a, b] = std::minmax({random() % n, random() % n});
      poset.relations.emplace_back(hidden[a], hidden[b]);
    }
    const auto zeta = zeta_by_closure(poset);
    std::vector mu(n, std::vector<long>(n));
    mobius_values(poset, [&](std::size_t a, std::size_t b, const mpz_class& value) {
      EXPECT_NE(value, 0);
      mu[a][b] = value.get_si();
    });
    const std::vector<std::size_t> order = triangular_numbering(poset);
    for (std::size_t a = 0; a < n; ++a) {
      for (std::size_t c = 0; c < n; ++c) {
        long sum = 0;
        for (std::size_t b = 0; b < n; ++b) sum += mu[a][b] * zeta[b][c];
        ASSERT_EQ(sum, a == c ? 1 : 0);
        ASSERT_FALSE(a > c && zeta[order[a]][order[c]] != 0);
        if (n <= 20 || a == hidden[0]) {
          ASSERT_EQ(mobius(poset, a, c), mu[a][c]);
        }
      }
    }
  }
}

// Between the ends are 50 levels of four, each wholly below the next.
TEST(CalcMobius, ValuesOutgrowAWord) {
  Poset poset{std::vector<std::string>(202), {}};
  for (std::size_t a = 0; a < 202; ++a) {
    for (std::size_t b = 0; b < 202; ++b) {
      if ((a + 3) / 4 + 1 == (b + 3) / 4) poset.relations.emplace_back(a, b);
    }
  }
  EXPECT_EQ(mobius(poset, 0, 201), mpz_class("-717897987691852588770249"));  // -(-3)^50
}

// By the nodes in preorder.
struct ForestCodes {
  explicit ForestCodes(const std::string& word) {
    std::vector<int> path;
    for (const char c : word) {
      if (c == ')') {
        path.pop_back();
        continue;
      }
      for (const int ancestor : path) ++descendants[ancestor];
      parents.push_back(path.empty() ? -1 : path.back());
      depths.push_back(static_cast<int>(path.size()));
      path.push_back(static_cast<int>(descendants.size()));
      descendants.push_back(0);
    }
  }
  std::vector<int> parents, depths, descendants;
};

TEST(CalcMobius, LatticesFollowTheirDefinitions) {
  const Poset tamari = tamari_lattice(5);
  const std::array zetas = {zeta_by_closure(tamari), zeta_by_closure(stanley_lattice(5)),
                            zeta_by_closure(kreweras_lattice(5))};
  ASSERT_EQ(tamari.names.size(), 42);
  ASSERT_EQ(tamari.names, stanley_lattice(5).names);
  ASSERT_EQ(tamari.names, kreweras_lattice(5).names);
  for (int a = 0; a < 42; ++a) {
    for (int b = 0; b < 42; ++b) {
      const ForestCodes f(tamari.names[a]);
      const ForestCodes g(tamari.names[b]);
      bool coalesces = true;
      for (int j = 0; j < 5; ++j) {
        for (int k = 0; k < j; ++k) {
          coalesces &= g.parents[j] != g.parents[k] || f.parents[j] == f.parents[k];
        }
      }
      EXPECT_EQ(zetas[0][a][b],
                std::ranges::equal(f.descendants, g.descendants, std::less_equal{}));
      EXPECT_EQ(zetas[1][a][b], std::ranges::equal(f.depths, g.depths, std::less_equal{}));
      EXPECT_EQ(zetas[2][a][b], coalesces);
    }
  }
}

TEST(CalcMobius, LatticesHaveTheKnownValues) {
  const std::array catalan = {1, 1, 2, 5, 14, 42, 132, 429, 1430};
  for (int n = 1; n <= 8; ++n) {
    const int sign = n % 2 == 1 ? 1 : -1;
    EXPECT_EQ(mobius(tamari_lattice(n), 0, catalan[n] - 1), sign);
    EXPECT_EQ(mobius(kreweras_lattice(n), 0, catalan[n] - 1), sign * catalan[n - 1]);
    EXPECT_EQ(mobius(stanley_lattice(n), 0, catalan[n] - 1), n <= 2 ? sign : 0);
  }
  EXPECT_THROW(tamari_lattice(12), rankwise::Error);
}

TEST(CalcMobius, NamesACycle) {
  const Poset poset{{"a", "b", "c", "d", "e"}, {{0, 1}, {1, 2}, {2, 3}, {3, 1}, {3, 4}}};
  try {
    mobius(poset, 0, 0);
    FAIL();
  } catch (const rankwise::Error& error) {
    EXPECT_STREQ(error.what(),
                 "the relations have a cycle, 'b' < 'c' < 'd' < 'b'; remove one of them");
  }
  EXPECT_THROW(triangular_numbering({{"a"}, {{0, 1}}}), rankwise::Error);
}

}  // namespace
}  // namespace rankwise::calc
