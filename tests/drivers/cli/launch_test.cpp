// Which launcher started a process, and that no launch repeats the job on each rank.

#include <cstdlib>

#include "engine/cluster/launcher.hpp"
#include "tests/support/answers.hpp"
#include "tests/support/harness.hpp"

namespace rankwise::detail {
namespace {

// Variables as each launcher sets them.
const std::string kBatchScript = "SLURM_JOB_ID=7 SLURM_PROCID=0 SLURM_NTASKS=4 ";
const std::string kSrunShell = "SLURM_JOB_ID=7 SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=1 PMIX_RANK=0 ";
const std::string kFluxShell = "FLUX_TASK_RANK=0 FLUX_JOB_SIZE=1 PMI_RANK=0 PMI_SIZE=1 ";

Launch with_variables(const std::string& variables, Launch launch) {
  for (const std::string& word : words(variables)) {
    const std::size_t mark = word.find('=');
    launch.environment[word.substr(0, mark)] = word.substr(mark + 1);
  }
  return launch;
}

// As "NAME: RANK of RANKS", where a + means at least so many.
std::string detected(const std::string& variables) {
  const auto environment = with_variables(variables, {}).environment;
  for (const auto& [name, value] : environment) setenv(name.c_str(), value.c_str(), 1);
  const Launcher launcher = Launcher::detect();
  for (const auto& [name, value] : environment) unsetenv(name.c_str());
  return fmt::format("{}: {} of {}{}{}", launcher.name(), launcher.rank, launcher.least_ranks(),
                     launcher.ranks ? "" : "+", launcher.offers_mpi ? "" : ", no MPI");
}

TEST(LaunchVariables, NameTheInnermostLauncher) {
  const std::string srun = "SLURM_PROCID=2 SLURM_STEP_NUM_TASKS=4 ";
  const std::string flux = "FLUX_TASK_RANK=2 FLUX_JOB_SIZE=4 ";
  for (const std::string& around : {std::string(), kBatchScript, kSrunShell}) {
    for (const auto& [variables, launcher] : std::vector<std::pair<std::string, std::string>>{
             {"OMPI_COMM_WORLD_RANK=2 OMPI_COMM_WORLD_SIZE=4", "Open MPI's mpirun: 2 of 4"},
             {"PMI_RANK=2 PMI_SIZE=4 MPI_LOCALNRANKS=1", "MPICH's mpiexec: 2 of 4"},
             {"PMI_ID=0 PMI_PORT=node:1 MPI_LOCALNRANKS=2", "MPICH's mpiexec: 0 of 2+"},
             {"PMI_RANK=0 PMI_SIZE=4", "the launcher: 0 of 4"},
             {"PALS_RANKID=0 PALS_LOCAL_SIZE=1", "Cray PALS: 0 of 1+"},
             {"PALS_RANKID=2", "Cray PALS: 2 of 3+"},
             {flux + "PMI_RANK=2 PMI_SIZE=4", "flux: 2 of 4"},
             {flux + "PALS_RANKID=2", "flux: 2 of 4"},
             {srun + "PMIX_RANK=2", "srun: 2 of 4"},
             {srun + "PMI_RANK=2 PMI_SIZE=4", "srun: 2 of 4"},
             {srun + "PALS_RANKID=2", "srun: 2 of 4"}}) {
      EXPECT_EQ(detected(around + variables), launcher) << around << variables;
    }
  }
  EXPECT_EQ(detected(srun), "srun: 2 of 4, no MPI");
  EXPECT_EQ(detected(flux), "flux: 2 of 4, no MPI");
  EXPECT_EQ(detected("PMI_RANK=0 PMI_SIZE=1 " + srun + "PMIX_RANK=2"), "srun: 2 of 4");
  EXPECT_EQ(detected("PALS_RANKID=0 PALS_LOCAL_SIZE=1 " + flux), "flux: 2 of 4");
  EXPECT_EQ(detected(srun + "PMI_RANK=0 PMI_SIZE=1 MPI_LOCALNRANKS=1"), "MPICH's mpiexec: 0 of 1");
}

class Launches : public ProgramTest {
 protected:
  Ended run_as(const std::string& variables, const std::string& arguments) const {
    Launch launch = with_variables(variables, program(arguments));
    launch.private_network = true;
    return run(launch);
  }
};

TEST_F(Launches, OfOneTaskRunAlone) {
  for (const std::string& variables :
       {kBatchScript, kBatchScript + "SLURM_ARRAY_TASK_ID=1", kSrunShell,
        kSrunShell + "PALS_RANKID=0", kFluxShell, kFluxShell + "PALS_RANKID=0"}) {
    EXPECT_EQ(run_as(variables, "stats dyck 5 --part 1/2").out, "count\n21\n") << variables;
    EXPECT_EQ(run_as(variables, "list dyck 2 --part 1/2").out, "(())\n") << variables;
  }
}

TEST_F(Launches, WithoutMpiAreRefused) {
  const std::string srun = "SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=4";
  EXPECT_TRUE(complained(run_as(srun, "stats dyck 9"), 2, "--mpi=pmix"));
  EXPECT_TRUE(complained(run_as(srun, "list dyck 5 --part 0/4"), 2, "job array"));
  EXPECT_TRUE(complained(run_as("FLUX_TASK_RANK=0 FLUX_JOB_SIZE=4", "stats dyck 9"), 2, "-o pmi="));
}

// Nobody answers behind these variables, so MPI starts a world of one.
TEST_F(Launches, ThatMpiCannotSeeAreRefused) {
  for (const char* const variables :
       {"PALS_RANKID=0 PALS_LOCAL_SIZE=2", "PALS_RANKID=1", "PMI_RANK=0 PMI_SIZE=2",
        "FLUX_TASK_RANK=0 FLUX_JOB_SIZE=2 PMI_RANK=0 PMI_SIZE=2"}) {
    EXPECT_TRUE(complained(run_as(variables, "stats dyck 9"), 2, "would do the whole job"))
        << variables;
  }
}

TEST_F(Launches, InAShellOfSrunShareTheJob) {
  const Launch job = program("stats dyck 12 --by peaks --threads 1");
  Launch launch =
      with_variables("SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=1 PMIX_RANK=0", mpirun(2, job));
  const auto expect_shared = [&] {
    const Ended ended = run(launch);
    EXPECT_EQ(ended.out, narayana_table(12));
    EXPECT_NE(ended.err.find("of 2 ranks"), std::string::npos) << ended;
  };
  expect_shared();
  if (has_open_mpi()) return;
  launch.command.insert(launch.command.begin() + 1, "-pmi-port");
  expect_shared();
}

TEST_F(Launches, OfOpenMpiByMpichAreRefused) {
  if (std::string_view(RANKWISE_MPIRUN).empty() || !has_open_mpi() ||
      run(Launch{{"mpiexec.hydra", "--version"}}).status != 0) {
    GTEST_SKIP() << "it takes a build with Open MPI, and MPICH's launcher in the PATH";
  }
  for (const std::string& around : {std::string(), kSrunShell}) {
    for (const std::string options : {"-n 2", "-pmi-port -n 2"}) {
      Launch launch = with_variables(around, program("stats dyck 9"));
      const Words launcher = words("mpiexec.hydra -launcher fork -hosts localhost " + options);
      launch.command.insert(launch.command.begin(), launcher.begin(), launcher.end());
      launch.private_network = true;
      EXPECT_TRUE(complained(run(launch), 2, "built with Open MPI")) << around << options;
    }
  }
}

// An abort would look like a kill to srun. Rank 0 is done at once, while rank 1 is still compiling.
TEST_F(Launches, ThatFinishWaitForALateRank) {
  write_file(path("late.cpp"), "");
  write_file(path("slow"), "sleep 4; touch woke; exit 1");
  Launch late = program("stats dyck 3 --plugin late.cpp");
  late.command.insert(late.command.begin(), {"env", "CXX=sh slow", "RANKWISE_CACHE=cache"});
  EXPECT_EQ(run(mpirun({program("stats --help"), late})).status, 0);
  EXPECT_TRUE(std::filesystem::exists(path("woke")));
}

}  // namespace
}  // namespace rankwise::detail
