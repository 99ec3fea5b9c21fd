// One table for a range of sizes holds what a run on each of them prints.

#include <fmt/format.h>

#include <csignal>

#include "kernels/base/words.hpp"
#include "tests/support/harness.hpp"

namespace rankwise::detail {
namespace {

class Ranges : public ProgramTest {
 protected:
  // `@` in the job stands for the size.
  static std::string at_size(std::string job, const std::string& size) {
    return job.replace(job.find('@'), 1, size);
  }

  std::string separate_runs(const std::string& job, const std::string& column) const {
    std::string header;
    std::string rows;
    for (const std::string size : {"3", "4", "5"}) {
      const Words lines = lines_of(output(at_size(job, size)));
      header = column + "\t" + lines.front() + "\n";
      for (std::size_t i = 1; i < lines.size(); ++i) rows += size + "\t" + lines[i] + "\n";
    }
    return header + rows;
  }
};

TEST_F(Ranges, GiveTheRowsOfSeparateRuns) {
  for (const auto& [job, column] : std::map<std::string, std::string>{
           {"stats permutations @ --by cycle_type --sum inversions", "n"},
           {"stats dyck @ --within 'height < 4' --where 'peaks > 3' --by area", "n"},
           {"stats dyck @ --by height --sample 50 --seed 3", "n"},
           {"stats spanning-trees complete:@ --by leaves", "n"},
           {"count set-partitions 6 --blocks @ --by singletons", "k"},
           {"count dyck @ --sum area", "n"},
           {"search dyck @ --max area --by peaks --as bits", "n"},
           {"classes permutations @ --by descents,cycles", "n"}}) {
    const std::string expected = separate_runs(job, column);
    EXPECT_EQ(output(at_size(job, "3..5") + " --out r.h5 --force"), expected) << job;
    EXPECT_EQ(output("show r.h5"), expected) << job;
  }
}

TEST_F(Ranges, KeepTablesAndClassesApart) {
  EXPECT_EQ(output("stats dyck 3..5 --by area --by peaks"),
            separate_runs("stats dyck @ --by area", "n") + "\n" +
                separate_runs("stats dyck @ --by peaks", "n"));
  EXPECT_EQ(output("classes dyck 2..4 --by area --list --limit 1"),
            "n\trank\tobject\tarea\n3\t1\t()(())\t1\n3\t2\t(())()\t1\n\n"
            "4\t1\t()()(())\t1\n4\t2\t()(())()\t1\n4\t5\t(())()()\t1\n");
}

TEST_F(Ranges, PrintEachSizeBeforeTheNextEnds) {
  Process job = start(program("stats permutations 3..19 --by cycles --threads 1"));
  EXPECT_TRUE(eventually([&] { return job.out().find("5\t5\t1\n") != std::string::npos; }));
  EXPECT_TRUE(job.running());
}

TEST_F(Ranges, ResumeInsideASize) {
  const std::string job = "stats dyck 17..19 --by peaks --threads 1 --out r.h5";
  Process stopped = start(program(job + " --checkpoint-every 0.01"));
  ASSERT_TRUE(eventually([&] { return exists(path("r.h5.size19")); }));
  stopped.signal(SIGTERM);
  ASSERT_EQ(stopped.wait().status, 75);
  EXPECT_TRUE(complained(run("show r.h5"), 75, "the sizes [19, 20) are missing"));
  const Ended resumed = run(job);
  EXPECT_EQ(resumed.out, output("count dyck 17..19 --by peaks"));
  EXPECT_NE(resumed.err.find("resuming 'r.h5.size19'"), std::string::npos) << resumed;
  EXPECT_NE(resumed.err.find("read 2 sizes"), std::string::npos) << resumed;
  EXPECT_FALSE(exists(path("r.h5.size19")));
}

TEST_F(Ranges, ExtendTheirFileAndLoseNothingOfIt) {
  output("count dyck 3..4 --out r.h5");
  EXPECT_EQ(output("count dyck 2..5 --out r.h5"), "2 2\n3 5\n4 14\n5 42\n");
  EXPECT_EQ(output("count dyck 5..6 --out r.h5"), "5 42\n6 132\n");
  EXPECT_TRUE(complained(run("count dyck 2..7 --where 'area > 1' --out r.h5"), 2, "where is"));
  EXPECT_TRUE(complained(run("count partitions 2..7 --out r.h5"), 2, "another job"));
  EXPECT_TRUE(complained(run("count dyck 4 --out r.h5"), 2, "another job"));
  EXPECT_EQ(output("show r.h5"), "2 2\n3 5\n4 14\n5 42\n6 132\n");
}

TEST_F(Ranges, KnowAFileByItsContent) {
  write_file(path("a"), "1 2\n2 3\n");
  write_file(path("b"), "1 2\n2 3\n");
  output("count colorings a 2..3 --out r.h5");
  EXPECT_EQ(output("count colorings b 2..4 --out r.h5"), "2 2\n3 12\n4 36\n");
  write_file(path("b"), "1 2\n2 3\n1 3\n");
  EXPECT_TRUE(complained(run("count colorings b 2..4 --out r.h5"), 2, "another job"));
}

TEST_F(Ranges, SplitIntoParts) {
  const std::string job = "stats dyck 2..6 --by peaks";
  for (const int part : {0, 1}) output(fmt::format("{0} --part {1}/2 --out {1}.h5", job, part));
  EXPECT_EQ(output("merge 1.h5 0.h5 --out whole.h5"), output(job));
}

TEST_F(Ranges, RunEachSizeOnEveryRank) {
  if (std::string_view(RANKWISE_MPIRUN).empty()) GTEST_SKIP() << "no MPI";
  // A size that its own file holds whole is not run at all.
  output("stats dyck 5 --by peaks --out r.h5.size5");
  for (const std::string job :
       {"stats dyck 0..15 --by peaks --out r.h5", "classes permutations 1..7 --by inversions",
        "search spanning-trees complete:2..7 --where 'leaves == 2' --first"}) {
    const Ended ended = run(mpirun(3, program(job + " --threads 1")));
    EXPECT_EQ(ended.out, output(job.substr(0, job.find(" --out")))) << ended;
    EXPECT_NE(ended.err.find("of 3 ranks"), std::string::npos) << ended;
  }
  const Ended failed = run(mpirun(2, program("stats dyck 3..6 --by '1 / (5 - height)'")));
  EXPECT_EQ(failed.status, 1);
  EXPECT_NE(failed.err.find("n = 5: "), std::string::npos) << failed;
}

TEST_F(Ranges, AreComparedWithABFile) {
  write_file(path("b"), "# Catalan\n1 1\n2 2\n3 5\n4 15\n");
  const auto says = [&](const std::string& job, int status, const std::string& message) {
    const Ended ended = run(job + " --expect b");
    EXPECT_EQ(ended.status, status) << ended;
    EXPECT_NE(ended.err.find(message), std::string::npos) << ended;
  };
  says("stats dyck 1..3 --by area", 0, "agrees on 3 sizes");
  says("count dyck 0..3 --quiet", 0, "no term for n = 0");
  says("count ordered-trees 2..4 --offset -1", 0, "agrees on 3 sizes");
  says("count ordered-trees 2..4", 1, "--offset -1");
  says("classes permutations 1..2 --by cycles", 0, "agrees on 2 sizes");
  says("count dyck 1..9 --out r.h5", 1, "n = 4: the count is 14, but 'b' has 15");
  says("count dyck 1..4 --out r.h5", 1, "n = 4: the count is 14");
  says("stats dyck 5..6", 2, "nothing would be compared");
  says("stats dyck 1..8 --part 1/2", 2, "nothing would be compared");
  says("stats dyck 3", 2, "needs a range");
  says("stats dyck 1..3 --sample 5", 2, "do not go together");
}

TEST_F(Ranges, RefuseBeforeTheFirstLine) {
  EXPECT_TRUE(complained(run("stats permutations 1..99999999999"), 2, "99999999999"));
  EXPECT_TRUE(complained(run("stats dyck 1..3 --by aera"), 2, "area"));
  EXPECT_TRUE(complained(run("stats dyck 1..3 --objects -"), 2, "one size"));
  EXPECT_TRUE(complained(run("stats combinations 4..5 1..2"), 2, "only one"));
}

}  // namespace
}  // namespace rankwise::detail
