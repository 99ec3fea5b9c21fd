#include <algorithm>
#include <numeric>

#include "kernels/model/sampling.hpp"
#include "kernels/tiles/tile_reader.hpp"
#include "tests/support/built_in.hpp"
#include "tests/support/distribution.hpp"
#include "tests/support/refusal.hpp"

namespace rankwise::detail {
namespace {

Family sums(std::string_view typed) { return built_in("partitions").at(typed); }
Family sums(int n, int largest) { return sums(fmt::format("{} --largest {}", n, largest)); }
Family planes(int n) { return built_in("plane-partitions").at(std::to_string(n)); }

bool is_refused_with(std::string_view words, const std::function<void()>& action) {
  return refusal_of(action).find(words) != std::string::npos;
}

// The conformance suite's windows are shorter than a table. These cross many.
void check_tiles_against_successor(const Family& family, const BigInt& from, std::size_t count) {
  SCOPED_TRACE(family.title());
  const std::unique_ptr<Cursor> cursor = family.order().steps.cursor(from);
  const std::unique_ptr<TileStream> stream = family.open(family.order());
  TileReader reader(family.coding);
  std::vector<Column> columns;
  for (const Statistic& statistic : family.statistics) {
    if (!statistic.of_tile) break;
    columns.emplace_back(statistic.bounds, width_for(family.coding.largest));
  }
  stream->seek(from);
  while (count > 0) {
    const Tile tile = stream->next(std::min(count, kTileLanes));
    ASSERT_GT(tile.size, 0);
    count -= tile.size;
    reader.open(tile);
    for (std::size_t i = 0; i < columns.size(); ++i) family.statistics[i].of_tile(tile, columns[i]);
    for (std::size_t lane = 0; lane < tile.size; ++lane) {
      const ObjectView object = cursor->next().value_or(ObjectView());
      ASSERT_TRUE(std::ranges::equal(reader.object(lane), object));
      for (std::size_t i = 0; i < columns.size(); ++i) {
        ASSERT_EQ(columns[i].get(lane), family.statistics[i].of_object(object));
      }
    }
  }
}

TEST(Partitions, CountsFollowTheRecurrenceByLargestPart) {
  constexpr int kMost = 420;
  std::vector<std::vector<BigInt>> exactly(kMost + 1, std::vector<BigInt>(kMost + 2));
  exactly[0][0] = 1;
  for (int n = 0; n <= kMost; ++n) {
    for (int k = 1; k <= n; ++k) exactly[n][k] = exactly[n - 1][k - 1] + exactly[n - k][k];
    if (n > 40 && n < kMost) continue;
    for (int k = 0; k <= n + 1; ++k) ASSERT_EQ(sums(n, k).count(), exactly[n][k]) << n << " " << k;
    ASSERT_EQ(sums(std::to_string(n)).count(),
              std::accumulate(exactly[n].begin(), exactly[n].end(), BigInt(0)));
  }
}

TEST(Partitions, HugeCountsMeetKnownFormulas) {
  const BigInt n = 1'000'000'000;
  EXPECT_EQ(sums(1'000'000'000, 3).count(), (n * n + 6) / 12);
  EXPECT_EQ(sums(1'000'000'000, 4).count(), (n * n * n + 3 * n * n + 72) / 144);
  // Ramanujan's congruences for 5, 7 and 11 together.
  EXPECT_EQ(sums(std::to_string(385 * 260 + 369)).count() % 385, 0);
}

TEST(Partitions, TheOrderDescends) {
  for (const char* typed : {"22", "30 --largest 7"}) {
    const Family family = sums(typed);
    EXPECT_TRUE(std::ranges::is_sorted(listing(family, family.order()), std::greater())) << typed;
  }
}

// Ranks come from tables, and counts from other formulas.
TEST(Partitions, ALargestPartStartsAfterAllLargerOnes) {
  constexpr int kSum = 1100;
  const Family family = sums(std::to_string(kSum));
  BigInt rank = 0;
  for (int largest = kSum; largest > 0; --largest) {
    Object first(kSum / largest, largest);
    if (kSum % largest > 0) first.push_back(kSum % largest);
    ASSERT_EQ(family.order().rank(first), rank) << largest;
    ASSERT_EQ(family.order().unrank(rank), first);
    rank += sums(kSum, largest).count();
  }
  EXPECT_EQ(rank, family.count());
}

TEST(Partitions, TheOrderStartsAtAnySize) {
  const Family family = sums("1000000");
  EXPECT_EQ(family.order().unrank(5), (Object{999'997, 2, 1}));
  EXPECT_EQ(family.order().rank(Object{999'996, 4}), 7);
}

TEST(Partitions, StatisticsObeyClassicalTheorems) {
  const Family family = sums("24");
  EXPECT_EQ(distribution(family, "parts"), distribution(family, "largest"));
  std::int64_t all_odd = 0;
  std::int64_t all_distinct = 0;
  std::vector<std::int64_t> by_rank(5);
  for (const auto& [values, count] :
       joint_distribution(family, {"parts", "odd_parts", "distinct_parts", "dyson_rank"})) {
    all_odd += values[1] == values[0] ? count : 0;
    all_distinct += values[2] == values[0] ? count : 0;
    by_rank[(values[3] + 25) % 5] += count;
  }
  EXPECT_EQ(all_odd, 122);
  EXPECT_EQ(all_distinct, 122);
  EXPECT_EQ(by_rank, std::vector<std::int64_t>(5, 1575 / 5));
  EXPECT_EQ(distribution(sums("10"), "durfee"), (std::vector<std::int64_t>{0, 10, 30, 2}));
}

TEST(Partitions, TilesFollowTheSuccessor) {
  check_tiles_against_successor(sums("52"), 0, 281'589);
  check_tiles_against_successor(sums(600, 3), 0, 30'000);
  for (const char* typed : {"110", "400", "200 --largest 12"}) {
    check_tiles_against_successor(sums(typed), sums(typed).count() / 3, 100'000);
  }
}

// The partitions of n have p(0) + ... + p(n - 1) distinct parts in all, so the mean is near
// sqrt(6 n) / pi. Here that is 55, and the standard deviation is under 4.
TEST(Partitions, LargeSamplesHaveTheExpectedShape) {
  const Family family = sums("5000");
  const Statistic& distinct = find_named(family.statistics, "distinct_parts", "statistic");
  double sum = 0;
  for (const Object& parts : walk(sample_order(family, 1), 0, 200).objects) {
    ASSERT_EQ(family.check(parts), std::nullopt);
    sum += static_cast<double>(distinct.of_object(parts));
  }
  EXPECT_NEAR(sum / 200, 55.1, 1.2);
}

TEST(Partitions, RefusalsNameTheCause) {
  const Family family = sums(6, 3);
  EXPECT_TRUE(is_refused_with("must descend", [&] { family.read("3 1 2", family.form()); }));
  EXPECT_TRUE(is_refused_with("its sum is 5", [&] { family.read("3 2", family.form()); }));
  EXPECT_TRUE(is_refused_with("largest part is 4", [&] { family.read("4 2", family.form()); }));
  EXPECT_TRUE(is_refused_with("size 20000", [] { sums("20001").order().rank(Object(20'001, 1)); }));
  EXPECT_TRUE(is_refused_with("size 300000", [] { sums(1'000'000, 1000).count(); }));
  EXPECT_TRUE(is_refused_with("size 2000", [] { planes(2001).order().unrank(0); }));
}

using Square = std::vector<Object>;

// The correspondence without tableaux (Pak): the cells join from the far corner, and each reflects
// the entries down its diagonal within the range that their neighbours leave.
Object by_toggles(const Square& matrix) {
  const std::size_t size = matrix.size();
  Square plane(size + 1, Object(size + 1));
  for (std::size_t i = size; i-- > 0;) {
    for (std::size_t j = size; j-- > 0;) {
      for (std::size_t r = i + 1, c = j + 1; r < size && c < size; ++r, ++c) {
        plane[r][c] = std::min(plane[r - 1][c], plane[r][c - 1]) +
                      std::max(plane[r + 1][c], plane[r][c + 1]) - plane[r][c];
      }
      plane[i][j] = matrix[i][j] + std::max(plane[i + 1][j], plane[i][j + 1]);
    }
  }
  Object numbers;
  for (const Object& row : plane) {
    if (row[0] > 0 && !numbers.empty()) numbers.push_back(0);
    numbers.insert(numbers.end(), row.begin(), std::ranges::find(row, 0));
  }
  return numbers;
}

// Fills the matrix in the documented order, from row i of the antidiagonal of this weight.
void each_matrix(Square& matrix, Symbol weight, Symbol i, Symbol left, Objects& found) {
  if (weight == 0) {
    if (left == 0) found.push_back(by_toggles(matrix));
    return;
  }
  for (Symbol entry = left / weight; entry >= 0; --entry) {
    matrix[i - 1][weight - i] = entry;
    each_matrix(matrix, i > 1 ? weight : weight - 1, i > 1 ? i - 1 : weight - 1,
                left - entry * weight, found);
  }
}

TEST(PlanePartitions, TheOrderIsThatOfTheMatrices) {
  for (const int n : {3, 8, 13}) {
    Square matrix(n, Object(n));
    Objects expected;
    each_matrix(matrix, n, n, n, expected);
    EXPECT_EQ(listing(planes(n), planes(n).order()), expected);
  }
  // The levels are the columns of Nijenhuis and Wilf's example: 3 3 3, 3 3 and 1.
  EXPECT_EQ(planes(16).form().text(by_toggles({{1, 0, 2}, {0, 2, 0}, {1, 0, 0}})),
            "3 2 2 / 2 2 2 / 1 1 1");
}

TEST(PlanePartitions, CountsAreMacMahonsCoefficients) {
  std::vector<BigInt> product(121);
  product[0] = 1;
  for (int k = 1; k <= 120; ++k) {
    for (int power = 0; power < k; ++power) {
      for (int n = k; n <= 120; ++n) product[n] += product[n - k];
    }
    ASSERT_EQ(planes(k).count(), product[k]);
  }
  EXPECT_EQ(product[20], 75'278);
}

TEST(PlanePartitions, StatisticsHaveTheirKnownDistributions) {
  EXPECT_EQ(distribution(planes(5), "trace"), (std::vector<std::int64_t>{0, 5, 10, 6, 2, 1}));
  const std::vector<std::int64_t> by_rows = distribution(planes(10), "rows");
  EXPECT_EQ(by_rows[1], 42);
  EXPECT_EQ(distribution(planes(10), "largest"), by_rows);
}

TEST(PlanePartitions, TilesFollowTheSuccessor) {
  check_tiles_against_successor(planes(22), 0, 186'334);
  for (const int n : {45, 300}) {
    check_tiles_against_successor(planes(n), planes(n).count() / 3, 2'000'000 / n);
  }
}

TEST(PlanePartitions, FormsMarkTheRows) {
  const Family family = planes(33);
  const Object partition{20, 10, 0, 2, 0, 1};
  EXPECT_EQ(family.form().text(partition), "20 10 / 2 / 1");
  EXPECT_EQ(family.form("findstat").text(partition), "[[20,10],[2],[1]]");
  EXPECT_EQ(family.read("[[20, 10], [2, 0], [1, 0], [0, 0]]", family.form()), partition);
  EXPECT_TRUE(is_refused_with("follows a 0", [&] { family.read("20 10 0 2 / 1", family.form()); }));
  EXPECT_TRUE(is_refused_with("column 2 rises", [&] { family.read("20 1 / 6 6", family.form()); }));
}

}  // namespace
}  // namespace rankwise::detail
