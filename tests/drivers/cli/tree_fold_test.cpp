#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <bit>
#include <map>
#include <span>

#include "tests/support/harness.hpp"

namespace rankwise::detail {
namespace {

constexpr std::string_view kSourceFolder = RANKWISE_SOURCE_DIR;

// `plain` and `owner` are the same hash of a rooted tree.
constexpr std::string_view kKindsOfState = R"(
#include <array>
#include <vector>
struct Plain {
  std::uint64_t sum = 1;
  static Plain attach(Plain parent, Plain child) {
    const std::uint64_t mixed = child.sum * 0x9E3779B97F4A7C15;
    return {parent.sum + (mixed ^ mixed >> 29)};
  }
  int plain() const { return sum % 1009; }
};
RANKWISE_TREE_STATISTIC(Plain, plain, 0, 1008);
struct Owner {
  std::vector<Plain> own = {Plain{}};
  static Owner attach(const Owner& parent, const Owner& child) {
    return {{Plain::attach(parent.own[0], child.own[0])}};
  }
  int owner() const { return own[0].plain(); }
};
RANKWISE_TREE_STATISTIC(Owner, owner);
template <class Number>
struct Sizes {
  struct Pair { Number nodes, paths; } sums;
  std::array<Number, 2> deepest;
  static Sizes vertex(Parameters) { return {{1, 0}, {}}; }
  static Sizes attach(const Sizes& a, const Sizes& b, Parameters) {
    return {{a.sums.nodes + b.sums.nodes, a.sums.paths + b.sums.paths + b.sums.nodes},
            {max(a.deepest[0], b.deepest[0] + 1), max(a.deepest[1], min(a.deepest[0], b.deepest[0] + 1))}};
  }
  Number my_height() const { return deepest[0]; }
  Number my_paths(Parameters p) const { return sums.paths * choose(sums.nodes != p["n"], -1, 1); }
  Number own_paths() const { return sums.paths; }
  auto is_tall() const { return deepest[0] * deepest[0] > 2 * sums.nodes || deepest[1] == 1; }
  Number second() const { return deepest[1]; }
};
RANKWISE_TREE_STATISTIC(Sizes, my_height);
RANKWISE_TREE_STATISTIC(Sizes, my_paths);
RANKWISE_TREE_STATISTIC(Sizes, own_paths);
RANKWISE_TREE_STATISTIC(Sizes, is_tall);
RANKWISE_TREE_STATISTIC(Sizes, second);
// Reads the tree as a word in base 4, so the order and the sides of children matter.
struct Word {
  std::int64_t digits = 0, scale = 1;
  static Word attach(Word a, Word b) { return {(a.digits * 4 + 1) * b.scale * 4 + b.digits * 4, a.scale * b.scale * 16}; }
  static Word attach_right(Word a, Word b) { return {attach(a, b).digits + 2, a.scale * b.scale * 16}; }
  std::int64_t word() const { return digits; }
};
RANKWISE_TREE_STATISTIC(Word, word);
)";

// Numbers and polynomials of every sign, on both sides of 16 and of 32 bits as `base` grows.
constexpr std::string_view kGrowing = R"(
RANKWISE_OPTION(base, 2);
template <class Number>
struct Growing {
  Polynomial<Number> p, q;
  Number sum;
  static Growing vertex(Parameters given) {
    const auto x = Polynomial<Number>::x();
    return {x * given["base"] - 1, x * x * x, -given["base"]};
  }
  static Growing attach(const Growing& a, const Growing& b) {
    return {a.p * (b.p - b.q) , (b.q + b.p * 0) * a.q, a.sum * (b.sum + b.p[1] - b.q[3]) };
  }
  Number mix() const { return (p - q)[4] - p.degree() + (Polynomial<Number>(p[1]) * q).sum(); }
  Number number() const { return sum; }
  auto concave() const { return p.is_log_concave() || (p + p + q).is_log_concave(); }
  auto ordered() const { return p[2] * p[3] <= p[1] * p[4] && p[0] * p[5] != p[5] * p[1]; }
};
RANKWISE_TREE_STATISTIC(Growing, mix);
RANKWISE_TREE_STATISTIC(Growing, number);
RANKWISE_TREE_STATISTIC(Growing, concave);
RANKWISE_TREE_STATISTIC(Growing, ordered);
)";

constexpr std::string_view kFaultyFolds = R"(
#include <stdexcept>
struct Picky {
  int height = 0;
  static Picky attach(Picky a, Picky b) {
    if (b.height == 5) throw std::range_error("too tall");
    return {a.height > b.height ? a.height : b.height + 1};
  }
  int picky() const { return height; }
};
RANKWISE_TREE_STATISTIC(Picky, picky);
template <class Number>
struct Height {
  Number edges;
  static Height attach(const Height& a, const Height& b) { return {max(a.edges, b.edges + 1)}; }
  Number low() const { return edges; }
  Number huge() const { return choose(edges > 5, 1 << 20, 1) * Number(std::int64_t{1} << 50); }
  Number lost(Parameters p) const { return p["k"]; }
};
RANKWISE_TREE_STATISTIC(Height, low, 0, 5);
RANKWISE_TREE_STATISTIC(Height, huge);
RANKWISE_TREE_STATISTIC(Height, lost);
struct Crashing : Picky {
  static Crashing attach(Crashing a, Crashing b) {
    if (b.height == 5) __builtin_trap();
    return {Picky::attach(a, b)};
  }
  int crashing() const { return height; }
};
RANKWISE_TREE_STATISTIC(Crashing, crashing);
)";

class TreeFolds : public ProgramTest {
 protected:
  // These return the option that loads it.
  std::string plugin(std::string_view code) const {
    write_file(path("fold.cpp"), fmt::format("#include <rankwise/tree_fold.hpp>\n"
                                             "using namespace rankwise::tree_fold;\n{}\n",
                                             code));
    return built(path("fold.cpp"), "fold.so");
  }
  std::string example(std::string_view name) const {
    return built(fmt::format("{}/examples/{}.cpp", kSourceFolder, name), "example.so");
  }
  std::string built(const std::string& source, const std::string& library,
                    const std::string& flags = "-march=native") const {
    Words command = words(fmt::format(
        "c++ -std=c++20 -O2 -shared -fPIC -fvisibility=hidden {} -o {}", flags, library));
    command.insert(command.end(), {source, fmt::format("-I{}/include", kSourceFolder)});
    output(Launch{command});
    return " --plugin " + library;
  }
  void expect_none(const std::string& trees, const std::string& where,
                   const std::string& loaded) const {
    EXPECT_EQ(output(fmt::format("stats {} --where '{}'{}", trees, where, loaded)), "count\n0\n")
        << trees << ": " << where;
  }
};

TEST_F(TreeFolds, AgreeWithTheReleasedPlugin) {
  const std::string released =
      built(fmt::format("{}/tests/fixtures/version1-log_concave.cpp", kSourceFolder), "old.so");
  const std::string in_lanes = example("log_concave");
  const std::string portable =
      built(fmt::format("{}/examples/log_concave.cpp", kSourceFolder), "portable.so", "");
  for (const std::string job :
       {"free-trees 1", "free-trees 2", "free-trees 3", "free-trees 4", "free-trees 17",
        "free-trees 18 --threads 3", "rooted-trees 15", "free-trees 15 --order level-lex",
        "rooted-trees 16 --memory 1M", "free-trees 26 --from 195830001 --to 195877910",
        // The last tree with one centroid is near, and numbers outgrow the lanes.
        "free-trees 20 --from 550000 --to 580000", "free-trees 33 --to 30000",
        "free-trees 44 --from 3000000000000000 --to 3000000000020000", "free-trees 63 --to 5000",
        "free-trees 17 --by diameter,independent_sets",
        "free-trees 22 --where 'max_degree <= 3 and log_concave'",
        "rooted-trees 18 --where 'height <= 3 and leaves < 10'",
        "free-trees 18 --where 'wiener % 7 == 0'", "free-trees 18 --where 'wiener % 7 != 0'",
        "free-trees 18 --within 'max_degree <= 3'"}) {
    const std::string command = "stats " + job + " --by 'independent_sets % 10007,log_concave'";
    const std::string expected = output(command + released);
    EXPECT_EQ(output(command + in_lanes), expected) << job;
    EXPECT_EQ(output(command + portable), expected) << job;
  }
  for (const std::string command :
       {"search free-trees 16 --where 'independent_sets % 101 == 0' --with independent_sets",
        "search free-trees 18 --top 7 --min independent_sets",
        "list free-trees 14 --with independent_sets",
        "sample free-trees 64 --count 50 --seed 1 --with independent_sets,log_concave",
        "stats free-trees 64 --to 300 --by log_concave"}) {
    EXPECT_EQ(output(command + in_lanes), output(command + released)) << command;
  }
  // The star has 2^63 + 1.
  EXPECT_TRUE(complained(run("stats free-trees 64 --to 300 --by independent_sets" + in_lanes), 1,
                         "failed: a number does not fit 64 bits, at rank 0"));
}

TEST_F(TreeFolds, CountMatchingsAsBruteForceDoes) {
  std::map<std::array<int, 3>, int> table;
  for (const std::string& line : lines_of(output("list free-trees 12 --as parents"))) {
    std::vector<unsigned> edges;
    for (unsigned vertex = 1; const std::string& parent : words(line)) {
      if (parent != "0") edges.push_back(1U << vertex | 1U << std::stoi(parent));
      ++vertex;
    }
    std::array<int, 3> row = {};
    for (unsigned set = 0; set < 1U << edges.size(); ++set) {
      unsigned covered = 0;
      for (std::size_t i = 0; i < edges.size(); ++i) covered |= (set >> i & 1) * edges[i];
      const int size = std::popcount(set);
      if (std::popcount(covered) != 2 * size) continue;
      row = {std::max(row[0], size), row[1] + 1, row[2] + (size == 3 ? 1 : 0)};
    }
    ++table[row];
  }
  std::string expected = "matching_number\tmatchings\tmatchings_of_size\tcount\n";
  for (const auto& [row, count] : table) {
    expected += fmt::format("{}\t{}\n", fmt::join(row, "\t"), count);
  }
  const std::string loaded = example("matchings");
  EXPECT_EQ(output("stats free-trees 12 --by matching_number,matchings,matchings_of_size "
                   "--option edges=3" +
                   loaded),
            expected);
  // König's theorem.
  expect_none("free-trees 20", "matching_number + independence != n", loaded);
}

TEST_F(TreeFolds, TakeEveryKindOfStateAndTree) {
  const std::string loaded = plugin(kKindsOfState);
  for (const std::string trees :
       {"rooted-trees 1", "rooted-trees 15", "rooted-trees 11 --order level-lex",
        "rooted-trees 70 --from 1000000 --to 1020000", "ordered-trees 1", "ordered-trees 10",
        "ordered-trees 9 --order cool-lex"}) {
    expect_none(trees, "my_height != height or my_paths != path_length or plain != owner", loaded);
  }
  for (const std::string trees : {"kary-trees 5 3", "forests-by-degree 0,0,0,0,1,2,3",
                                  "binary-trees 9", "binary-trees 8 --order rotation"}) {
    expect_none(trees, "own_paths != path_length", loaded);
  }
  expect_none("schroder-trees 7", "my_height != height", loaded);
  expect_none("rooted-trees 14", "is_tall != (my_height * my_height > 2 * n or second == 1)",
              loaded);
  EXPECT_EQ(output("stats rooted-trees 14 --by plain" + loaded).substr(5),
            output("stats rooted-trees 14 --by owner" + loaded).substr(5));

  // Every tree has a word of its own. The 1 is a step down, and a 2 the way back from the right.
  EXPECT_EQ(lines_of(output("stats ordered-trees 7 --by word" + loaded)).size(), 1 + 132);
  EXPECT_EQ(lines_of(output("stats binary-trees 7 --by word" + loaded)).size(), 1 + 429);
  EXPECT_EQ(output("list binary-trees 2 --with word" + loaded), "()()\t6\n(())\t4\n");
  EXPECT_EQ(output("list ordered-trees 3 --with word" + loaded), "(()())\t68\n((()))\t80\n");

  EXPECT_EQ(output("sample ordered-trees 30000 --seed 3 --with my_height" + loaded),
            output("sample ordered-trees 30000 --seed 3 --with height"));
  for (const std::string family : {"permutations 3", "binary-trees 0", "forests-by-degree 0,0"}) {
    EXPECT_TRUE(complained(run("stats " + family + " --by plain" + loaded), 2,
                           "'plain' is a fold over trees"));
  }
}

// The other order folds each tree alone, in scalars.
TEST_F(TreeFolds, LanesAgreeWithScalarsAtEveryWidth) {
  const std::string loaded = plugin(kGrowing);
  for (const int base : {0, 1, 2, 3, 5, 9}) {
    const std::string command = fmt::format(
        "stats rooted-trees 12 --by 'mix % 1009,concave,ordered' --by 'number % 1009' "
        "--option base={}{}",
        base, loaded);
    EXPECT_EQ(output(command), output(command + " --order level-lex")) << base;
  }
  EXPECT_TRUE(complained(run("stats rooted-trees 12 --by mix --option base=1000" + loaded), 1,
                         "a number does not fit 64 bits"));
  EXPECT_TRUE(complained(run("sample rooted-trees 200 --with mix --option base=0" + loaded), 1,
                         "a polynomial has more than 128 terms"));
}

TEST_F(TreeFolds, NameTheFirstTreeThatFails) {
  const std::string loaded = plugin(kFaultyFolds);
  const std::string row =
      lines_of(output("search rooted-trees 14 --first --where 'height > 5'"))[1];
  const std::string tree = row.substr(row.find('\t') + 1);
  const std::string place = fmt::format(", at rank {}: {}", row.substr(0, row.find('\t')), tree);
  for (const auto& [name, cause] : std::map<std::string, std::string>{
           {"picky", "'picky' failed: too tall"},
           {"low", "'low' gave 6, outside its bounds of 0 to 5"},
           {"huge", "'huge' failed: a number does not fit 64 bits"}}) {
    for (const std::string also : {"", ",leaves"}) {
      EXPECT_TRUE(
          complained(run("stats rooted-trees 14 --by " + name + also + loaded), 1, cause + place));
    }
    // Only trees that reach it can fail, whatever shares their lanes and tables.
    expect_none("rooted-trees 14", "height <= 5 and " + name + " < 0", loaded);
  }
  EXPECT_TRUE(complained(run("stats rooted-trees 14 --by lost" + loaded), 1,
                         "the family has no integer parameter 'k', at rank 0"));
  const Ended crashed = run("stats rooted-trees 14 --threads 1 --by crashing" + loaded);
  EXPECT_TRUE(complained(crashed, 1, "the statistic 'crashing' of the plugin 'fold.so' crashed"));
  EXPECT_TRUE(complained(crashed, 1, "on the object 0 1 "));
}

TEST_F(TreeFolds, StopInsideATileAndResume) {
  const std::string loaded = plugin(R"(
#include <unistd.h>
struct Slow {
  int edges = 0;
  static Slow attach(Slow a, Slow b) { return {a.edges > b.edges ? a.edges : b.edges + 1}; }
  int slow() const { return usleep(300), edges; }
};
RANKWISE_TREE_STATISTIC(Slow, slow);)");
  const std::string command = "stats rooted-trees 12 --by slow --threads 2 --out slow.h5" + loaded;
  EXPECT_EQ(run(command + " --time-limit 0.2").status, 75);
  EXPECT_EQ(output(command).substr(4), output("stats rooted-trees 12 --by height").substr(6));
}

TEST_F(TreeFolds, AnIndependentProgramConfirmsTheCensus) {
  if (run(Launch{.command = {"python3", "--version"}}).status != 0) GTEST_SKIP() << "no Python";
  const auto check = [&](const std::string& file) {
    return run(
        Launch{{"python3", fmt::format("{}/examples/check_not_log_concave", kSourceFolder), file}});
  };
  const std::string kept = fmt::format("{}/examples/not_log_concave.s6", kSourceFolder);
  const Words rows = lines_of(check(kept).out);
  ASSERT_GE(rows.size(), 4);
  const std::string page = read_file(fmt::format("{}/docs/tree-folds.md", kSourceFolder));
  for (const std::string& row : std::span(rows).subspan(1)) {
    std::string spaced = row;
    std::ranges::replace(spaced, '\t', ' ');
    const Words cells = words(spaced);
    EXPECT_EQ(output("count free-trees " + cells[0]), cells[1] + "\n");
    EXPECT_EQ(cells[2], cells[3]) << "not all are unimodal";
    std::string trees = cells[1];
    for (auto at = std::ssize(trees) - 3; at > 0; at -= 3) trees.insert(at, ",");
    EXPECT_NE(page.find(fmt::format("| {} | {} | {} |", cells[0], trees, cells[2])), page.npos)
        << row;
  }

  const std::string first = lines_of(read_file(kept))[0] + "\n";
  write_file(path("twice.s6"), first + first);
  EXPECT_TRUE(complained(check("twice.s6"), 1, "line 2: it repeats an earlier tree"));
  write_file(path("star.s6"), output("list free-trees 26 --to 1 --as sparse6"));
  EXPECT_TRUE(complained(check("star.s6"), 1, "line 1: its polynomial is log-concave"));
}

}  // namespace
}  // namespace rankwise::detail
