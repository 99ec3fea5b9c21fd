// What shared machines do to a job: limits on memory and threads, locks, and mounts.

#include <fcntl.h>
#include <sched.h>
#include <sys/file.h>
#include <sys/mount.h>
#include <sys/resource.h>
#include <unistd.h>

#include <csignal>

#include "engine/file/disk.hpp"
#include "tests/support/answers.hpp"
#include "tests/support/harness.hpp"

namespace rankwise::detail {
namespace {

class Limits : public ProgramTest {
 protected:
  void SetUp() override {
    if (run_within(1000, "--version").status != 0) GTEST_SKIP() << "a sanitizer needs more room";
  }
  Ended run_within(rlim_t megabytes, const std::string& arguments) const {
    Launch launch = program(arguments);
    launch.prepare = [megabytes] {
      const rlimit limit{megabytes << 20, megabytes << 20};
      setrlimit(RLIMIT_AS, &limit);
    };
    return run(launch);
  }
};

TEST_F(Limits, OnAddressSpaceLeaveFewerThreads) {
  const Ended ended = run_within(700, "stats dyck 16 --by peaks --threads 60");
  EXPECT_EQ(ended.out, narayana_table(16));
  EXPECT_NE(ended.err.find("of 60 threads; for more, raise 'ulimit -v'"), std::string::npos)
      << ended;
  for (const std::string job : {"list dyck 12", "count dyck 60 --by area", "stats dyck 3..9"}) {
    const Ended limited = run_within(700, job + " --threads 60");
    EXPECT_TRUE(limited.status == 0 && limited.out == output(job)) << job << limited;
  }
}

TEST_F(Limits, OnMemoryEndBigNumbersWithAMessage) {
  write_file(path("huge.cpp"), R"(
    #include <dlfcn.h>
    #include <rankwise/plugin.hpp>
    static int huge(rankwise::plugin::Object) {
      void* number[2];
      using Start = void (*)(void*, unsigned long);
      reinterpret_cast<Start>(dlsym(RTLD_DEFAULT, "__gmpz_init2"))(number, 1UL << 34);
      return 0;
    }
    RANKWISE_STATISTIC(huge);)");
  Launch build = program("plugin build huge.cpp --out huge.so");
  build.environment["RANKWISE_CACHE"] = path("cache");
  output(build);
  EXPECT_TRUE(complained(run_within(1000, "stats dyck 3 --by huge --plugin huge.so"), 1,
                         "rankwise: out of memory"));
}

class Locks : public ProgramTest {
 protected:
  Descriptor lock_file() const { return {path("job.h5.lock"), O_RDWR | O_CREAT}; }
  // All that another node sees of a lock on GPFS, and all that a dead one leaves on NFS.
  static bool take_record_lock(int file) {
    struct flock whole{};
    whole.l_type = F_WRLCK;
    return fcntl(file, F_OFD_SETLK, &whole) == 0;
  }
  static Launch slurm_job(const std::string& arguments, int job, int restarts) {
    Launch launch = program(arguments + " --out job.h5");
    launch.environment = {{"SLURM_JOB_ID", std::to_string(job)},
                          {"SLURM_RESTART_COUNT", std::to_string(restarts)}};
    return launch;
  }
};

TEST_F(Locks, OfEitherKindKeepAJobOut) {
  for (const bool is_record : {true, false}) {
    const Descriptor file = lock_file();
    ASSERT_TRUE(is_record ? take_record_lock(file) : flock(file, LOCK_EX) == 0);
    EXPECT_TRUE(complained(run("stats dyck 5 --out job.h5"), 2, "job.h5.lock"));
  }
  EXPECT_EQ(output("stats dyck 5 --out job.h5"), "count\n42\n");
  EXPECT_FALSE(std::filesystem::exists(path("job.h5.lock")));
}

TEST_F(Locks, OfBothKindsAreHeld) {
  const Process process = start(program("stats dyck 33 --by peaks --threads 1 --out job.h5"));
  ASSERT_TRUE(eventually([&] { return std::filesystem::exists(path("job.h5")); }));
  EXPECT_FALSE(take_record_lock(lock_file()));
  EXPECT_NE(flock(lock_file(), LOCK_EX | LOCK_NB), 0);
  EXPECT_TRUE(complained(run("stats dyck 5 --out job.h5 --force"), 2,
                         fmt::format("process {} on {}", process.id(), host_name())));
}

TEST_F(Locks, DoNotKeepOutTheirOwnJobWhereBothKindsAreOne) {
  write_file(path("one_kind.cpp"), R"(
    #include <fcntl.h>
    extern "C" int as_record_lock(int file, int) asm("flock");
    int as_record_lock(int file, int) {
      struct flock whole = {F_WRLCK};
      return fcntl(file, F_SETLK, &whole);
    })");
  output(Launch{words("c++ -shared -fPIC one_kind.cpp -o one_kind.so")});
  Launch launch = program("stats dyck 5 --out job.h5");
  launch.environment = {{"LD_PRELOAD", "./one_kind.so"},
                        {"ASAN_OPTIONS", "verify_asan_link_order=0"}};
  EXPECT_EQ(output(launch), "count\n42\n");
}

TEST_F(Locks, OfADeadNodePassOnlyToItsRequeuedJob) {
  Process first = start(slurm_job("stats dyck 33 --by peaks --threads 1", 7, 1));
  ASSERT_TRUE(eventually([&] { return std::filesystem::exists(path("job.h5")); }));
  first.signal(SIGKILL);
  first.wait();
  const Descriptor kept = lock_file();
  ASSERT_TRUE(take_record_lock(kept));

  const std::string job = "stats dyck 5 --force";
  EXPECT_TRUE(complained(run(slurm_job(job, 8, 2)), 2, "If its node has died, delete"));
  EXPECT_TRUE(complained(run(slurm_job(job, 7, 1)), 2, "If its node has died, delete"));
  EXPECT_EQ(output(slurm_job(job, 7, 2)), "count\n42\n");
}

using Mounts = ProgramTest;

TEST_F(Mounts, WithoutExecAreNoPlaceForPlugins) {
  write_file(path("my.cpp"), R"(
    #include <rankwise/plugin.hpp>
    static int my(rankwise::plugin::Object) { return 1; }
    RANKWISE_STATISTIC(my);)");
  std::filesystem::create_directory(path("cache"));
  Launch launch = program("stats dyck 3 --where my --plugin my.cpp");
  launch.environment["RANKWISE_CACHE"] = path("cache");
  constexpr int kNotPermitted = 77;
  launch.prepare = [] {
    if (unshare(CLONE_NEWNS) != 0 || mount("", "/", "", MS_REC | MS_PRIVATE, nullptr) != 0 ||
        mount("cache", "cache", "tmpfs", MS_NOEXEC, nullptr) != 0) {
      _exit(kNotPermitted);
    }
  };
  const Ended ended = run(launch);
  if (ended.status == kNotPermitted) GTEST_SKIP() << "there is no right to make a private mount";
  EXPECT_EQ(ended.out, "count\n5\n") << ended;
}

}  // namespace
}  // namespace rankwise::detail
