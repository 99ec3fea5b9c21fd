#include <csignal>

#include "engine/cluster/memory.hpp"
#include "tests/support/harness.hpp"

namespace rankwise::detail {
namespace {

using Counting = ProgramTest;

bool said(const Ended& ended, std::string_view text) {
  return ended.err.find(text) != std::string::npos;
}

TEST_F(Counting, PrintsTheTablesOfStatsAndSaysHow) {
  for (const auto& [job, how] :
       {std::pair("dyck 11 --where 'height < 6' --by area --by 'peaks,x[4]'", "merged"),
        {"spanning-trees grid:3x4 --by weight", "merged"},
        {"free-trees 12 --by wiener", "visiting, since"},
        {"permutations 7 --where 'x[x[1]] == 1' --by descents", "an index of x"}}) {
    const Ended counted = run(std::string("count ") + job);
    EXPECT_EQ(counted.out, output(std::string("stats --no-prune ") + job));
    EXPECT_TRUE(said(counted, how)) << counted;
  }
  // Heights up to 3 give every other Fibonacci number.
  EXPECT_EQ(output("count dyck 4..6 --where 'height <= 3'"), "4 13\n5 34\n6 89\n");
  EXPECT_EQ(output("count dyck 6 --within 'height <= 3' --where 'height == 3'"), "57\n");
  EXPECT_EQ(output("count permutations 8 --no-prune"), "40320\n");
}

TEST_F(Counting, NamesTheObjectOnWhichAnExpressionFails) {
  EXPECT_TRUE(complained(run("count dyck 5 --where '7 / area > 0'"), 1, "()()()()()"));
  EXPECT_TRUE(complained(run("list dyck 5 --within '7 / area > 0'"), 1, "()()()()()"));
  EXPECT_EQ(output("count dyck 5 --where 'area > 0 and 7 / area == 7'"), "4\n");
}

TEST_F(Counting, FallsBackOrRefusesPastItsMemory) {
  const Ended small = run("count permutations 16 --where 'avoids(1324, 2143, 3412)' --memory 1M");
  EXPECT_EQ(small.out, "3348087\n");
  EXPECT_TRUE(said(small, "had grown to")) << small;
  for (const std::string command : {"count --where", "unrank --within"}) {
    EXPECT_TRUE(complained(run(command + " 'avoids(1324)' permutations 40 --memory 4M"), 2,
                           "had grown to"));
  }
  EXPECT_TRUE(complained(run("count dyck 5 --by area --memory 2X"), 2, "such as 500M"));
}

TEST_F(Counting, ReadsTheLimitsOfControlGroups) {
  std::filesystem::create_directories(path("mount/job/step"));
  write_file(path("groups"), "0::/job/step\n");
  write_file(path("mount/job/memory.max"), "5000000\n");
  write_file(path("mount/job/step/memory.max"), "max\n");
  EXPECT_EQ(control_group_memory(path("groups"), path("mount")), 5'000'000);
  EXPECT_EQ(control_group_memory(path("none"), path("mount")), SIZE_MAX);
}

TEST_F(Counting, ResumesBetweenLevelsAfterAKill) {
  const std::string job = "count permutations 18 --where 'avoids(1324)' --out job.h5";
  const std::string expected = "3421888118907\n";  // OEIS A061552
  const auto kill_after_a_save = [&] {
    Process process = start(program(job + " --checkpoint-every 0.001"));
    ASSERT_TRUE(eventually(
        [&] { return std::filesystem::exists(path("job.h5.levels")) || !process.running(); }));
    process.signal(SIGKILL);
    process.wait();
  };
  kill_after_a_save();
  EXPECT_EQ(run("show job.h5").status, 75);
  Ended ended = run(job);
  EXPECT_EQ(ended.out, expected);
  EXPECT_TRUE(said(ended, "resuming")) << ended;
  EXPECT_FALSE(std::filesystem::exists(path("job.h5.levels")));
  EXPECT_EQ(output("show job.h5"), expected);

  std::filesystem::remove(path("job.h5"));
  kill_after_a_save();
  std::string levels = read_file(path("job.h5.levels"));
  levels[levels.size() - 20] ^= 1;
  write_file(path("job.h5.levels"), levels);
  ended = run(job);
  EXPECT_EQ(ended.out, expected);
  EXPECT_TRUE(said(ended, "starting again")) << ended;
}

TEST_F(Counting, EveryCommandTakesASubfamily) {
  const std::string family = " permutations 7 --within 'avoids(231)' ";
  const Words members = lines_of(output("list permutations 7 --where 'avoids(231)' --no-prune"));
  EXPECT_EQ(lines_of(output("list" + family)), members);
  EXPECT_EQ(output("count" + family), "429\n");
  EXPECT_EQ(output("unrank" + family + "200"), members[200] + "\n");
  EXPECT_EQ(output("rank" + family + members[200]), "200\n");
  EXPECT_TRUE(complained(run("rank" + family + "2 3 1 4 5 6 7"), 2, "does not meet"));
  EXPECT_TRUE(complained(run("list" + family + "--order cool-lex"), 2, "default order"));
  for (const std::string& sample : lines_of(output("sample" + family + "--count 30 --seed 1")))
    EXPECT_EQ(std::ranges::count(members, sample), 1);
  EXPECT_EQ(output("search" + family + "--max inversions"),
            "rank\tobject\tinversions\n428\t7 6 5 4 3 2 1\t21\n");
  EXPECT_TRUE(output("verify" + family).starts_with("ok count: 429, as plain evaluation"));
  EXPECT_NE(output("mems" + family).find("lex\t429\t"), std::string::npos);

  EXPECT_EQ(output("stats" + family + "--part 0/3 --out 0.h5"), "count\n143\n");
  output("stats" + family + "--part 1/3 --out 1.h5");
  output("stats" + family + "--part 2/3 --out 2.h5");
  EXPECT_EQ(output("merge 0.h5 1.h5 2.h5 --out all.h5"), "count\n429\n");
  EXPECT_TRUE(
      complained(run("stats permutations 7 --within 'avoids(123)' --out all.h5"), 2, "within"));
  if (std::string_view(RANKWISE_MPIRUN).empty()) return;
  const std::string large = " dyck 22 --within 'height < 4' --by area";
  EXPECT_EQ(output(mpirun(2, program("stats" + large))), output("count" + large));
}

TEST_F(Counting, AFilterThatCannotMergeStillGetsRanks) {
  const std::string queens =
      " permutations 9 --within 'all_different(x[i] + i for i in 1..n) and all_different(x[i] - i "
      "for i in 1..n)' ";
  EXPECT_EQ(output("stats" + queens), "count\n352\n");
  EXPECT_EQ(output("rank" + queens + lines_of(output("unrank" + queens + "351"))[0]), "351\n");
}

TEST_F(Counting, VerifyHoldsVisitedTablesAgainstMergedOnes) {
  EXPECT_NE(output("verify partitions 30")
                .find("ok odd_parts: a histogram of 16 bins, as in the table from merged states, "
                      "which shares the statistic's definition"),
            std::string::npos);
}

}  // namespace
}  // namespace rankwise::detail
