#include "tests/support/harness.hpp"

namespace rankwise::detail {
namespace {

using Searching = ProgramTest;

TEST_F(Searching, ListsOfThinFiltersEqualThoseWithoutPruning) {
  for (const std::string job :
       {"list permutations 10 --where 'avoids(132) and inversions < 9' --ranks",
        "list dyck 14 --where 'x[20] + area % 50 == 0 or height < 3' --with area",
        "list colorings path:12 3 --where 'x[2] == x[5] and x[9] == 1'"}) {
    const std::string plain = output(job + " --no-prune --threads 1");
    for (const char* threads : {" --threads 1", " --threads 3"})
      EXPECT_TRUE(output(job + threads) == plain) << job;
  }
}

TEST_F(Searching, ReachesWindowsBeyondAMachineWord) {
  // The identity, and the 29 exchanges of two neighbours.
  const Ended ended = run("stats permutations 30 --where 'inversions < 2' --out job.h5");
  EXPECT_EQ(ended.out, "count\n30\n");
  EXPECT_NE(ended.err.find("265252859812191058636308480000000 covered"), std::string::npos)
      << ended;
  EXPECT_EQ(output("show job.h5"), ended.out);
  EXPECT_EQ(lines_of(output("list permutations 30 --where 'x[1] == 17' --limit 2")).size(), 2);
  // 2^39 such colorings of a path would begin otherwise.
  EXPECT_EQ(output("stats colorings path:40 3 --where 'all(x[i] < 3 for i in 1..38)'"),
            "count\n8\n");
  EXPECT_TRUE(
      complained(run("stats permutations 30 --where 'inversions < 2' --order plain-changes"), 2,
                 "only the default order"));
}

TEST_F(Searching, TheBestAreByValueAndThenByRank) {
  const std::string expected =
      "rank\tobject\tsum\n0\t1 2 3\t6\n1\t1 2 4\t7\n2\t1 2 5\t8\n28\t1 3 4\t8\n";
  EXPECT_EQ(output("search combinations 30 3 --min sum --top 4 --out job.h5"), expected);
  EXPECT_EQ(output("show job.h5"), expected);
  EXPECT_TRUE(complained(run("search dyck 4 --where area --top 2"), 2, "--min or --max"));
}

}  // namespace
}  // namespace rankwise::detail
