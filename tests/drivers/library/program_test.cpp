#include <gtest/gtest.h>
#include <unistd.h>

#include <cstdlib>
#include <rankwise/program.hpp>

namespace rankwise {
namespace {

using Flaw = std::function<void(Description&)>;

// The prefixes of a list: they differ in length, and have no successor.
FamilyType prefixes(const Flaw& flaw = [](Description&) {}) {
  const auto describe = [flaw](const Arguments& arguments) {
    const std::vector<std::int64_t> all = arguments.list("a");
    Description description{
        .count = all.size() + 1,
        .length = {0, std::ssize(all)},
        .numbers = {0, 9},
        .contains = [all](ObjectView x) { return std::equal(x.begin(), x.end(), all.begin()); },
        .rank = [](ObjectView x) { return x.size(); },
        .unrank =
            [all](const mpz_class& r) { return Object(all.begin(), all.begin() + r.get_si()); }};
    flaw(description);
    return description;
  };
  return {.name = "prefixes",
          .parameters = {{.name = "a", .bounds = {0, 9}, .is_list = true}},
          .example = "3,1",
          .describe = describe};
}

// For a child process, whose standard error is what the test can see.
void run_prefixes(const FamilyType& type, std::vector<const char*> words) {
  Program program;
  program.add_family(type);
  program.add_statistic("prefixes", [](const Arguments& arguments) -> Statistic {
    const std::int64_t size = std::ssize(arguments.list("a"));
    return {"missing", "", [size](ObjectView x) { return size - std::ssize(x); }, {0, 3}};
  });
  words.insert(words.begin(), "mine");
  dup2(STDERR_FILENO, STDOUT_FILENO);
  std::_Exit(program.run(static_cast<int>(words.size()), words.data()));
}

void expect_run(const FamilyType& type, const std::vector<const char*>& words, int status,
                const char* output) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  EXPECT_EXIT(run_prefixes(type, words), testing::ExitedWithCode(status), output);
}

TEST(OwnProgram, RunsCommandsOnANewFamily) {
  expect_run(prefixes(), {"list", "prefixes", "4,0,7", "--with", "missing,x[3]"}, 0,
             "^\t3\t0\n4\t2\t0\n4 0\t1\t0\n4 0 7\t0\t7\n");
  expect_run(prefixes(), {"rank", "prefixes", "4,0,7", "4 0"}, 0, "^2\n");
  expect_run(prefixes(), {"rank", "prefixes", "4,0,7", "4 1"}, 2, "definition");
}

void run_namesakes(const std::vector<const char*>& typed) {
  Program program;
  FamilyType mine = prefixes();
  mine.name = "permutations";
  program.add_family(mine);
  mine.name = "tuples";
  program.add_family(mine);
  program.add_statistic("dyck", {"area", "", [](ObjectView x) { return 100 + x[1]; }});
  std::vector<const char*> words = typed;
  words.insert(words.begin(), "mine");
  dup2(STDERR_FILENO, STDOUT_FILENO);
  std::_Exit(program.run(static_cast<int>(words.size()), words.data()));
}

TEST(OwnProgram, ItsNamesWinOverBuiltInOnes) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  const auto finishes = testing::ExitedWithCode(0);
  EXPECT_EXIT(run_namesakes({"list", "permutations", "4"}), finishes, "^\n4\n$");
  EXPECT_EXIT(run_namesakes({"list", "dyck", "2", "--with", "area"}), finishes, "100\n.*101\n");
  // What is known of the built-in ones says nothing about these.
  EXPECT_EXIT(run_namesakes({"verify", "permutations", "4,1"}), finishes, "ok");
  EXPECT_EXIT(run_namesakes({"verify", "dyck", "5"}), finishes, "ok");
}

// The built-in `tuples 1,1` has the one object 0 0, and so would prove that x[1] has no spread.
TEST(OwnProgram, ItsSamplesDoNotTakeBuiltInBounds) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  EXPECT_EXIT(run_namesakes({"stats", "tuples", "1,1", "--sample", "50", "--seed", "1", "--where",
                             "len(x) == 0", "--by", "x[1]"}),
              testing::ExitedWithCode(0),
              "mean x.1. = 0.0*, 95% confidence interval 0.0* to [0.]*[1-9]");
}

TEST(OwnProgram, DrawsANewFamily) {
  expect_run(prefixes(), {"draw", "prefixes", "4,0,7", "0..3"}, 0, ">7</text>.*</svg>");
}

TEST(OwnProgram, VerifiesASuccessorAgainstUnrank) {
  const auto with_next = [](std::int32_t number) {
    return prefixes([=](Description& d) { d.next = [=](Object& x) { x.push_back(number); }; });
  };
  expect_run(with_next(4), {"verify", "prefixes", "4,4,4"}, 0, "ok");
  expect_run(with_next(5), {"verify", "prefixes", "4,4,4"}, 1, "FAILED");
}

TEST(OwnProgram, ShowsAStatisticTheArgumentsThatWereGiven) {
  Program program;
  program.add_statistic("set-partitions", [](const Arguments& given) -> Statistic {
    EXPECT_TRUE(given.has("n") && given.integer("n") > 0);
    EXPECT_FALSE(given.has("k"));
    EXPECT_THROW(given.integer("k"), Error);
    EXPECT_THROW(given.list("n"), Error);
    return {"zero", "", [](ObjectView) { return 0; }};
  });
  EXPECT_THROW(program.add_statistic("set-partitions", {"zero", "", [](ObjectView) { return 0; }}),
               Error);
}

TEST(OwnProgram, StopsWhenADescriptionBreaksItsWord) {
  const std::vector list{"list", "prefixes", "4,0"};
  expect_run(prefixes([](Description& d) { d.numbers = {0, 3}; }), list, 1, "unrank gave '4'");
  expect_run(prefixes([](Description& d) { d.next = [](Object& x) { x = {-1}; }; }), list, 1,
             "next gave '-1'");
  expect_run(prefixes([](Description& d) { d.rank = [](ObjectView) { return 3; }; }),
             {"rank", "prefixes", "4,0", "4"}, 1, "rank gave 3");
  expect_run(prefixes(), {"stats", "prefixes", "1,2,3,4", "--by", "missing"}, 1, "missing");
}

TEST(OwnProgram, RefusesWhatIsIncompleteOrClashes) {
  Program program;
  const auto zero = [](ObjectView) { return 0; };
  for (const char* name : {"not", "x", "2nd", "a b", ""}) {
    EXPECT_THROW(program.add_statistic("dyck", {name, "", zero}), Error) << name;
  }
  EXPECT_THROW(program.add_statistic("dyk", {"zero", "", zero}), Error);
  EXPECT_THROW(program.add_statistic("dyck", Statistic{"zero"}), Error);
  EXPECT_THROW(program.add_family(prefixes([](Description& d) { d.rank = nullptr; })), Error);
  EXPECT_THROW(program.add_family(prefixes([](Description& d) { d.length = {}; })), Error);
  program.add_family(prefixes());
  EXPECT_THROW(program.add_family(prefixes()), Error);
}

}  // namespace
}  // namespace rankwise
