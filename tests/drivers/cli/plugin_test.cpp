#include <fmt/format.h>

#include <csignal>

#include "tests/support/harness.hpp"

namespace rankwise::detail {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kExamples = RANKWISE_SOURCE_DIR "/examples/";

constexpr std::string_view kTwoForms = R"(
static std::int64_t code(Object x) {
  std::int64_t total = x.size() - x.parameter("n");
  for (int i = 0; i < x.size(); ++i) total -= (i + 1) * x[i];
  return total;
}
RANKWISE_STATISTIC(code);
static Lanes<int> wide_code(Objects<int> x) {
  Lanes<int> total = x.lengths() - static_cast<int>(x.parameter("n"));
  for (int i = 0; i < x.size(); ++i) total -= (i + 1) * x[i];
  return total;
}
RANKWISE_STATISTIC(wide_code, [](Parameters p) { return Bounds{-8 * p["n"] * p["n"] * p["n"], 0}; });
static Lanes<std::int8_t> ratio(const Objects<std::int8_t>& x) { return 60 / (x[4] - 1) / x[5]; }
RANKWISE_STATISTIC(ratio);
)";

constexpr std::string_view kFaults = R"(
#include <stdexcept>
static int picky(Object x) { return x[0] == 2 ? throw std::range_error("too odd") : 0; }
RANKWISE_STATISTIC(picky);
static int rude(Object x) { return x[0] == 2 ? throw 7 : 0; }
RANKWISE_STATISTIC(rude);
static int first(Object x) { return x[0]; }
RANKWISE_STATISTIC(first, 0, 1);
static auto firsts(Objects<std::uint16_t> x) { return x[0]; }
RANKWISE_STATISTIC(firsts, 0, 1);
static auto picky_lanes(Objects<std::uint8_t> x) {
  for (unsigned lane = 0; lane < sizeof x[0]; ++lane) if (x[0][lane] == 2) throw "a two";
  return x[0];
}
RANKWISE_STATISTIC(picky_lanes);
static auto lost(Object x) { return x.parameter("k"); }
RANKWISE_STATISTIC(lost);
)";

class Plugin : public ProgramTest {
 protected:
  void write_plugin(const std::string& name, std::string_view code) const {
    fs::create_directories(path(name).parent_path());
    write_file(path(name), fmt::format("#include <rankwise/plugin.hpp>\n"
                                       "using namespace rankwise::plugin;\n{}\n",
                                       code));
  }
  void write_constant(const std::string& file, std::string_view name,
                      std::string_view value = "1") const {
    write_plugin(file, fmt::format("int {0}(Object) {{ return {1}; }} RANKWISE_STATISTIC({0});",
                                   name, value));
  }
  void write_script(const std::string& name, const std::string& text) const {
    write_file(path(name), "#!/bin/sh\n" + text);
    fs::permissions(path(name), fs::perms::owner_all);
  }
  Launch with(const std::string& arguments, const std::string& compiler = "") const {
    Launch launch = program(arguments);
    launch.environment["RANKWISE_CACHE"] = path("cache");
    if (!compiler.empty()) launch.environment["CXX"] = compiler;
    return launch;
  }
  // Returns the option that loads it.
  std::string ready(std::string_view code, const std::string& name = "ready.so") const {
    write_plugin("ready.cpp", code);
    Words command = words("c++ -std=c++20 -shared -fPIC ready.cpp -o " + name);
    command.push_back("-I" RANKWISE_SOURCE_DIR "/include");
    output(Launch{command});
    return " --plugin " + name;
  }
  std::ptrdiff_t cached() const { return std::distance(fs::directory_iterator(path("cache")), {}); }
};

TEST_F(Plugin, CountQueens) {
  const std::string plugin = fmt::format(" --plugin '{}queens.cpp'", kExamples);
  EXPECT_EQ(output(with("stats permutations 8 --where queens" + plugin)), "count\n92\n");
  EXPECT_EQ(output(with("stats permutations 12 --where queens_in_lanes" + plugin)),
            "count\n14200\n");
  EXPECT_EQ(output(with("list permutations 4 --where queens" + plugin)), "2 4 1 3\n3 1 4 2\n");
  EXPECT_EQ(
      output(with("search permutations 4 --first --where queens --with queens_in_lanes" + plugin)),
      "rank\tobject\tqueens_in_lanes\n10\t2 4 1 3\t1\n");
  EXPECT_EQ(output(with("sample permutations 1 --with queens" + plugin)), "1\t1\n");
  EXPECT_EQ(cached(), 1);
}

TEST_F(Plugin, FindTreesThatAreNotLogConcave) {
  const std::string plugin = fmt::format(" --plugin '{}log_concave.cpp'", kExamples);
  EXPECT_EQ(output(with("stats free-trees 16 --by log_concave" + plugin)),
            "log_concave\tcount\n1\t19320\n");
  // The path has the fewest independent sets, a Fibonacci number, and the star has 2^15 + 1.
  EXPECT_TRUE(
      output(with("search free-trees 16 --min independent_sets" + plugin)).ends_with("\t2584\n"));
  EXPECT_TRUE(
      output(with("search free-trees 16 --max independent_sets" + plugin)).ends_with("\t32769\n"));
  // The published polynomial's coefficients add up to 506462.
  EXPECT_EQ(
      output(with("stats free-trees 26 --from 195870000 --to 195877906 --where 'not log_concave' "
                  "--by independent_sets" +
                  plugin)),
      "independent_sets\tcount\n506462\t1\n");
}

TEST_F(Plugin, AreaAndDinvAreSymmetric) {
  // The q,t-Catalan polynomial for n = 3 is q^3 + q^2 t + q t + q t^2 + t^3.
  EXPECT_EQ(output(Launch{.command = {std::string(kExamples) + "area_dinv_symmetry", "3"},
                          .environment = {{"RANKWISE", RANKWISE_PROGRAM}}}),
            "dyck 3: (area, dinv) and (dinv, area) agree in all 5 bins\n");
}

TEST_F(Plugin, BothFormsAgreeWithAnExpression) {
  const std::string plugin = ready(kTwoForms);
  std::string sum = "len(x) - n";
  for (int i = 1; i <= 20; ++i) sum += fmt::format(" - {0} * x[{0}]", i);
  for (const char* job :
       {"dyck 0", "dyck 10", "dyck 7 --order cool-lex", "permutations 8 --from 77",
        "set-partitions 9", "permutations 19 --to 9999", "permutations 20 --sample 300 --seed 1"}) {
    // The second filter leaves the columns partly known, and the third leaves few lanes.
    for (const std::string& where :
         {std::string("1"), fmt::format("({}) % 3 == 0 or code + wide_code != 1", sum),
          fmt::format("({}) % 97 == 0", sum)}) {
      const std::string stats = fmt::format("stats {} --where '{}'{}", job, where, plugin);
      const Words tables =
          lines_of(output(fmt::format("{} --by '{} - code,code - wide_code'", stats, sum)));
      for (std::size_t i = 1; i < tables.size(); ++i)
        EXPECT_TRUE(tables[i].starts_with("0\t0\t")) << stats;
      if (where == "1") {
        EXPECT_EQ(tables.size(), 2) << stats;
      }
    }
  }
}

TEST_F(Plugin, LanesHoldOnlyWantedObjects) {
  const std::string plugin = ready(kTwoForms);
  for (const char* order : {"permutations 8 --to 9999", "permutations 6 --sample 99"}) {
    const std::string where = fmt::format("stats {} --where 'x[5] != 1", order);
    EXPECT_EQ(output(where + " and ratio == 60 / (x[5] - 1) / x[6]'" + plugin),
              output(where + "'"));
  }
  EXPECT_TRUE(complained(run("list permutations 128 --limit 1" + plugin), 2, "wider lane type"));
}

TEST_F(Plugin, FaultsNameTheLowestObject) {
  const std::string plugin = ready(kFaults);
  for (const auto& [name, cause] :
       std::map<std::string, std::string>{{"picky", "too odd"},
                                          {"rude", "unknown type was thrown"},
                                          {"picky_lanes", "a two"},
                                          {"first", "gave 2, outside its bounds of 0 to 1"},
                                          {"firsts", "gave 2, outside its bounds of 0 to 1"}}) {
    EXPECT_TRUE(complained(run(fmt::format("stats permutations 7 --by {}{}", name, plugin)), 1,
                           cause + ", at rank 720: 2 1 3 4 5 6 7"));
    EXPECT_TRUE(complained(
        run(fmt::format("stats permutations 7 --where 'x[7] == 6' --by {}{}", name, plugin)), 1,
        cause + ", at rank 721: 2 1 3 4 5 7 6"));
  }
  EXPECT_TRUE(complained(run("stats dyck 3 --by lost" + plugin), 1, "no integer parameter 'k'"));
}

TEST_F(Plugin, BadOnesAreRefused) {
  const auto refused = [&](const std::string& file, std::string_view message,
                           const std::string& compiler = "") {
    EXPECT_TRUE(complained(run(with("stats dyck 3 --plugin " + file, compiler)), 2, message));
  };
  refused("absent.cpp", "cannot be read");
  write_constant("broken.cpp", "broken", "undeclared_name");
  refused("broken.cpp", "broken.cpp:3");
  refused("broken.cpp", "set CXX", "./no-compiler");
  write_plugin("empty.cpp", "");
  refused("empty.cpp", "defines no statistics");
  write_file(path("old.cpp"), R"(extern "C" [[gnu::visibility("default")]]
                                 void* rankwise_plugin(int* version) { *version = 0; return 0; })");
  refused("old.cpp", "interface version 0");
  write_constant("area.cpp", "area");
  EXPECT_TRUE(complained(run(with("stats permutations 3 --plugin area.cpp --plugin area.cpp")), 2,
                         "already a statistic of yours"));
}

TEST_F(Plugin, ACrashOrAHangIsNamedWithItsObject) {
  write_plugin("bad.cpp", R"(
    #include <unistd.h>
    static bool chosen(Object x) { return x[0] == 5 && x[1] == 1 && x[2] == 2 && x[3] == 3 && x[4] == 4 && x[5] == 7 && x[6] == 6; }
    static int traps(Object x) { if (chosen(x)) __builtin_trap(); return 0; }
    RANKWISE_STATISTIC(traps);
    static int deep(Object x) { volatile int pad[64] = {}; return chosen(x) ? deep(x) * pad[1] + pad[0] : 0; }
    RANKWISE_STATISTIC(deep);
    static Lanes<int> wide(Objects<int> x) {
      const auto is = x[0] == 5 && x[1] == 1 && x[2] == 2 && x[3] == 3 && x[4] == 4 && x[5] == 7 && x[6] == 6;
      for (unsigned lane = 0; lane < sizeof is / sizeof(int); ++lane) if (is[lane]) __builtin_abort();
      return x[0];
    }
    RANKWISE_STATISTIC(wide);
    static int hangs(Object x) { while (chosen(x)) usleep(1000); return 0; }
    RANKWISE_STATISTIC(hangs);)");
  const std::string job =
      "stats permutations 8 --plugin bad.cpp --threads 2 --out job.h5 --force --by ";
  for (const std::string name : {"traps", "deep", "wide"}) {
    const Ended ended = run(with(job + name));
    EXPECT_TRUE(complained(ended, 1, "'" + name + "' of the plugin 'bad.cpp' crashed with SIG"));
    EXPECT_TRUE(complained(ended, 1, "on the object 5 1 2 3 4 7 6 8\n"));
    EXPECT_TRUE(complained(run("show job.h5"), 75, "unfinished"));
  }
  Process process = start(with(job + "hangs"));
  ASSERT_TRUE(
      eventually([&] { return process.err().find(" on 5 1 2 3 4 7 6 8") != std::string::npos; }));
  process.signal(SIGTERM);
  EXPECT_TRUE(complained(process.wait(), 75, "'hangs' of the plugin 'bad.cpp' has spent"));
  // All but its own tile, which at most holds the 5040 that start with 5.
  EXPECT_GE(std::stoi(lines_of(run("show job.h5 --partial").out).back().substr(2)), 40'320 - 5040);
}

TEST_F(Plugin, ALongFamilyWithALargeStateFitsTheStack) {
  write_file(path("deep.cpp"), R"(
#include <rankwise/plugin_family.hpp>
using namespace rankwise::plugin;

// At most one 1, which stands at a multiple of 500.
struct Deep {
  int at, ones, word[10000];
  static Shape shape(Parameters p) { return {.length = p["n"], .numbers = {0, 1}}; }
  static Deep root(Parameters) { return {}; }
  void children(auto child) const {
    for (int bit = 0; bit <= (ones == 0 && at % 500 == 0); ++bit) {
      Deep next = *this;
      next.word[next.at++] = bit;
      next.ones += bit;
      child(bit, next);
    }
  }
};
RANKWISE_FAMILY(deep, Deep, n);
)");
  EXPECT_EQ(output(with("stats deep 2000 --plugin deep.cpp")), "count\n5\n");
}

TEST_F(Plugin, TheirNamesWinOverBuiltInOnes) {
  write_plugin("mine.cpp", R"(static int area(Object) { return 70; } RANKWISE_STATISTIC(area);
                              static int n(Object) { return 5; } RANKWISE_STATISTIC(n);
                              static int len(Object) { return 300; } RANKWISE_STATISTIC(len);)");
  const Ended ended = run(with("list dyck 1 --plugin mine.cpp --with 'area + n + len,len(x)'"));
  EXPECT_EQ(ended.out, "()\t375\t2\n") << ended;
  EXPECT_NE(ended.err.find("'area' is the statistic of the plugin"), std::string::npos) << ended;
}

TEST_F(Plugin, OnlyTheirOwnSourcesIdentifyAJob) {
  for (const std::string folder : {"a", "b"}) {
    write_plugin(
        folder + "/my.cpp",
        "#include \"value.hpp\"\nint my(Object) { return kValue; } RANKWISE_STATISTIC(my);");
    write_file(path(folder + "/value.hpp"), "constexpr int kValue = 1;");
  }
  const std::string job = "stats dyck 3 --by my --out my.h5 --plugin ";
  EXPECT_EQ(output(with(job + "a/my.cpp")), "my\tcount\n1\t5\n");
  EXPECT_EQ(output(with(job + "b/my.cpp", "c++  -DUNUSED")), "my\tcount\n1\t5\n");
  write_script("installed", "exec c++ -I'" RANKWISE_SOURCE_DIR "/include' \"$@\"");
  EXPECT_EQ(output(with(job + "b/my.cpp", "./installed")), "my\tcount\n1\t5\n");
  write_file(path("a/value.hpp"), "constexpr int kValue = 2;");
  EXPECT_TRUE(complained(run(with(job + "a/my.cpp")), 2, "another job: its plugins"));
  EXPECT_EQ(output(with(job + "a/my.cpp --force")), "my\tcount\n2\t5\n");
}

TEST_F(Plugin, RanksShareAColdCacheAndMendADamagedOne) {
  write_constant("my.cpp", "my");
  Launch ranks = mpirun(3, program("stats dyck 9 --where my --plugin my.cpp"));
  ranks.environment["RANKWISE_CACHE"] = path("cache");
  EXPECT_EQ(output(ranks), "count\n4862\n");
  ASSERT_EQ(cached(), 1);
  write_file(fs::directory_iterator(path("cache"))->path(), "damaged");
  EXPECT_EQ(output(with("stats dyck 3 --where my --plugin my.cpp")), "count\n5\n");
}

TEST_F(Plugin, CompileOnceOrWithoutACache) {
  write_constant("my.cpp", "my");
  write_script("spy", "case \"$*\" in *-shared*) echo >>builds;; esac; exec c++ \"$@\"");
  Launch launch = with("stats dyck 3 --where my --plugin my.cpp", "./spy");
  EXPECT_EQ(output(launch) + output(launch), "count\n5\ncount\n5\n");
  EXPECT_EQ(read_file(path("builds")), "\n");
  launch.environment["RANKWISE_CACHE"] = path("my.cpp/not-a-folder");
  EXPECT_EQ(output(launch), "count\n5\n");
}

TEST_F(Plugin, ASignalEndsTheCompiler) {
  write_constant("my.cpp", "my");
  write_script("slow", "touch started; sleep 300");
  for (const auto& [command, status] : {std::pair("stats", 75), std::pair("list", 128 + SIGTERM)}) {
    fs::remove(path("started"));
    Process process = start(with(fmt::format("{} dyck 3 --plugin my.cpp", command), "./slow"));
    ASSERT_TRUE(eventually([&] { return fs::exists(path("started")); }));
    process.signal(SIGTERM);
    EXPECT_EQ(process.wait().status, status);
    EXPECT_EQ(cached(), 0);
  }
}

}  // namespace
}  // namespace rankwise::detail
