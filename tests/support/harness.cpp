#include "tests/support/harness.hpp"

#include <net/if.h>
#include <sched.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <csignal>
#include <cstdlib>
#include <fstream>
#include <iomanip>
#include <sstream>
#include <system_error>
#include <thread>

namespace rankwise::detail {
namespace {

namespace fs = std::filesystem;

constexpr int kCannotStart = 127;

int checked(int status) {
  if (status < 0) throw std::system_error(errno, std::generic_category());
  return status;
}

// Unlike a pipe, a file never makes its writer wait.
int memory_file() { return checked(memfd_create("stream", MFD_CLOEXEC)); }
fs::path path_of(int descriptor) { return "/proc/self/fd/" + std::to_string(descriptor); }

void enter_private_network() {
  if (unshare(CLONE_NEWNET) != 0) return;
  ifreq loopback{};
  std::string_view("lo").copy(loopback.ifr_name, IFNAMSIZ);
  loopback.ifr_flags = IFF_UP;
  ioctl(socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0), SIOCSIFFLAGS, &loopback);
}

std::vector<pid_t> children_of(pid_t parent) {
  std::vector<pid_t> found;
  for (const fs::directory_entry& entry : fs::directory_iterator("/proc")) {
    const std::string status = read_file(entry / fs::path("status"));
    if (status.find("\nPPid:\t" + std::to_string(parent) + "\n") == std::string::npos) continue;
    const pid_t child = std::stoi(entry.path().filename());
    // MPICH's launcher starts its ranks through a proxy.
    if (status.starts_with("Name:\thydra_pmi_proxy")) return children_of(child);
    found.push_back(child);
  }
  return found;
}

[[noreturn]] void become(Launch launch, const fs::path& folder) {
  prctl(PR_SET_PDEATHSIG, SIGTERM);
  if (launch.private_network) enter_private_network();
  for (const auto& [name, value] : launch.environment) setenv(name.c_str(), value.c_str(), 1);
  std::vector<char*> arguments;
  for (std::string& word : launch.command) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  if (chdir(folder.c_str()) == 0) {
    if (launch.prepare) launch.prepare();
    execvp(arguments[0], arguments.data());
  }
  std::perror(arguments[0]);
  _exit(kCannotStart);
}

}  // namespace

Words words(const std::string& line) {
  Words all;
  std::istringstream stream(line);
  for (std::string word; stream >> std::quoted(word, '\'');) all.push_back(word);
  return all;
}

Words lines_of(const std::string& text) {
  Words lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

std::string read_file(const fs::path& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return std::move(bytes).str();
}

void write_file(const fs::path& path, std::string_view bytes) {
  std::ofstream(path, std::ios::binary) << bytes;
}

bool eventually(const std::function<bool()>& holds) {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::minutes(1);
  while (!holds()) {
    if (std::chrono::steady_clock::now() > deadline) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
  return true;
}

Launch program(const std::string& arguments, std::string input) {
  Launch launch{words(arguments), std::move(input)};
  launch.command.insert(launch.command.begin(), RANKWISE_PROGRAM);
  return launch;
}

bool has_open_mpi() {
  static const std::string version = Process({{RANKWISE_MPIRUN, "--version"}}, ".").wait().out;
  return version.find("open-mpi") != std::string::npos;
}

Launch mpirun(const std::vector<Launch>& ranks) {
  if (std::string_view(RANKWISE_MPIRUN).empty()) {
    [] { GTEST_SKIP() << "this build has no MPI"; }();
    // GoogleTest's own way to leave a test from deep inside.
    throw testing::AssertionException({testing::TestPartResult::kSkip, __FILE__, __LINE__, ""});
  }
  Launch launch = ranks.front();
  launch.command = has_open_mpi() ? Words{RANKWISE_MPIRUN, "--oversubscribe", "--bind-to", "none"}
                                  : Words{RANKWISE_MPIRUN, "-launcher", "fork"};
  for (const Launch& rank : ranks) {
    launch.command.insert(launch.command.end(), {"-np", "1"});
    launch.command.insert(launch.command.end(), rank.command.begin(), rank.command.end());
    launch.command.emplace_back(":");
  }
  launch.command.pop_back();
  launch.private_network = true;
  launch.environment.insert({{"OMPI_ALLOW_RUN_AS_ROOT", "1"},
                             {"OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1"},
                             // Else each status but 0 costs two seconds.
                             {"OMPI_MCA_odls_base_sigkill_timeout", "0"},
                             {"OMPI_MCA_pml", "ob1"},
                             {"OMPI_MCA_btl", "self,vader"},
                             {"OMPI_MCA_oob_tcp_if_include", "lo"},
                             {"OMPI_MCA_btl_tcp_if_include", "lo"},
                             {"UCX_TLS", "self,sm"}});
  return launch;
}

Launch mpirun(int ranks, const Launch& each) { return mpirun(std::vector(ranks, each)); }

std::ostream& operator<<(std::ostream& stream, const Ended& ended) {
  constexpr std::size_t kShownBytes = 2000;
  return stream << "status " << ended.status << "\nstandard output:\n"
                << ended.out.substr(0, kShownBytes) << "standard error:\n"
                << ended.err.substr(0, kShownBytes);
}

testing::AssertionResult complained(const Ended& ended, int status, std::string_view message) {
  const bool holds =
      ended.status == status && ended.out.empty() && ended.err.find(message) != std::string::npos;
  return testing::AssertionResult(holds) << ended;
}

Process::Process(const Launch& launch, const fs::path& folder)
    : out_(memory_file()), err_(memory_file()) {
  const int input = memory_file();
  write_file(path_of(input), launch.input);
  id_ = checked(fork());
  if (id_ == 0) {
    dup2(input, STDIN_FILENO);
    dup2(out_, STDOUT_FILENO);
    dup2(err_, STDERR_FILENO);
    become(launch, folder);
  }
  close(input);
}

Process::~Process() {
  stop();
  close(out_);
  close(err_);
}

std::vector<pid_t> Process::children() const { return children_of(id_); }

bool Process::running() {
  if (int how = 0; !status_ && waitpid(id_, &how, WNOHANG) == id_) {
    status_ = WIFSIGNALED(how) ? 128 + WTERMSIG(how) : WEXITSTATUS(how);
  }
  return !status_;
}

void Process::signal(int number) {
  if (running()) kill(id_, number);
}

std::string Process::out() const { return read_file(path_of(out_)); }
std::string Process::err() const { return read_file(path_of(err_)); }

// SIGTERM comes first, since it lets a launcher end its ranks.
void Process::stop() {
  for (const int number : {SIGTERM, SIGKILL}) {
    signal(number);
    eventually([this] { return !running(); });
  }
}

Ended Process::wait() {
  EXPECT_TRUE(eventually([this] { return !running(); })) << "it hangs, having said:\n" << err();
  stop();
  return {status_.value_or(kCannotStart), out(), err()};
}

ProgramTest::ProgramTest() {
  std::string name = fs::temp_directory_path() / "rankwise-test-XXXXXX";
  checked(mkdtemp(name.data()) == nullptr ? -1 : 0);
  folder_ = name;
}

ProgramTest::~ProgramTest() {
  std::error_code ignored;
  fs::remove_all(folder_, ignored);
}

std::string ProgramTest::output(const Launch& launch) const {
  Ended ended = run(launch);
  EXPECT_EQ(ended.status, 0) << testing::PrintToString(launch.command) << "\n" << ended;
  return std::move(ended.out);
}

}  // namespace rankwise::detail
