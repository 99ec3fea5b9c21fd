// Reals, sums, groups, arrays and maps, against loops over the permutations and over listed trees.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <sstream>

#include "kernels/base/big.hpp"
#include "kernels/base/words.hpp"
#include "tests/support/harness.hpp"

namespace rankwise::detail {
namespace {

using Research = ProgramTest;
using Row = std::vector<int>;

std::vector<Row> permutations_of(int n) {
  Row row(n);
  std::iota(row.begin(), row.end(), 1);
  std::vector<Row> all;
  do all.push_back(row);
  while (std::ranges::next_permutation(row).found);
  return all;
}

int inversions_in(const Row& p) {
  int count = 0;
  for (auto later = p.begin(); later != p.end(); ++later)
    count += static_cast<int>(
        std::count_if(p.begin(), later, [&](int value) { return value > *later; }));
  return count;
}

Row inverse_of(const Row& p) {
  Row inverse(p.size());
  for (int i = 0; i < std::ssize(p); ++i) inverse[p[i] - 1] = i + 1;
  return inverse;
}

Row cycle_type_of(Row p) {
  Row lengths;
  for (int start = 0; start < std::ssize(p); ++start) {
    int length = 0;
    for (int at = start; p[at] != 0; ++length) at = std::exchange(p[at], 0) - 1;
    if (length > 0) lengths.push_back(length);
  }
  std::ranges::sort(lengths, std::greater<>());
  return lengths;
}

std::string spaced(const Row& row) { return fmt::format("{}", fmt::join(row, " ")); }

BigInt power_of(long base, unsigned long exponent) {
  BigInt power;
  mpz_pow_ui(power.get_mpz_t(), BigInt(base).get_mpz_t(), exponent);
  return power;
}

// Of each line after the header.
Words column_in(const std::string& table, std::size_t column) {
  Words cells;
  for (const std::string& line : lines_of(table.substr(table.find('\n') + 1)))
    cells.emplace_back(split(line, '\t').at(column));
  return cells;
}

TEST_F(Research, SumsAreExactForEachRow) {
  const std::vector<std::pair<std::string, std::function<BigInt(const Row&, int)>>> summands = {
      {"inversions", [](const Row&, int k) { return BigInt(k); }},
      {"(-3) ** (5 * inversions)", [](const Row&, int k) { return power_of(-3, 5UL * k); }},
      {"inversions * 123456789012 + x[2]",
       [](const Row& p, int k) { return BigInt(k * 123456789012 + p[1]); }},
      {"inversions ** 30 / x[1] % 1000",
       [](const Row& p, int k) { return BigInt(power_of(k, 30) / p[0] % 1000); }},
      {"x[1] > 1 and 9 ** 40 / (x[1] - 1) % 2",
       [](const Row& p, int) { return p[0] > 1 ? BigInt(power_of(9, 40) / (p[0] - 1) % 2) : 0; }},
      {"gcd(inversions, 12) * 4 ** 31",
       [](const Row&, int k) { return BigInt(std::gcd(k, 12) * power_of(4, 31)); }}};
  for (const auto& [text, term] : summands) {
    std::map<Row, std::pair<int, BigInt>> by_type;
    std::map<int, std::pair<int, BigInt>> by_first;
    for (const Row& p : permutations_of(7)) {
      for (auto* total : {&by_type[cycle_type_of(p)], &by_first[p[0]]}) {
        ++total->first;
        total->second += term(p, inversions_in(p));
      }
    }
    std::string types = fmt::format("cycle_type\tcount\tsum {}\n", text);
    std::string firsts = fmt::format("x[1]\tcount\tsum {}\n", text);
    for (const auto& [type, total] : by_type)
      types += fmt::format("{}\t{}\t{}\n", spaced(type), total.first, total.second.get_str());
    for (const auto& [first, total] : by_first)
      firsts += fmt::format("{}\t{}\t{}\n", first, total.first, total.second.get_str());
    const std::string job = fmt::format(" permutations 7 --sum '{}' --by x[1]", text);
    EXPECT_EQ(output("stats" + job + " --by cycle_type"), fmt::format("{}\n{}", firsts, types));
    EXPECT_EQ(output("count" + job), firsts);
  }
}

TEST_F(Research, SumsMeetTheirFormulas) {
  // The squares of the dimensions add up to n!, and the mean number of peaks is (n + 1) / 2.
  EXPECT_EQ(column_in(output("stats partitions 45 --sum 'dimension ** 2'"), 1),
            Words{BigInt(BigInt::factorial(45)).get_str()});
  const Ended merged = run("count dyck 61 --sum 'peaks,area * 0.5,area'");
  EXPECT_NE(merged.err.find("visited no object"), std::string::npos) << merged;
  EXPECT_EQ(BigInt(column_in(merged.out, 1).at(0)), 31 * BigInt(column_in(merged.out, 0).at(0)));
  EXPECT_DOUBLE_EQ(2 * std::stod(column_in(merged.out, 2).at(0)),
                   std::stod(column_in(merged.out, 3).at(0)));
  EXPECT_EQ(output("stats dyck 4 --where 'area < 0' --sum area"), "count\tsum area\n0\t0\n");
}

TEST_F(Research, FindsTheBestOfEachGroup) {
  std::map<Row, std::vector<std::pair<int, int>>> groups;
  const std::vector<Row> all = permutations_of(7);
  for (int rank = 0; rank < std::ssize(all); ++rank) {
    if (all[rank][1] != 3)
      groups[cycle_type_of(all[rank])].emplace_back(-inversions_in(all[rank]), rank);
  }
  for (const auto& [option, kept] : {std::pair("", 1), {"--limit 3", 3}, {"--top 4", 4}}) {
    std::string expected = "cycle_type\trank\tobject\tinversions\tinverse(x)\n";
    for (auto& [type, members] : groups) {
      std::ranges::sort(members);
      for (int i = 0; i < kept && i < std::ssize(members) &&
                      (kept == 4 || members[i].first == members[0].first);
           ++i) {
        const auto [key, rank] = members[i];
        expected += fmt::format("{}\t{}\t{}\t{}\t{}\n", spaced(type), rank, spaced(all[rank]), -key,
                                spaced(inverse_of(all[rank])));
      }
    }
    EXPECT_EQ(output(fmt::format("search permutations 7 --where 'x[2] != 3' --max inversions --by "
                                 "cycle_type --with inverse(x) {}",
                                 option)),
              expected);
  }
}

TEST_F(Research, RealsTieInWhateverOrderTheyWereAdded) {
  std::vector<long double> indices;
  for (const std::string& line : lines_of(output("list free-trees 15 --as parents"))) {
    std::istringstream numbers(line);
    Row parents{0};
    Row degree(16);
    for (int parent = 0; numbers >> parent; parents.push_back(parent)) {
      ++degree[parent];
      degree[parents.size()] += parent > 0 ? 1 : 0;
    }
    long double sum = 0;
    for (int v = 2; v <= 15; ++v)
      sum += 1 / std::sqrt(static_cast<long double>(degree[v] * degree[parents[v]]));
    indices.push_back(std::count(degree.begin() + 1, degree.end(), 1) == 4 ? sum : 0);
  }
  for (const double tolerance : {1e-9, 4e-3}) {
    Words ranks;
    const long double best = std::ranges::max(indices);
    for (std::size_t rank = 0; rank < indices.size(); ++rank) {
      if (indices[rank] >= best * (1 - tolerance)) ranks.push_back(std::to_string(rank));
    }
    ASSERT_GE(ranks.size(), 10);
    for (const std::string index :
         {"randic", "sum((degree[i] * degree[parents[i]]) ** -0.5 for i in 2..n)"}) {
      const std::string job = fmt::format(
          "search free-trees 15 --where 'leaves == 4' --max '{}' --tolerance {}", index, tolerance);
      const Ended ties = run(job + " --limit 999");
      EXPECT_EQ(column_in(ties.out, 0), ranks);
      EXPECT_NE(ties.err.find(fmt::format(" {} attain ", ranks.size())), std::string::npos) << ties;
      EXPECT_EQ(column_in(output(job + " --top 3"), 0), Words(ranks.begin(), ranks.begin() + 3));
    }
  }
  EXPECT_EQ(output("count free-trees 15 --where 'randic == sum(1 / sqrt(degree[i] * "
                   "degree[parents[i]]) for i in 2..n)'"),
            "7741\n");
}

TEST_F(Research, IntegersStayExactBesideTermsThatNeverRun) {
  const auto sum = [&](const std::string& job) { return column_in(output("stats " + job), 1); };
  EXPECT_EQ(sum("permutations 6 --sum 'sum(x[i] * 9999 ** (i - 2) for i in 1..n if i > 1)'"),
            sum("permutations 6 --sum 'sum(x[i] * 9999 ** (i - 2) for i in 2..n)'"));
  // Each pair of places is an inversion in half of the permutations.
  BigInt expected = 0;
  for (unsigned j = 2; j <= 8; ++j) expected += power_of(1000, 8 - j) * (j - 1) * 20160;
  EXPECT_EQ(sum("permutations 8 --sum 'sum(1000 ** (n - j) for i in 1..n for j in i+1..n "
                "if x[i] > x[j])'"),
            Words{expected.get_str()});
  EXPECT_EQ(sum("dyck 30 --to 1 --sum 'sum(3 ** (60 - i) for i in 1..2 * area + 2)'"),
            Words{BigInt(4 * power_of(3, 58)).get_str()});
  for (const std::string exponent : {"abs(-39)", "floor(-(-39))", "max(-1, 39)", "(-1 + 40)"})
    EXPECT_EQ(sum("dyck 1 --sum '3 ** " + exponent + "'"), Words{power_of(3, 39).get_str()});
  EXPECT_EQ(sum("dyck 1 --sum '(2 ** 64 - 1) * 1.0'"), Words{"1.8446744073709552e+19"});
  EXPECT_EQ(output("stats permutations 14 --from 9999999990 --to 10000000020 "
                   "--where 'rank(x) < 1e10'"),
            "count\n10\n");
}

TEST_F(Research, WarnsOfAQuotientThatWasMeantAsAReal) {
  for (const std::string term : {"area ** (1 / 2)", "1.0 * sum(1 / i for i in 1..n)"})
    EXPECT_NE(run("stats dyck 3 --sum '" + term + "'").err.find("rounds down"), term.npos) << term;
}

TEST_F(Research, SumsASampleWithNoTable) {
  EXPECT_EQ(output("stats dyck 9 --sum 'len(x)' --sample 100 --seed 1"),
            "count\tsum len(x)\n100\t1800\n");
}

TEST_F(Research, RealArithmeticIsPythons) {
  EXPECT_EQ(output("list dyck 0 --with '2 ** -1,-2 ** 2,2 ** 3 ** 2,7 / "
                   "2.0,round(2.5),round(3.5),floor(-.5),ceil(1e-3),"
                   "gcd(-4, 6),max(1, 1.5),abs(-2.5),0.1 + 0.2 == 0.3,0.1 + 0.2 > "
                   "0.3,floor(sum(0.1 for i in 1..10))'"),
            "\t0.5\t-4\t512\t3.5\t2\t4\t-1\t1\t2\t1.5\t2.5\t1\t0\t1\n");
  EXPECT_EQ(output("list dyck 0 --with '0.1 + 0.2 > 0.3' --tolerance 0"), "\t1\n");
  for (const std::string filter : {"sqrt(area) < 2.5", "log(1 + area) * 0.5 >= exp(1.0 / height)",
                                   "area ** 2 < 2 ** peaks", "gcd(area, peaks) == 3"}) {
    const std::string job =
        fmt::format(" dyck 10 --where '{}' --by 'floor(area / 2.5)' --sum 'sqrt(area)'", filter);
    const std::string plain = output("stats --no-prune" + job);
    EXPECT_EQ(output("stats" + job), plain);
    EXPECT_EQ(output("count" + job), plain);
  }
}

TEST_F(Research, MapsAndOrbitsFollowTheirDefinitions) {
  const std::vector<Row> all = permutations_of(6);
  const auto rank_of = [&](const Row& p) { return std::ranges::lower_bound(all, p) - all.begin(); };
  const auto reversed = [](const Row& p) { return Row(p.rbegin(), p.rend()); };
  std::string images;
  std::string firsts;
  for (const Row& p : all) {
    std::set<Row> orbit = {p};
    for (int round = 0; round < 4; ++round) {
      for (const Row& member : std::set<Row>(orbit))
        orbit.insert({inverse_of(member), reversed(member)});
    }
    const Row turned = reversed(inverse_of(p));
    images += fmt::format("{}\t{}\t{}\t{}\t{:d}\t{}\t{}\n", spaced(p), inversions_in(turned),
                          rank_of(turned), turned[1], turned < p, spaced(cycle_type_of(turned)),
                          orbit.size());
    if (*orbit.begin() == p) firsts += spaced(p) + '\n';
  }
  EXPECT_EQ(output(fmt::format("list permutations 6 --with 'inversions({0}),rank({0}),{0}[2],{0} < "
                               "x,cycle_type({0}),orbit_size(inverse, reverse)'",
                               "reverse(inverse(x))")),
            images);
  EXPECT_EQ(output("list permutations 6 --up-to inverse,reverse"), firsts);
  EXPECT_EQ(output("count permutations 6 --where 'avoids(231)(inverse(x)) != avoids(312)'"), "0\n");
  // Another order keeps other objects, but as many.
  const Words others =
      lines_of(output("list permutations 6 --up-to inverse --order plain-changes --with 'rank(x) "
                      "<= rank(inverse(x))'"));
  EXPECT_EQ(others.size(), (720 + 76) / 2);
  EXPECT_TRUE(
      std::ranges::all_of(others, [](const std::string& line) { return line.ends_with("\t1"); }));
}

TEST_F(Research, NoAnswerDependsOnThreadsPartsOrRanks) {
  for (const std::string job :
       {"stats free-trees 17 --sum 'abc,log(wiener),2 ** wiener' --by leaves",
        "stats permutations 8 --by cycle_type,descents --sum 'sqrt(x[1])'",
        "stats permutations 8 --up-to inverse --sum inversions",
        "search free-trees 17 --min abc --by leaves,diameter --with degree,randic",
        "search free-trees 17 --max randic --tolerance 0.01 --limit 30",
        "search dyck 11 --max 'sqrt(area) * peaks' --top 25",
        "search hamilton-cycles complete:8 --min 'x[2] * 0.5' --by x[3] --limit 3"}) {
    const std::string expected = output(job + " --threads 1 --no-prune");
    EXPECT_EQ(output(job + " --threads 5"), expected) << job;
    for (int part = 0; part < 3; ++part)
      output(fmt::format("{} --part {}/3 --out {}.h5 --force", job, part, part));
    EXPECT_EQ(output("merge 2.h5 0.h5 1.h5 --out all.h5 --force"), expected) << job;
    EXPECT_EQ(output("show all.h5"), expected) << job;
    if (std::string_view(RANKWISE_MPIRUN).empty() || job.find("leaves") == std::string::npos)
      continue;
    EXPECT_EQ(output(mpirun(2, program(job))), expected) << job;
  }
}

TEST_F(Research, FaultsNameTheirCauseAndTheirObject) {
  for (const auto& [job, status, message] :
       {std::tuple("stats dyck 3 --sum 'log(area)'", 1,
                   "'log(area)' has no finite value, at rank 0: ()()()"),
        {"search dyck 3 --min '1.0 / area'", 1, "division by zero"},
        {"stats dyck 9 --by '2 ** (9 * area)'", 1, "64-bit overflow"},
        {"stats dyck 3 --by '2 ** (area - 1)'", 1, "a negative exponent"},
        {"stats dyck 3 --sum '9 ** 9 ** (area + 7)'", 1, "a term is limited to"},
        {"stats permutations 4 --within 'x[1] == 1' --by 'descents(reverse(x))'", 1,
         "at rank 0: 1 2 3 4"},
        {"stats free-trees 6 --by abc", 2, "take floor or round"},
        {"stats free-trees 6 --where abc", 2, "compare it"},
        {"stats free-trees 6 --by 'degree + 1'", 2, "write degree[1]"},
        {"search permutations 4 --min cycle_type", 2, "need a number"},
        {"stats permutations 4 --by 'descents(invers(x))'", 2, "did you mean 'inverse'"},
        {"stats free-trees 4 --up-to inverse", 2, "has no maps"},
        {"search dyck 3 --where area --by peaks", 2, "--by needs --min"}}) {
    EXPECT_TRUE(complained(run(job), status, message)) << job;
  }
  for (const auto& [column, warning] : {std::pair("x[0]", "indices count from 1"),
                                        {"x[-1]", "x[len(x)]"},
                                        {"x[n + 1]", "at most 4"},
                                        {"floor(sqrt(x[1] / x[2]))", "rounds down"}}) {
    EXPECT_NE(run(fmt::format("stats permutations 4 --by '{}'", column)).err.find(warning),
              std::string::npos)
        << column;
  }
  EXPECT_EQ(run("stats permutations 4 --by 'sum(x[i - 1] for i in 1..n)'").err.find("warning"),
            std::string::npos);
}

}  // namespace
}  // namespace rankwise::detail
