// Jobs that are stopped, killed or starved of disk space, and then resumed.

#include <sys/resource.h>

#include <chrono>
#include <csignal>
#include <fstream>
#include <random>
#include <thread>

#include "engine/file/result_file.hpp"
#include "tests/support/answers.hpp"
#include "tests/support/harness.hpp"

namespace rankwise::detail {
namespace {

const std::string kEndless = "stats dyck 33 --by peaks --out job.h5";
const std::string kOften = " --checkpoint-every 0.01";
constexpr int kStopped = 75;
constexpr rlimit kFullDisk = {4096, RLIM_INFINITY};
constexpr rlimit kRoomyDisk = {RLIM_INFINITY, RLIM_INFINITY};

class Interruption : public ProgramTest {
 protected:
  bool has_file() const { return std::filesystem::exists(path("job.h5")); }
  Result saved() const { return read_result_file(path("job.h5")); }
  std::uint64_t visited() const { return has_file() ? saved().tally.visited.get_ui() : 0; }

  void await_progress(Process& process, std::uint64_t beyond) const {
    ASSERT_TRUE(eventually([&] { return !process.running() || visited() > beyond; }));
  }
  static void await_message(const Process& process, std::string_view message) {
    ASSERT_TRUE(eventually([&] { return process.err().find(message) != std::string::npos; }));
  }

  // Each attempt is interrupted at a random moment after a new checkpoint, until `times` of them
  // were cut short. A machine that outruns this gets the next larger job.
  void finish_despite(int times, std::string_view job, std::string (*answer)(int),
                      const std::function<Launch(const std::string&, int)>& launch,
                      const std::function<void(Process&, int)>& interrupt) {
    std::mt19937 random(1);
    for (int n = 17, cut_short = 0; cut_short < times && !HasFailure();) {
      const std::string command = fmt::format(fmt::runtime(job), n) + " --out job.h5";
      const std::uint64_t before = visited();
      Process process = start(launch(command + kOften, cut_short));
      await_progress(process, before);
      std::this_thread::sleep_for(std::chrono::microseconds(random() % 10000));
      interrupt(process, cut_short);
      const Ended ended = process.wait();
      // A killed rank can outlast its launcher for a moment.
      ASSERT_TRUE(
          eventually([&] { return FileLock(path("job.h5")).state() == FileLock::State::held; }));
      ASSERT_GT(visited(), before) << ended;
      if (!saved().complete()) {
        EXPECT_NE(ended.status, 0);
        // MPICH's launcher reports a killed rank there.
        EXPECT_TRUE(ended.out.empty() || ended.out.starts_with("\n====")) << ended;
        EXPECT_EQ(ended.out.find('\t'), std::string::npos) << ended;
        if (++cut_short < times) continue;
      }
      EXPECT_EQ(output(command), answer(n++));
      std::filesystem::remove(path("job.h5"));
    }
  }
};

Launch alone(const std::string& command, int attempt) {
  return program(fmt::format("{} --threads {}", command, 1 + attempt % 3));
}
void kill_process(Process& process, int /*attempt*/) { process.signal(SIGKILL); }

TEST_F(Interruption, KillingALoneProcessLosesNothing) {
  finish_despite(12, "stats dyck {} --by peaks", narayana_table, alone, kill_process);
}

TEST_F(Interruption, KillingASearchKeepsItsFirstWitness) {
  finish_despite(4, "search dyck {} --where 'height == n' --first --no-prune", highest_dyck_word,
                 alone, kill_process);
}

TEST_F(Interruption, KillingOneRankLosesNothing) {
  finish_despite(
      3, "stats dyck {} --by peaks", narayana_table,
      [](const std::string& command, int attempt) {
        return mpirun(3 - attempt % 2, program(command));
      },
      [](Process& launcher, int attempt) {
        const std::vector<pid_t> ranks = launcher.children();
        if (!ranks.empty()) kill(ranks[attempt % ranks.size()], SIGKILL);
      });
}

TEST_F(Interruption, StoppingInMidLeaseLosesNothing) {
  finish_despite(
      4, "stats dyck {} --by peaks", narayana_table,
      [](const std::string& command, int attempt) {
        return attempt == 1 ? mpirun(3, program(command)) : alone(command, attempt);
      },
      [](Process& process, int /*attempt*/) { process.signal(SIGUSR1); });
}

// Nearly all the time goes to a few hundred consecutive objects, in one tile and in one shard.
TEST_F(Interruption, UnevenJobsSurviveKillsAndSignalsOnAnyWorkers) {
  write_file(path("uneven.cpp"), R"(
    #include <unistd.h>
    #include <rankwise/plugin.hpp>
    static int last(rankwise::plugin::Object x) {
      if (x[0] == 1 && x[1] == 3) usleep(4000);
      return x[x.size() - 1];
    }
    RANKWISE_STATISTIC(last);)");
  std::mt19937 random(3);
  for (const std::string job : {"search permutations 8 --where '{} % 3 == 1' --limit 3000",
                                "stats hamilton-cycles complete:8 --by {}",
                                "search colorings cycle:8 4 --where '{} == 2' --limit 900"}) {
    const auto with = [&](const char* value) { return fmt::format(fmt::runtime(job), value); };
    const std::string command = with("last") + " --plugin uneven.cpp --out job.h5";
    for (int attempt = 0; attempt < 4 && !(has_file() && saved().complete()); ++attempt) {
      const std::uint64_t before = visited();
      Launch launch = alone(command + kOften, static_cast<int>(random() % 3));
      launch.environment["RANKWISE_CACHE"] = path("cache");
      const bool has_ranks = attempt == 2 && !std::string_view(RANKWISE_MPIRUN).empty();
      Process process = start(has_ranks ? mpirun(2, launch) : launch);
      await_progress(process, before);
      std::this_thread::sleep_for(std::chrono::milliseconds(random() % 100));
      process.signal(has_ranks || random() % 2 == 0 ? SIGUSR1 : SIGKILL);
      process.wait();
    }
    Launch last = program(command + " --threads 16");
    last.environment["RANKWISE_CACHE"] = path("cache");
    const std::string resumed = output(last);
    const std::string plain = output(with("x[8]"));
    EXPECT_EQ(resumed.substr(resumed.find('\n')), plain.substr(plain.find('\n'))) << job;
    EXPECT_EQ(saved().shard_bits, 0);
    std::filesystem::remove(path("job.h5"));
  }
}

// OEIS A000170, and the best three of a plain run.
TEST_F(Interruption, PrunedJobsSurviveKillsOnAnyWorkers) {
  const std::string queens =
      " --where 'all_different(x[i] + i for i in 1..n) and all_different(x[i] - i for i in 1..n)'";
  const std::string best = " --max 'sum(i * x[i] for i in 1..n) % 97' --top 3";
  for (const std::string& job :
       {"stats permutations 14" + queens, "search permutations 13" + queens + best}) {
    for (int attempt = 0; attempt < 4 && !(has_file() && saved().complete()); ++attempt) {
      const BigInt before = has_file() ? saved().tally.visited : 0;
      Process process = start(alone(job + " --out job.h5" + kOften, attempt));
      ASSERT_TRUE(eventually(
          [&] { return !process.running() || (has_file() && saved().tally.visited > before); }));
      process.signal(attempt % 2 == 0 ? SIGKILL : SIGTERM);
      process.wait();
    }
    const std::string resumed = output(mpirun(2, program(job + " --out job.h5")));
    EXPECT_EQ(resumed, job.starts_with("stats") ? "count\n365596\n" : output(job + " --threads 1"));
    EXPECT_LT(saved().tally.evaluated, saved().tally.visited / 10);
    std::filesystem::remove(path("job.h5"));
  }
}

TEST_F(Interruption, ASearchIsSavedInsideItsShard) {
  const std::string job = "stats hamilton-cycles complete:20 --out job.h5 --time-limit 0.1";
  ASSERT_TRUE(eventually([&] { return run(job).status != kStopped || visited() > 0; }));
  EXPECT_GT(saved().shard_bits, 0);
  EXPECT_NE(run("show job.h5").err.find("[0."), std::string::npos);
}

TEST_F(Interruption, ALinkToAFileThatIsNotThereYetIsFollowed) {
  std::filesystem::create_directory(path("scratch"));
  std::filesystem::create_symlink("scratch/real.h5", path("job.h5"));
  EXPECT_EQ(output("stats dyck 3 --out job.h5"), "count\n5\n");
  EXPECT_TRUE(std::filesystem::is_symlink(path("job.h5")));
  EXPECT_EQ(output("show scratch/real.h5"), "count\n5\n");
}

class Signal : public Interruption, public testing::WithParamInterface<int> {
 protected:
  // The first save comes before the run has a row, so a row proves that the stop saved.
  Ended stop(const Launch& launch, bool to_a_rank = false) {
    std::filesystem::remove(path("job.h5"));
    Process process = start(launch);
    EXPECT_TRUE(eventually([&] { return has_file(); }));
    kill(to_a_rank ? process.children().at(1) : process.id(), GetParam());
    Ended ended = process.wait();
    EXPECT_EQ(saved().runs.size(), 1) << ended;
    return ended;
  }
};

TEST_P(Signal, SavesAndPrintsNoTable) {
  EXPECT_TRUE(complained(stop(program(kEndless)), kStopped, "the same command resumes it"));
  EXPECT_TRUE(complained(run("show job.h5"), kStopped, "unfinished"));
  EXPECT_TRUE(complained(stop(mpirun(3, program(kEndless)), true), kStopped, "stopped by SIG"));
}

// Only SIGUSR1 is passed on as it is. After the others, mpirun chooses the status.
TEST_P(Signal, SavesThroughMpirun) {
  Launch launch = mpirun(2, program(kEndless));
  if (GetParam() != SIGUSR1) launch.environment["OMPI_MCA_odls_base_sigkill_timeout"] = "2";
  const Ended ended = stop(launch);
  EXPECT_EQ(ended.out.find("count"), std::string::npos);
  EXPECT_TRUE(GetParam() == SIGUSR1 ? ended.status == kStopped : ended.status != 0) << ended;
}

INSTANTIATE_TEST_SUITE_P(, Signal, testing::Values(SIGUSR1, SIGTERM, SIGINT));

TEST_F(Interruption, TheTimeLimitSavesAndPrintsNoTable) {
  EXPECT_TRUE(complained(run("stats dyck 33 --time-limit 0.05"), kStopped, "nothing is saved"));
  const Launch launch = program(kEndless + " --time-limit 0-00:00:00.1");
  EXPECT_TRUE(complained(run(launch), kStopped, "time limit"));
  EXPECT_TRUE(complained(run(mpirun(3, launch)), kStopped, "time limit"));
  EXPECT_EQ(saved().runs.size(), 2);
  EXPECT_TRUE(run("show job.h5 --partial").out.starts_with("# unfinished"));
}

TEST_F(Interruption, AFullDiskKeepsTheLastCheckpointAndTheRunGoesOn) {
  Process process = start(program(kEndless + kOften));
  const auto limit_to = [&](const rlimit& disk, std::string_view message) {
    ASSERT_EQ(prlimit(process.id(), RLIMIT_FSIZE, &disk, nullptr), 0);
    await_message(process, message);
  };
  await_progress(process, 0);
  limit_to(kFullDisk, "the run goes on");
  const std::uint64_t kept = visited();
  EXPECT_GT(kept, 0);
  limit_to(kRoomyDisk, "saved again");
  await_progress(process, kept);
  limit_to(kFullDisk, "saved again\nrankwise: cannot save");
  const Result last = saved();
  process.signal(SIGTERM);
  EXPECT_TRUE(complained(process.wait(), 1, "Make room"));

  Launch again = program(kEndless);
  again.prepare = [] { setrlimit(RLIMIT_FSIZE, &kFullDisk); };
  EXPECT_TRUE(complained(run(again), 2, "make room"));
  EXPECT_TRUE(saved() == last);
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(path("")), {}), 1);
}

TEST_F(Interruption, NeitherASecondJobNorAReaderDisturbsTheFile) {
  Process process = start(program(kEndless + kOften));
  await_progress(process, 0);
  std::ifstream reader(path("job.h5"), std::ios::binary);
  const std::string when_opened(std::istreambuf_iterator<char>(reader), {});
  const std::uint64_t before = visited();

  EXPECT_TRUE(complained(run(kEndless), 2, "another job is writing"));
  EXPECT_TRUE(complained(run("stats dyck 5 --out job.h5 --force"), 2, "another job is writing"));
  await_progress(process, before);
  EXPECT_TRUE(std::string(std::istreambuf_iterator(reader.seekg(0)), {}) == when_opened);
  process.signal(SIGTERM);
  EXPECT_TRUE(complained(process.wait(), kStopped, "is saved"));
}

}  // namespace
}  // namespace rankwise::detail
