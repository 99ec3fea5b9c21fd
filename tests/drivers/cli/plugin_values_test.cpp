// Plugins that give reals, arrays, maps and successors.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <map>
#include <set>
#include <sstream>

#include "kernels/base/words.hpp"
#include "tests/support/harness.hpp"

namespace rankwise::detail {
namespace {

constexpr std::string_view kRealFunctions = R"(
struct Halving {
  double sum = 0;
  void step(int number) { sum = sum / 3 - number; }
  double result() const { return sum; }
  void simplify() {}
};
RANKWISE_FOLD(folded, Halving);
static double whole(Object x) {
  Halving state;
  for (const int number : x) state.step(number);
  return state.sum;
}
RANKWISE_STATISTIC(whole, -99.5, 0);
static Lanes<double> in_lanes(Objects<std::int64_t> x) {
  Lanes<double> sum = {};
  for (int i = 0; i < x.size(); ++i) sum = sum / 3 - __builtin_convertvector(x[i], Lanes<double>);
  return sum;
}
RANKWISE_STATISTIC(in_lanes, [](Parameters p) { return Bounds{-2 * p["n"], 0}; });
static double pole(Object x) { return 1.0 / (x[0] - 2); }
RANKWISE_STATISTIC(pole);
static double narrow(Object x) { return x[0] / 4.0; }
RANKWISE_STATISTIC(narrow, 0, 0.3);
)";

// The result of `Skewed` depends on the root and on the order of the children.
constexpr std::string_view kRealTreeFolds = R"(
template <class Number>
struct Randic {
  Number children = 0;
  Real<Number> at_root = 0, below = 0;
  static Randic attach(const Randic& parent, const Randic& child) {
    const Real<Number> share = 1 / sqrt(child.children + 1);
    return {parent.children + 1, parent.at_root + share, parent.below + child.below + child.at_root * share};
  }
  Real<Number> mine() const { return below + at_root / sqrt(max(children, 1)); }
  Truth<Number> is_low() const { return choose(children > 2, mine(), mine() - 0.25) < 5.5; }
  Real<Number> pole() const { return Real<Number>(1) / (children - 3); }
};
RANKWISE_TREE_STATISTIC(Randic, mine, 0, 99.5);
RANKWISE_TREE_STATISTIC(Randic, is_low);
RANKWISE_TREE_STATISTIC(Randic, pole);
struct Skewed {
  double sum = 1;
  static Skewed attach(Skewed parent, Skewed child) { return {parent.sum * 0.7 + 1 / child.sum}; }
  double skewed() const { return sum; }
};
RANKWISE_TREE_STATISTIC(Skewed, skewed);
)";

constexpr std::string_view kListFunctions = R"(
#include <array>
#include <vector>
static int degree(Object x) { return static_cast<int>(x.array("degree")[x.array("parents")[x.size() - 1] - 1]); }
RANKWISE_STATISTIC(degree);
static std::array<int, 2> inverse(Object x) { return {x[1], -x[0]}; }
RANKWISE_STATISTIC(inverse);
static std::vector<long> many(Object x) { return std::vector<long>(20 * x[0], 1L << 40); }
RANKWISE_STATISTIC(many);
static Object cycles(Object x) { return x; }
RANKWISE_MAP(cycles);
static auto lost(Object x) { return x.array("cycle_typ"); }
RANKWISE_STATISTIC(lost);
static auto bounded(Object x) { return x.array("cycle_type"); }
RANKWISE_STATISTIC(bounded, 1, 2);
static std::vector<int> stray(Object x) { return std::vector<int>(x.size(), 1); }
RANKWISE_MAP(stray);
static Object picky(Object x) { return x[0] == 2 ? throw "too odd" : x; }
RANKWISE_MAP(picky);
static Object crashing(Object x) { if (x[0] == 2) __builtin_abort(); return x; }
RANKWISE_MAP(crashing);
)";

// Counts in binary with the first number fastest, as an odometer does.
constexpr std::string_view kOdometer = R"(
#include <vector>
RANKWISE_OPTION(fault, 0);
template <class Storage>
struct Odometer {
  Array<Storage, char> bits;
  long fault, steps = 0;
  explicit Odometer(Parameters p) : bits(p["n"] + 1), fault(p["fault"]) {}
  bool next() {
    if (++steps == 5 && fault > 0) return fault == 1;
    std::size_t i = 0;
    for (; bits[i] == 1; ++i) bits[i] = 0;
    bits[i] = 1;
    return i + 1 < bits.size();
  }
  std::vector<int> object() const {
    std::vector<int> set(fault < 0 ? 1 : 0);
    for (int i = 0; i + 1 < static_cast<int>(bits.size()); ++i) if (bits.data()[i]) set.push_back(i + 1);
    return set;
  }
};
RANKWISE_SUCCESSOR(my_odometer, Odometer);
)";

class PluginValues : public ProgramTest {
 protected:
  void write_source(std::string_view header, std::string_view space, std::string_view code) const {
    write_file(path("mine.cpp"),
               fmt::format("#include <rankwise/{}.hpp>\nusing namespace rankwise::{};\n{}\n",
                           header, space, code));
  }
  Ended with_mine(const std::string& arguments) const {
    return run(arguments + " --plugin mine.cpp");
  }
  // The cells of each line.
  std::vector<Words> rows(const std::string& arguments) const {
    std::vector<Words> all;
    for (const std::string& line : lines_of(output(arguments))) {
      const std::vector<std::string_view> cells = split(line, '\t');
      all.emplace_back(cells.begin(), cells.end());
    }
    return all;
  }
  static std::vector<int> integers_of(const std::string& text) {
    std::istringstream stream(text);
    return {std::istream_iterator<int>(stream), {}};
  }
  static std::string example(std::string_view name) {
    return fmt::format("{}/examples/{}", RANKWISE_SOURCE_DIR, name);
  }
};

TEST_F(PluginValues, EveryKindOfFunctionMayBeReal) {
  write_source("fold", "plugin", kRealFunctions);
  for (const std::string filter : {"1", "descents == 2"}) {
    const auto all =
        rows("list permutations 6 --plugin mine.cpp --with whole,folded,in_lanes --where '" +
             filter + "'");
    EXPECT_EQ(all.size(), filter == "1" ? 720U : 302U);
    for (const Words& row : all) {
      double expected = 0;
      for (const int number : integers_of(row[0])) expected = expected / 3 - number;
      for (std::size_t column = 1; column <= 3; ++column)
        ASSERT_DOUBLE_EQ(std::stod(row.at(column)), expected);
    }
  }
  EXPECT_EQ("count\n" + output("count dyck 8 --plugin mine.cpp --where 'folded < -0.3'"),
            output("stats dyck 8 --plugin mine.cpp --where 'whole < -0.3'"));
  EXPECT_TRUE(complained(with_mine("search permutations 3 --min pole"), 1,
                         "gave inf, which is not finite, at rank 2: 2 1 3"));
  EXPECT_TRUE(complained(with_mine("search permutations 3 --min narrow"), 1,
                         "gave 0.5, outside its bounds of 0 to 0.3"));
}

TEST_F(PluginValues, RealTreeFoldsGiveTheSameBitsWithAndWithoutTables) {
  write_source("tree_fold", "tree_fold", kRealTreeFolds);
  for (const std::string family : {"free-trees 16", "free-trees 15", "rooted-trees 12"}) {
    // It compares every bit of the tables' values with those of single trees.
    const std::string report = with_mine("verify " + family).out;
    for (const char* const line : {"ok mine", "ok is_low", "FAILED skewed", "FAILED pole"})
      EXPECT_NE(report.find(line), std::string::npos) << report;
    EXPECT_EQ(
        output("stats " + family +
               " --plugin mine.cpp --where 'abs(mine - randic) > 0.000000000001' --tolerance 0"),
        "count\n0\n");
  }
  // Pruning makes other tiles, and the other order makes none that tables serve.
  const std::string job =
      "stats free-trees 18 --plugin mine.cpp --where 'max_degree < 5 and diameter > 6' --sum "
      "skewed";
  EXPECT_EQ(output(job), output(job + " --no-prune"));
  EXPECT_EQ(output(job), output(job + " --order level-lex"));
#ifdef __x86_64__
  output("plugin build mine.cpp --march x86-64");
  EXPECT_EQ(output("list free-trees 14 --with mine,is_low --plugin mine.so"),
            output("list free-trees 14 --with mine,is_low --plugin mine.cpp"));
#endif
  EXPECT_TRUE(
      complained(with_mine("search free-trees 14 --min pole"), 1, "gave inf, which is not finite"));
}

TEST_F(PluginValues, ListsAreReadReturnedAndTakeBuiltInNames) {
  write_source("plugin", "plugin", kListFunctions);
  for (const Words& row : rows("list free-trees 9 --plugin mine.cpp --as parents --with degree")) {
    const std::vector<int> parents = integers_of(row[0]);
    ASSERT_EQ(std::stoi(row.at(1)),
              std::ranges::count(parents, parents.back()) + (parents.back() != 1 ? 1 : 0));
  }
  EXPECT_EQ(output("list permutations 2 --plugin mine.cpp --with 'inverse,len(many),many[40]'"),
            "1 2\t2 -1\t20\t0\n2 1\t1 -2\t40\t1099511627776\n");
  EXPECT_EQ(output("stats permutations 4 --plugin mine.cpp --where 'cycles(x) == x'"),
            "count\n24\n");
  for (const auto& [filter, message] : std::map<std::string, std::string>{
           {"lost[1]", "did you mean 'cycle_type'"},
           {"bounded[1]", "'bounded' gave 3, outside its bounds of 1 to 2"},
           {"descents(stray(x))", "1 2 3"},
           {"descents(picky(x))", "the map 'picky' failed: too odd"},
           {"descents(crashing(x))",
            "the map 'crashing' of the plugin 'mine.cpp' crashed with SIGABRT on the object 2 1 "
            "3"}}) {
    EXPECT_TRUE(complained(with_mine("stats permutations 3 --by '" + filter + "'"), 1, message));
  }
}

TEST_F(PluginValues, AWrongSignatureGetsOneLine) {
  const auto expect_one_line = [&](std::string_view header, std::string_view code,
                                   std::string_view message) {
    write_source(header, "plugin", code);
    const Ended ended = with_mine("stats dyck 3");
    EXPECT_TRUE(complained(ended, 2, message));
    EXPECT_EQ(lines_of(ended.err).size(), 1U) << ended.err;
  };
  expect_one_line("plugin", "int f(int* x) { return *x; } RANKWISE_STATISTIC(f);",
                  "the statistic 'f' must take an Object");
  expect_one_line("plugin", "int f(Object) { return 1; } RANKWISE_MAP(f);",
                  "the map 'f' must take");
  expect_one_line("fold", "struct S { void step(int) {} }; RANKWISE_FOLD(f, S);",
                  "the fold 'f' needs");
  expect_one_line("tree_fold",
                  "struct S { int f() const { return 1; } }; RANKWISE_TREE_STATISTIC(S, f);",
                  "the fold 'S' needs a static attach");
}

TEST_F(PluginValues, MemsMeasuresAndChecksAUsersSuccessor) {
  write_source("successor", "successor", kOdometer);
  const auto table = rows("mems subsets 10 --plugin mine.cpp");
  EXPECT_EQ(table.size(), rows("mems subsets 10").size() + 1);
  // A step that clears k bits takes 2 k + 2 mems, and 2^10 steps clear 2^10 - 1 bits in all.
  EXPECT_EQ(Words(table.back().begin(), table.back().begin() + 4),
            (Words{"my-odometer", "1024", "3.998", "22"}));
  EXPECT_EQ(rows("mems subsets 90 --plugin mine.cpp --order my-odometer --limit 50").at(1).at(1),
            "50");
  EXPECT_TRUE(
      complained(with_mine("mems subsets 4 --option fault=1"), 1, "gives 3 again after 5 steps"));
  EXPECT_TRUE(complained(with_mine("mems subsets 4 --option fault=2"), 1,
                         "ends after 5 objects, but subsets 4 has 16"));
  EXPECT_TRUE(
      complained(with_mine("mems subsets 4 --option fault=-1"), 1, "no object of subsets 4"));
  EXPECT_TRUE(complained(with_mine("mems subsets 4 --from 2"), 2, "starts at its first object"));
}

TEST_F(PluginValues, FoatasBijectionCarriesTheMajorIndexToInversions) {
  const std::string job = "stats permutations 7 --plugin " + example("foata.cpp");
  EXPECT_EQ(output(job + " --where 'inversions(foata(x)) == major_index and "
                         "descents(inverse(foata(x))) == descents(inverse(x))'"),
            "count\n5040\n");
  // Only a bijection has an orbit through every object.
  EXPECT_EQ(output(job + " --where 'orbit_size(foata) >= 1'"), "count\n5040\n");
}

// The q-binomial coefficient of 6 over 3 is 1 1 2 3 3 3 3 2 1 1.
TEST_F(PluginValues, RotationOfSubsetsSievesCyclically) {
  EXPECT_EQ(output(Launch{.command = {example("cyclic_sieving"), "6", "3"},
                          .environment = {{"RANKWISE", program("").command.front()}}}),
            "q^0\t4\t4\nq^1\t3\t3\nq^2\t3\t3\nq^3\t4\t4\nq^4\t3\t3\nq^5\t3\t3\n");
}

TEST_F(PluginValues, EveryTreeComesWithAGracefulLabeling) {
  const auto all =
      rows("list free-trees 9 --as parents --with graceful --plugin " + example("graceful.cpp"));
  EXPECT_EQ(all.size(), 47U);
  for (const Words& row : all) {
    const std::vector<int> parents = integers_of(row[0]);
    const std::vector<int> labels = integers_of(row.at(1));
    ASSERT_EQ(std::set(labels.begin(), labels.end()), (std::set{0, 1, 2, 3, 4, 5, 6, 7, 8}));
    std::set<int> differences;
    for (std::size_t v = 1; v < 9; ++v)
      differences.insert(std::abs(labels[v] - labels[parents[v] - 1]));
    EXPECT_EQ(differences.size(), 8U);
  }
}

}  // namespace
}  // namespace rankwise::detail
