#include "tests/support/harness.hpp"

namespace rankwise::detail {
namespace {

using Estimates = ProgramTest;

TEST_F(Estimates, SuggestOnlyWhatABatchJobCanRun) {
  const Words lines =
      lines_of(output("stats dyck 5 --threads 1 --estimate --time-limit=9 --by area"));
  EXPECT_EQ(lines.at(0), "objects\t42");
  EXPECT_TRUE(lines.at(2).ends_with("mpi.sbatch stats dyck 5 --by area --out result.h5"))
      << lines.at(2);

  const Ended piped = run(program("stats spanning-trees - --estimate", "1 2\n2 3\n3 1\n"));
  EXPECT_EQ(lines_of(piped.out).size(), 2) << piped;
  EXPECT_NE(piped.err.find("save that input to a file"), std::string::npos) << piped;
}

TEST_F(Estimates, ReachShardsThatNoRunCouldFinish) {
  const Ended ended = run("stats hamilton-cycles complete:24 --estimate");
  // 23! / 2 cycles take 10^8 hours even at 30 billion a second.
  EXPECT_GT(std::stod(lines_of(ended.out).at(1).substr(sizeof "core-hours")), 1e8) << ended;
  EXPECT_NE(ended.err.find("likely from"), std::string::npos) << ended;
}

TEST_F(Estimates, OutgrowADouble) {
  const Ended ended = run("stats dyck 520 --by area --estimate");
  EXPECT_TRUE(ended.status == 0 && (ended.out + ended.err).find("inf") == std::string::npos)
      << ended;
  // About 10^309 objects, at between a hundred and a trillion a second.
  const double years = std::stod(lines_of(ended.err).back());
  EXPECT_TRUE(1e289 < years && years < 1e300) << ended;
}

TEST_F(Estimates, WarnOfATableThatWillNotFit) {
  const std::string job = "stats permutations 14 --estimate --by ";
  const Ended wide =
      run(job + "'sum(x[i] * (1 + i * i * i) * (1 + i * i * i) * i * i * i for i in 1..n)'");
  EXPECT_NE(wide.err.find("will probably not fit"), std::string::npos) << wide;
  const Ended sparse = run(job + "'inversions * 100000000'");
  EXPECT_EQ(sparse.status, 0);
  EXPECT_EQ(sparse.err.find("not fit"), std::string::npos) << sparse;
}

}  // namespace
}  // namespace rankwise::detail
