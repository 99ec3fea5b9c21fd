#include <algorithm>

#include "tests/support/built_in.hpp"
#include "tests/support/distribution.hpp"
#include "tests/support/refusal.hpp"

namespace rankwise::detail {
namespace {

Family subspaces_of(int n, int k, int q) {
  return built_in("subspaces").at(fmt::format("{} {} {}", n, k, q));
}

std::string reduced(const Family& family, std::string_view basis) {
  return family.form().text(family.read(basis, family.form()));
}

// The book's decoding: adjoin each vector as a column, or else border the matrix with a 1.
std::vector<Objects> by_the_recurrence(int n, int k, int q) {
  if (k < 0 || k > n) return {};
  if (n == 0) return {Objects()};
  std::vector<Objects> all;
  int vectors = 1;
  for (int row = 0; row < k; ++row) vectors *= q;
  for (int vector = 0; vector < vectors; ++vector) {
    for (Objects rows : by_the_recurrence(n - 1, k, q)) {
      for (int row = k - 1, digits = vector; row >= 0; --row, digits /= q) {
        rows[row].push_back(digits % q);
      }
      all.push_back(rows);
    }
  }
  for (Objects rows : by_the_recurrence(n - 1, k - 1, q)) {
    for (Object& row : rows) row.push_back(0);
    rows.emplace_back(n).back() = 1;
    all.push_back(rows);
  }
  return all;
}

TEST(Subspaces, OrderFollowsTheRecurrence) {
  for (const auto [n, k, q] : {std::array{6, 3, 2}, {5, 2, 3}, {4, 3, 4}}) {
    Objects expected;
    for (const Objects& rows : by_the_recurrence(n, k, q)) {
      Object& matrix = expected.emplace_back();
      for (const Object& row : rows) matrix.insert(matrix.end(), row.begin(), row.end());
    }
    const Family family = subspaces_of(n, k, q);
    EXPECT_EQ(listing(family, family.order()), expected);
  }
}

TEST(Subspaces, CountsFollowPascalsRule) {
  for (const int q : {2, 9, 65537}) {
    std::vector<BigInt> row = {1, 0};
    for (int n = 0; n <= 24; ++n) {
      for (int k = 0; k <= n + 1; ++k) ASSERT_EQ(subspaces_of(n, k, q).count(), row[k]);
      BigInt power = 1;
      for (int k = n + 1; k > 0; --k, power *= q) row[k] += power * row[k - 1];
      row.emplace_back(0);
    }
  }
}

// A line has C(n, w) (q - 1)^(w - 1) spanning vectors of weight w that start with 1.
TEST(Subspaces, NonzerosOfALineAreItsWeight) {
  EXPECT_EQ(distribution(subspaces_of(4, 1, 5), "nonzeros"),
            (std::vector<std::int64_t>{0, 4, 24, 64, 64}));
}

TEST(Subspaces, EverySubspaceIsReadFromEachOfItsBases) {
  const Family family = subspaces_of(3, 2, 4);
  std::map<Object, int> bases;
  for (int digits = 0; digits < 1 << 12; ++digits) {
    Object matrix;
    for (int shift = 0; shift < 12; shift += 2) matrix.push_back(digits >> shift & 3);
    const std::string message =
        refusal_of([&] { ++bases[family.read(family.form().text(matrix), family.form())]; });
    ASSERT_TRUE(message == "(not refused)" || message.find("dependent") != std::string::npos);
  }
  EXPECT_EQ(bases.size(), 21);
  for (const auto& [subspace, count] : bases) EXPECT_EQ(count, (16 - 1) * (16 - 4));
}

// The line through (1/x, x^(d-1)) holds (1, x^d), which shows the polynomial.
TEST(Subspaces, ArithmeticIsModuloTheConwayPolynomial) {
  EXPECT_EQ(reduced(subspaces_of(2, 1, 256), "2 128"), "1 64");
  EXPECT_EQ(reduced(subspaces_of(2, 1, 256), "142 128"), "1 29");  // x^8 + x^4 + x^3 + x^2 + 1
  EXPECT_EQ(reduced(subspaces_of(2, 1, 9), "5 3"), "1 4");         // x^2 + 2x + 2
  EXPECT_EQ(reduced(subspaces_of(2, 1, 2147483647), "2 1"), "1 1073741824");
  EXPECT_EQ(reduced(subspaces_of(3, 2, 5), "[[0,2,1],[3,1,0]]"), "1 0 4 / 0 1 3");
}

TEST(Subspaces, RefusalsNameTheCause) {
  EXPECT_TRUE(refusal_of([] { subspaces_of(4, 2, 12); }).ends_with("2 and 3 both divide it"));
  const Family family = subspaces_of(3, 2, 3);
  for (const auto& [text, cause] : std::map<std::string, std::string>{
           {"1 2 0 / 2 1 0", "they span dimension 1, not 2"},
           {"1 0 0 / 0 1", "the length of row 2 is 2, but must be 3"},
           {"1 0 0 0 1 0", "must be 2, with / between them"},
           {"1 0 3 / 0 1 0", "the field's elements are 0 to 2"}}) {
    const std::string message = refusal_of([&] { reduced(family, text); });
    EXPECT_TRUE(message.ends_with(cause)) << message;
  }
}

}  // namespace
}  // namespace rankwise::detail
