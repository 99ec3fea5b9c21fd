// Plugins that give states: folds and whole families.

#include <fmt/format.h>

#include "tests/support/harness.hpp"

namespace rankwise::detail {
namespace {

constexpr std::string_view kUsersFolds = R"(
#include <rankwise/fold.hpp>
using namespace rankwise::plugin;
RANKWISE_OPTION(step, 2);

// Sums the rises of at least `step`. `Fault` makes a hint wrong.
template <int Fault>
struct Climb {
  int least, last = 1000, total = 0;
  explicit Climb(Parameters p) : least(p["step"]) {}
  void step(int x) { total += x - last >= least ? x - last : 0; last = x; }
  int result() const { return total; }
  Bounds bounds() const requires (Fault < 2) { return {total + (Fault == 1 && total == 3), 1000}; }
  void simplify() { if (Fault == 2 && last == 1) last = 0; }
};
RANKWISE_FOLD(climb, Climb<0>, 0, 1000);
#ifdef FAULTS
RANKWISE_FOLD(bad_bound, Climb<1>);
RANKWISE_FOLD(bad_merge, Climb<2>);
#endif
RANKWISE_FOLD(narrow, Climb<0>, 0, 2);

struct Picky {
  int length = 0;
  void step(int x) { if (++length == 2 && x == 3) throw "a 3 comes second"; }
  bool result() const { return true; }
  bool hopeless() const { return false; }
  void simplify() {}
};
RANKWISE_FOLD(picky, Picky);
)";

constexpr std::string_view kUsersFamilies = R"(
#include <rankwise/plugin_family.hpp>
using namespace rankwise::plugin;

// Words of bits with no two 1s in a row. `Fault` breaks it.
template <int Fault>
struct Sparse {
  int last, ones;
  static Shape shape(Parameters p) { return {.length = p["n"], .numbers = {0, 1}}; }
  static Sparse root(Parameters) { return {0, 0}; }
  void children(auto child) const {
    if (Fault == 2 && ones == 2) throw "two ones";
    if (Fault == 3 && ones == 2) child(1, *this);
    child(0, Sparse{0, ones});
    if (last == 0) child(1, Sparse{1, ones + 1});
  }
  void simplify() requires (Fault < 2) {
    if (Fault == 1 && ones == 2) last = 0;
    if (Fault == 0) ones = 0;
  }
};
RANKWISE_FAMILY(dyck, Sparse<0>, n);
RANKWISE_FAMILY(bad_merge, Sparse<1>, n);
RANKWISE_FAMILY(throws, Sparse<2>, n);
RANKWISE_FAMILY(unsorted, Sparse<3>, n);
)";

class PluginStates : public ProgramTest {
 protected:
  PluginStates() {
    write_file(path("folds.cpp"), kUsersFolds);
    write_file(path("words.cpp"), kUsersFamilies);
    std::filesystem::create_directory_symlink(RANKWISE_SOURCE_DIR "/examples/families", path("f"));
  }

  Launch cached(const std::string& arguments) const {
    Launch launch = program(arguments);
    launch.environment["RANKWISE_CACHE"] = path("cache");
    return launch;
  }
  std::string printed(const std::string& arguments) const { return output(cached(arguments)); }
  static std::string rows(const std::string& table) { return table.substr(table.find('\n')); }
};

TEST_F(PluginStates, AFoldSharesPrunesAndMergesLikeItsExpression) {
  const auto twin = [](int step) {
    return fmt::format("sum(x[i+1] - x[i] for i in 1..len(x)-1 if x[i+1] - x[i] >= {})", step);
  };
  for (const std::string family :
       {"permutations 9", "compositions 12 6", "tableaux 4,3,2", "subsets 12", "partitions 30",
        "dyck 11", "free-trees 12", "colorings cycle:8 4"}) {
    const std::string plain = rows(printed(fmt::format("stats {} --by '{}'", family, twin(2))));
    for (const char* const command : {"stats", "stats --no-prune", "count"}) {
      EXPECT_EQ(rows(printed(fmt::format("{} {} --plugin folds.cpp --by climb", command, family))),
                plain)
          << command << " " << family;
    }
    EXPECT_EQ(printed("list " + family + " --plugin folds.cpp --option step=1 --where 'climb < 5'"),
              printed(fmt::format("list {} --no-prune --where '{} < 5'", family, twin(1))));
  }
  // Only the descending permutation never rises, and these are too many to evaluate.
  const std::string thin =
      " permutations 21 --plugin folds.cpp --option step=1 --where 'climb == 0'";
  EXPECT_EQ(printed("stats" + thin), "count\n1\n");
  EXPECT_TRUE(run(cached("count dyck 50 --plugin folds.cpp --by climb")).err.starts_with("merged"));
}

TEST_F(PluginStates, AFailingFoldNamesItsObjectOnEveryPath) {
  for (const std::string command : {"stats", "count"}) {
    const std::string job = command + " permutations 4 --plugin folds.cpp ";
    EXPECT_TRUE(complained(run(cached(job + "--where picky")), 1, "second, at rank 2: 1 3 2 4"));
    EXPECT_TRUE(complained(run(cached(job + "--by narrow")), 1, "outside its bounds"));
  }
}

TEST_F(PluginStates, OptionsBelongToTheJob) {
  const std::string job = "stats permutations 5 --plugin folds.cpp --by climb --out job.h5";
  EXPECT_EQ(printed(job), printed(job + " --option step=2"));
  EXPECT_TRUE(complained(run(cached(job + " --option step=3")), 2, R"(options is {"step":2})"));
  EXPECT_TRUE(complained(run(cached(job + " --option stpe=3")), 2, "'step'"));
  EXPECT_TRUE(complained(run(cached(job + " --option step")), 2, "NAME=N"));
}

TEST_F(PluginStates, VerifyNamesTheSmallestObjectOfAWrongHint) {
  Launch launch = cached("verify permutations 30 --plugin folds.cpp");
  launch.environment["CXX"] = "c++ -DFAULTS";
  const Ended ended = run(launch);
  const Words lines = lines_of(ended.out);
  EXPECT_EQ(ended.status, 1);
  EXPECT_EQ(
      lines.at(0),
      "FAILED bad_bound: it gives 3, but after 2 numbers it foresees 4 to 1000, on 1 4 2 3 of "
      "permutations 4");
  EXPECT_EQ(lines.at(1),
            "FAILED bad_merge: it gives 0, but 2 with simplify(), on 1 2 of permutations 2");
  EXPECT_TRUE(lines.at(2).starts_with("ok climb: "));
  EXPECT_TRUE(run(cached("verify bad-merge 30 --plugin words.cpp"))
                  .out.starts_with("FAILED bad-merge: with simplify(), bad-merge 4 has 1 0 1 1,"));
}

TEST_F(PluginStates, TheExampleFamiliesEqualTheirDefinitions) {
  const std::string queens = printed(
      "list permutations 10 --where 'all_different(x[i] + i for i in 1..n) and "
      "all_different(x[i] - i for i in 1..n)'");
  for (const std::string family : {" queens ", " queens-in-lanes "}) {
    EXPECT_EQ(printed("list" + family + "10 --plugin f/queens.cpp"), queens);
    // OEIS A000170.
    EXPECT_EQ(printed("count" + family + "0..4 --plugin f/queens.cpp"),
              "0 1\n1 1\n2 0\n3 0\n4 2\n");
    EXPECT_EQ(printed("stats" + family + "13 --plugin f/queens.cpp --threads 3"), "count\n73712\n");
    EXPECT_TRUE(
        printed("verify" + family + "14 --plugin f/queens.cpp --windows 3").starts_with("ok "));
  }
  EXPECT_EQ(printed("list golomb 30 6 --plugin f/golomb.cpp"),
            printed("list combinations 30 6 --no-prune --where 'all_different(x[j] - x[i] for j in "
                    "1..k for i in 1..j-1)'"));
  // No gap is the sum of two numbers that are not gaps.
  EXPECT_EQ(
      printed("list semigroups 7 --plugin f/semigroups.cpp"),
      printed("list combinations 14 7 --no-prune --where 'all(any(x[j] == a or x[j] == x[i] - a "
              "for j in 1..k) for i in 1..k for a in 1..x[i] - 1)'"));
  EXPECT_EQ(printed("count semigroups 27 --plugin f/semigroups.cpp"), "1270267\n");  // A007323
  EXPECT_EQ(printed("count semigroups 48 --plugin f/semigroups.cpp --where 'x[2] == 3'"), "1\n");
  EXPECT_TRUE(complained(run(cached("count queens 40 --plugin f/queens.cpp")), 2, "at most 31"));
}

TEST_F(PluginStates, AFamilyResumesAndSpreadsOverRanks) {
  for (const std::string family : {"queens", "queens-in-lanes"}) {
    const std::string job = "stats " + family + " 13 --plugin f/queens.cpp --by 'x[1],x[13]'";
    const std::string whole = printed(job + " --threads 1");
    Ended ended{.status = 75, .out = {}, .err = {}};
    for (double limit = 0.05; ended.status == 75; limit *= 1.3)
      ended = run(cached(fmt::format("{} --out {}.h5 --time-limit {:.3f}", job, family, limit)));
    EXPECT_EQ(ended.out, whole) << ended;
    if (!std::string_view(RANKWISE_MPIRUN).empty()) {
      EXPECT_EQ(output(mpirun(2, cached(job))), whole);
    }
  }
}

TEST_F(PluginStates, AFamilyThatMergesHasRanksAndTakesABuiltInName) {
  const std::string family = " dyck 90 --plugin words.cpp ";
  EXPECT_EQ(printed("count" + family), "7540113804746346429\n");  // a Fibonacci number
  const std::string object = printed("unrank" + family + "123456789012345678");
  EXPECT_EQ(printed("rank" + family + lines_of(object)[0]), "123456789012345678\n");
  EXPECT_EQ(printed("sample" + family + "--count 9 --seed 1").find("1 1"), std::string::npos);
  EXPECT_EQ(printed("list dyck 3 --plugin words.cpp"), "0 0 0\n0 0 1\n0 1 0\n1 0 0\n1 0 1\n");
}

TEST_F(PluginStates, AFamilyThatBreaksItsContractIsStopped) {
  EXPECT_TRUE(complained(run(cached("stats throws 9 --plugin words.cpp")), 1, "two ones, among"));
  EXPECT_TRUE(complained(run(cached("stats unsorted 9 --plugin words.cpp")), 1, "must ascend"));
}

TEST_F(PluginStates, EveryStarterRunsAsItsCommentSays) {
  for (const std::string kind : {"statistic", "lanes", "fold", "tree-fold", "family",
                                 "family-in-lanes", "array", "map", "successor"}) {
    output("plugin new " + kind + " my_starter");
    EXPECT_TRUE(complained(run("plugin new " + kind + " my_starter"), 2, "cannot create"));
    constexpr std::string_view kCommand = "//     rankwise ";
    int commands = 0;
    for (const std::string& line : lines_of(read_file(path("my_starter.cpp")))) {
      if (line.starts_with(kCommand))
        commands += printed(line.substr(kCommand.size())).empty() ? 0 : 1;
    }
    EXPECT_GT(commands, 0) << kind;
    std::filesystem::remove(path("my_starter.cpp"));
  }
}

// With other flags, the two would share `factor`, and fuse the product with the difference.
TEST_F(PluginStates, BuiltLibrariesAgreeWithTheirSources) {
  for (const int factor : {1, 2}) {
    write_file(path(fmt::format("p{}.cpp", factor)), fmt::format(R"(
#include <rankwise/plugin.hpp>
inline int factor = {0};
static int s{0}(rankwise::plugin::Object x) {{
  const double third = 1.0 / (2 + x[0]);
  return factor * x[1] + (third * (2 + x[0]) - 1 == 0);
}}
RANKWISE_STATISTIC(s{0});)",
                                                                 factor));
    printed(fmt::format("plugin build p{}.cpp", factor));
  }
  EXPECT_EQ(printed("stats permutations 5 --by s1,s2 --plugin p1.so --plugin p2.so"),
            printed("stats permutations 5 --by s1,s2 --plugin p1.cpp --plugin p2.cpp"));
  EXPECT_TRUE(complained(run(cached("plugin build p1.cpp --out p2.cpp")), 2, "is no library"));
}

}  // namespace
}  // namespace rankwise::detail
