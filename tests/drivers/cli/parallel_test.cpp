// The answer never depends on threads or ranks, and an error anywhere ends the whole job.

#include <algorithm>
#include <csignal>

#include "tests/support/answers.hpp"
#include "tests/support/harness.hpp"

namespace rankwise::detail {
namespace {

struct Workers {
  int ranks;  // 0 for no launcher
  int threads;
};

class AnyWorkers : public ProgramTest, public testing::WithParamInterface<Workers> {
 protected:
  static Launch spread(const std::string& job) {
    const Launch each = program(fmt::format("{} --threads {}", job, GetParam().threads));
    return GetParam().ranks == 0 ? each : mpirun(GetParam().ranks, each);
  }
};

TEST_P(AnyWorkers, GiveTheSameTable) {
  EXPECT_EQ(output(spread("stats dyck 16 --by peaks")), narayana_table(16));
}

// Those that start with 2, 4, 6, 8 or 10 and end with 1 attain it: 5 * 8! of them.
TEST_P(AnyWorkers, GiveTheSameWitnesses) {
  const Ended ended = run(spread("search permutations 10 --min 'x[1] % 2 + x[10]' --limit 2"));
  EXPECT_EQ(ended.out,
            "rank\tobject\tx[1] % 2 + x[10]\n"
            "409113\t2 3 4 5 6 7 8 9 10 1\t1\n"
            "409115\t2 3 4 5 6 7 8 10 9 1\t1\n");
  EXPECT_NE(ended.err.find("201600 attain"), std::string::npos) << ended;
}

// The witness has rank 4 * 9!, and all from 5 * 9! on divide by zero.
TEST_P(AnyWorkers, CountAndFailOnlyUpToTheFirstWitness) {
  const std::string search = "search permutations 10 --where '1 / (6 - x[1]) == 1'";
  const Ended first = run(spread(search + " --first"));
  EXPECT_EQ(first.out, "rank\tobject\n1451520\t5 1 2 3 4 6 7 8 9 10\n");
  EXPECT_NE(first.err.find("visited 1451521 objects"), std::string::npos) << first;
  EXPECT_TRUE(complained(run(spread(search)), 1, "6 1 2 3 4 5 7 8 9 10"));
}

TEST_P(AnyWorkers, FallBackToOneThreadWhereTheOrderCannotSeek) {
  EXPECT_EQ(output(spread("stats free-trees 201 --order level-lex --to 3000000")),
            "count\n3000000\n");
}

INSTANTIATE_TEST_SUITE_P(, AnyWorkers,
                         testing::Values(Workers{0, 1}, Workers{0, 2}, Workers{0, 7}, Workers{1, 2},
                                         Workers{3, 2}),
                         [](const auto& test) {
                           return fmt::format("{}_ranks_{}_threads", test.param.ranks,
                                              test.param.threads);
                         });

using Launchers = ProgramTest;

TEST_F(Launchers, ShareSmallJobsOfEveryKind) {
  for (const std::string job : {"stats dyck 10 --by area,peaks",
                                "search colorings cycle:9 3 --max 'x[4] + x[7]' --limit 50"}) {
    EXPECT_EQ(output(mpirun(3, program(job + " --threads 2"))), output(job));
  }
  EXPECT_TRUE(complained(run(mpirun(2, program("stats dyck 9 --by '1 / (height - 8)'"))), 1,
                         "division by zero"));
  EXPECT_TRUE(complained(run(mpirun(2, program("stats dyck 33 --time-limit 0.5 --out job.h5"))), 75,
                         "is saved"));
}

TEST_F(Launchers, PrintOtherCommandsOnce) {
  EXPECT_EQ(output(mpirun(3, program("count dyck 10"))), "16796\n");
  const Ended listed = run(mpirun(2, program("list dyck 2 --part 1/2")));
  EXPECT_EQ(listed.out, "(())\n");
  EXPECT_NE(listed.err.find("uses only MPI rank 0"), std::string::npos) << listed;
  Launch second = program("count dyck 10");
  second.environment = {{"PMIX_RANK", "1"}};
  EXPECT_EQ(output(second), "");
}

TEST_F(Launchers, RefuseRanksWithDifferentCommands) {
  const auto refused = [&](const std::string& first, const std::string& second, const char* why) {
    return complained(run(mpirun({program(first), program(second)})), 2, why);
  };
  // Only Open MPI's launcher says that it has several commands.
  if (!std::string_view(RANKWISE_MPIRUN).empty() && has_open_mpi()) {
    EXPECT_TRUE(refused("stats dyck 30", "count dyck 30", "different commands"));
  }
  EXPECT_TRUE(refused("list dyck 3 --part 0/2", "list dyck 3 --part 1/2", "different commands"));
  EXPECT_TRUE(refused("stats dyck 30", "stats spanning-trees petersen", "an input that rank 0"));
}

// The signal stands for the alarm, which is ten minutes away.
TEST_F(Launchers, GiveUpOnARankThatNeverStartsMpi) {
  Process process = start(mpirun({program("stats dyck 30"), {{"sleep", "100"}}}));
  ASSERT_TRUE(eventually([&] {
    return std::ranges::any_of(process.children(), [](pid_t rank) {
      const std::string status = read_file(fmt::format("/proc/{}/status", rank));
      const std::size_t caught = status.find("SigCgt:");
      return status.starts_with("Name:\trankwise") && caught != std::string::npos &&
             (std::stoull(status.substr(caught + 7), nullptr, 16) >> (SIGALRM - 1) & 1) != 0 &&
             kill(rank, SIGALRM) == 0;
    });
  }));
  // MPICH's launcher fails by itself, and drops the message, if the rank was just talking to it.
  const Ended ended = process.wait();
  EXPECT_TRUE(complained(ended, 1, "have not started MPI") ||
              (!has_open_mpi() && ended.status != 0))
      << ended;
}

TEST_F(Launchers, EndTheJobWithTheErrorOfOneRank) {
  const Launch good = program("stats dyck 30 --by area");
  const auto beside_good = [&](const std::string& odd) {
    return run(mpirun({good, program(odd), good}));
  };
  EXPECT_TRUE(complained(beside_good("stats dyck 30 --by aera"), 2, "on MPI rank 1"));
  EXPECT_TRUE(complained(beside_good("stats dyck 29 --by area"), 2, "differs from rank 0"));
  EXPECT_TRUE(
      complained(beside_good("stats dyck 30 --by area --part 1/3"), 2, "differs from rank 0"));
  EXPECT_TRUE(complained(beside_good("stast dyck 30 --by area"), 2, "on MPI rank 1"));
  EXPECT_TRUE(complained(beside_good("stats --help"), 2, "on MPI rank 1"));
  EXPECT_TRUE(complained(run(mpirun({program("stats dyck 30 --by area --out no/a.h5"), good})), 2,
                         "cannot write"));
}

}  // namespace
}  // namespace rankwise::detail
