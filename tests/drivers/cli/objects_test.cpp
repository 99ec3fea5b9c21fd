// Jobs on a user's own objects give what the same jobs give on the family.

#include <fmt/format.h>

#include "tests/support/harness.hpp"

namespace rankwise::detail {
namespace {

class Objects : public ProgramTest {
 protected:
  // Through a real pipe, since a launch's input may be a file.
  Ended piped(const std::string& producer, const std::string& job) const {
    return run(Launch{{"sh", "-c", fmt::format("{} | {} {}", producer, RANKWISE_PROGRAM, job)}});
  }
};

TEST_F(Objects, OfAWholeFamilyGiveItsAnswers) {
  write_file(path("all"), output("list permutations 8"));
  for (const std::string job :
       {"stats permutations 8 --where 'avoids(1324)' --by cycles,descents --by inversions",
        "stats permutations 8 --by cycle_type --sum 'inversions ** 20,sqrt(descents)'",
        "stats permutations 8 --up-to inverse,reverse",
        "search permutations 8 --max 'cycles * descents' --limit 30 --with inversions",
        "search permutations 8 --min 'sqrt(inversions)' --by cycles --as cycles",
        "search permutations 8 --max major_index --top 50",
        "search permutations 8 --where 'fixed_points == 6' --first --limit 25",
        "list permutations 8 --where 'x[3] == 4' --ranks --with cycles --limit 4000"}) {
    const std::string expected = output(job);
    EXPECT_EQ(output(job + " --objects all --threads 1"), expected) << job;
    EXPECT_EQ(piped("cat all", job + " --objects - --threads 3").out, expected) << job;
    if (job.starts_with("list")) continue;
    EXPECT_EQ(output(job + " --objects all --threads 3 --out all.h5 --force"), expected) << job;
    EXPECT_EQ(output("show all.h5"), expected) << job;
  }
}

TEST_F(Objects, KeepTheirOrderAndRepeats) {
  const std::string lines = "3 2 1\n1 3 2\n2 1 3\n1 3 2\n";
  EXPECT_EQ(output(program("list permutations 3 --objects - --ranks", lines)),
            "5\t3 2 1\n1\t1 3 2\n2\t2 1 3\n1\t1 3 2\n");
  EXPECT_EQ(output(program("search permutations 3 --objects - --max cycles --limit 2", lines)),
            "rank\tobject\tcycles\n5\t3 2 1\t2\n1\t1 3 2\t2\n");
  EXPECT_EQ(output(program("stats permutations 3 --objects -", "")), "count\n0\n");
  EXPECT_EQ(output(program("stats subsets 3 --objects -", output("list subsets 3"))), "count\n8\n");
}

TEST_F(Objects, ComeInAnyFormAndEncoding) {
  for (const std::string form : {"levels", "parents", "newick", "graph6", "sparse6"}) {
    EXPECT_EQ(output(program("list free-trees 11 --objects - --in " + form,
                             output("list free-trees 11 --as " + form))),
              output("list free-trees 11"));
  }
  // A path and a star, as nauty numbers them.
  const std::string plain = ">>sparse6<<:Cdf\r\n\r\n :Ccf";
  std::string utf16 = "\xFF\xFE";
  for (const char letter : plain) utf16 += {letter, '\0'};
  for (const std::string& text :
       Words{plain, "\xEF\xBB\xBF" + plain, utf16, ">>sparse6<<\r:Cdf\r:Ccf\r"}) {
    write_file(path("trees"), text);
    for (const std::string more : {"", " --out trees.h5 --force"}) {
      EXPECT_EQ(output("stats free-trees 4 --objects trees --in sparse6 --by diameter" + more),
                "diameter\tcount\n2\t1\n3\t1\n");
    }
  }
  EXPECT_EQ(output("rank dyck 3 '0 1 1' --in levels"), output("rank dyck 3 '(()())'"));
}

TEST_F(Objects, NameTheFirstBadLine) {
  const std::string good = output("list permutations 8");
  write_file(path("bad"), good + "\n1 1 2 3 4 5 6 7\n" + good + "junk\n");
  const std::string job = " permutations 8 --objects bad --threads 3";
  for (const std::string more : {"", " --out bad.h5"}) {
    EXPECT_TRUE(complained(run("stats" + job + more), 2, "'bad', line 40322: '1 1 2"));
    EXPECT_TRUE(complained(run("stats" + job + " --force --by '1 / (x[1] - 2)'" + more), 1,
                           "on line 5041: 2 1 3"));
  }
  const Ended listed = run("list" + job);
  EXPECT_EQ(listed.status, 2);
  EXPECT_TRUE(listed.out == good);
  EXPECT_EQ(run("search" + job + " --first --where 'descents == 7'").status, 0);
  EXPECT_TRUE(complained(run("search" + job + " --first --where 1 --with '1 / descents'"), 1,
                         "on line 1:"));
  EXPECT_TRUE(complained(run("stats" + job + " --within 'x[1] == 1'"), 2, "line 5041"));
  EXPECT_TRUE(complained(run("stats" + job + " --from 3"), 2, "use --part"));
  EXPECT_TRUE(complained(run("stats dyck 3 --objects none"), 2, "cannot read 'none'"));
  EXPECT_TRUE(complained(run("stats dyck 3 --in levels"), 2, "--objects"));
  EXPECT_TRUE(complained(run(program("stats dyck 3 --objects -", "\x1F\x8Bx")), 2, "cut short"));
}

TEST_F(Objects, NeedNoEnd) {
  EXPECT_EQ(piped("yes '2 1'", "list permutations 2 --objects - --limit 2").out, "2 1\n2 1\n");
  EXPECT_EQ(piped("yes '2 1'", "search permutations 2 --objects - --first --where 1").out,
            "rank\tobject\n1\t2 1\n");
  EXPECT_TRUE(complained(piped("yes '2 1'", "stats permutations 2 --objects - --time-limit 0.1"),
                         75, "stopped by the time limit"));
}

TEST_F(Objects, SplitIntoPartsAndRanks) {
  write_file(path("all"), output("list dyck 11"));
  const std::string job = "search dyck 11 --max 'peaks * height' --limit 99";
  std::string listed;
  for (const int part : {0, 1, 2}) {
    listed += output(fmt::format("list dyck 11 --objects all --part {}/3", part));
    EXPECT_EQ(piped("cat all", fmt::format("{0} --objects - --part {1}/3 --out {1}.h5", job, part))
                  .status,
              0);
  }
  EXPECT_TRUE(listed == read_file(path("all")));
  EXPECT_EQ(run("merge 2.h5 0.h5 --out whole.h5").status, 75);
  EXPECT_EQ(output(job + " --objects all --out whole.h5"), output(job));
  write_file(path("other"), output("list dyck 11 --order cool-lex"));
  EXPECT_TRUE(complained(run(job + " --objects other --out whole.h5"), 2, "another job"));

  if (std::string_view(RANKWISE_MPIRUN).empty()) return;
  EXPECT_EQ(output(mpirun(2, program(job + " --objects all --threads 1"))), output(job));
  EXPECT_TRUE(complained(run(mpirun(2, program(job + " --objects -"))), 2, "regular file"));
}

}  // namespace
}  // namespace rankwise::detail
