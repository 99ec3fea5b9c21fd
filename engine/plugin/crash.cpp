#include "engine/plugin/crash.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <csetjmp>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <vector>

#include "kernels/base/error.hpp"

namespace rankwise::detail {
namespace {

struct CrashSignal {
  int number;
  const char* name;
};
constexpr std::array<CrashSignal, 6> kCrashSignals = {{{SIGSEGV, "SIGSEGV"},
                                                       {SIGBUS, "SIGBUS"},
                                                       {SIGILL, "SIGILL"},
                                                       {SIGFPE, "SIGFPE"},
                                                       {SIGABRT, "SIGABRT"},
                                                       {SIGTRAP, "SIGTRAP"}}};
constexpr unsigned kReportSeconds = 2;

std::array<struct sigaction, NSIG> earlier_actions;
thread_local sigjmp_buf* landing = nullptr;  // while this thread is in a plugin

std::atomic<bool> crashed = false;
std::array<char, 1024> headline;

[[noreturn]] void say_and_exit(std::string_view ending) {
  for (const std::string_view text : {std::string_view(headline.data()), ending}) {
    [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, text.data(), text.size());
  }
  std::_Exit(static_cast<int>(ExitStatus::failed));
}

void give_up(int /*signal*/) { say_and_exit(", on an object that could not be shown\n"); }

void on_crash(int signal) {
  if (landing != nullptr) siglongjmp(*landing, signal);
  if (crashed) give_up(signal);
  sigaction(signal, &earlier_actions[signal], nullptr);
  std::raise(signal);
}

bool catch_crashes() {
  struct sigaction action{};
  action.sa_handler = on_crash;
  action.sa_flags = SA_ONSTACK | SA_NODEFER;
  for (const CrashSignal& signal : kCrashSignals) {
    sigaction(signal.number, &action, &earlier_actions[signal.number]);
  }
  return true;
}

// Endless recursion leaves the handler no room on the thread's own stack.
class SpareStack {
 public:
  SpareStack() {
    const stack_t spare{.ss_sp = memory_.data(), .ss_flags = 0, .ss_size = memory_.size()};
    sigaltstack(&spare, &earlier_);
  }
  ~SpareStack() { sigaltstack(&earlier_, nullptr); }
  SpareStack(const SpareStack&) = delete;
  SpareStack& operator=(const SpareStack&) = delete;

 private:
  std::vector<char> memory_ = std::vector<char>(std::size_t{1} << 16);
  stack_t earlier_{};
};

}  // namespace

int run_guarded(void (*call)(void*), void* argument) {
  [[maybe_unused]] static const bool catching = catch_crashes();
  thread_local const SpareStack spare;
  sigjmp_buf here;
  const int signal = sigsetjmp(here, 0);
  if (signal == 0) {
    landing = &here;
    try {
      call(argument);
    } catch (...) {
      landing = nullptr;
      throw;
    }
  }
  landing = nullptr;
  return signal;
}

void begin_crash_report(const std::string& title, int signal) {
  if (crashed.exchange(true)) {
    while (true) pause();
  }
  const char* const name = std::ranges::find(kCrashSignals, signal, &CrashSignal::number)->name;
  std::snprintf(headline.data(), headline.size(), "rankwise: %s crashed with %s", title.c_str(),
                name);
  std::signal(SIGALRM, give_up);
  alarm(kReportSeconds);
}

void end_after_crash(const std::string& object) { say_and_exit(" on the object " + object + "\n"); }

bool has_crashed() { return crashed; }

}  // namespace rankwise::detail
