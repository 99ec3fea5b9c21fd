#include "engine/plugin/process.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstring>
#include <thread>

#include "engine/run/signals.hpp"
#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

constexpr std::chrono::milliseconds kCompilerPoll(2);
// For the compiler to remove its own temporary files.
constexpr std::chrono::milliseconds kCompilerGrace(50);

std::atomic<int> deferred_signal = 0;

// In a process group of its own, which one signal ends.
pid_t spawn(const std::vector<std::string>& command, const std::filesystem::path& log) {
  std::vector<char*> words;
  words.reserve(command.size() + 1);
  for (const std::string& word : command) words.push_back(const_cast<char*>(word.c_str()));
  words.push_back(nullptr);

  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, log.c_str(), O_WRONLY | O_CREAT | O_TRUNC,
                                   S_IRUSR | S_IWUSR);
  posix_spawn_file_actions_adddup2(&files, STDOUT_FILENO, STDERR_FILENO);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
  pid_t child = 0;
  const int error = posix_spawnp(&child, words[0], &files, &attributes, words.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&files);
  if (error != 0) {
    refuse("the compiler {} cannot be run: {}; set CXX to a C++20 compiler, or pass a ready .so",
           quote(command.front()), std::strerror(error));
  }
  return child;
}

}  // namespace

bool run_compiler(const std::vector<std::string>& command, const std::filesystem::path& log) {
  // A parent that ignores this signal passes that on, and the status would be lost.
  std::signal(SIGCHLD, SIG_DFL);
  const pid_t child = spawn(command, log);
  while (stop_signal().empty() && deferred_signal == 0) {
    int status = 0;
    const pid_t ended = waitpid(child, &status, WNOHANG);
    if (ended == child) return WIFEXITED(status) && WEXITSTATUS(status) == 0;
    if (ended < 0 && errno != EINTR) fail("the compiler was lost: {}", std::strerror(errno));
    std::this_thread::sleep_for(kCompilerPoll);
  }
  kill(-child, SIGTERM);
  std::this_thread::sleep_for(kCompilerGrace);
  kill(-child, SIGKILL);
  waitpid(child, nullptr, 0);
  throw Error(
      ExitStatus::stopped,
      fmt::format("stopped by {} while compiling a plugin; repeat the command", stop_signal()));
}

DeferredSignals::DeferredSignals() {
  for (const int number : {SIGHUP, SIGINT, SIGTERM, SIGUSR1}) {
    struct sigaction action{};
    if (sigaction(number, nullptr, &action) != 0 || action.sa_handler != SIG_DFL) continue;
    std::signal(number, [](int received) { deferred_signal = received; });
    deferred_.push_back(number);
  }
}

DeferredSignals::~DeferredSignals() {
  for (const int number : deferred_) std::signal(number, SIG_DFL);
  if (deferred_signal != 0) std::raise(deferred_signal);
}

}  // namespace rankwise::detail
