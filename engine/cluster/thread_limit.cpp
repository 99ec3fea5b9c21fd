#include "engine/cluster/thread_limit.hpp"

#include <pthread.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <limits>
#include <mutex>
#include <vector>

#include "kernels/base/error.hpp"

namespace rankwise::detail {
namespace {

// Threads may take half of what `ulimit -v` and `ulimit -d` leave.
int threads_in_address_space() {
  constexpr std::size_t kHeapBytes = std::size_t{64} << 20;  // which malloc reserves for each
  std::size_t most = std::numeric_limits<int>::max();
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) continue;
    std::size_t pages = 0;
    std::ifstream("/proc/self/statm") >> pages;
    const std::size_t used = std::min<std::size_t>(pages * sysconf(_SC_PAGESIZE), limit.rlim_cur);
    const std::size_t each = kThreadStackBytes + (resource == RLIMIT_AS ? kHeapBytes : 0);
    most = std::min<std::size_t>(most, (limit.rlim_cur - used) / 2 / each);
  }
  return std::max(1, static_cast<int>(most));
}

// Limits on processes count the user's other ones too, so only a trial tells.
int threads_started_in_trial(int wanted) {
  const auto pass = [](void* gate) -> void* {
    const std::scoped_lock lock(*static_cast<std::mutex*>(gate));
    return nullptr;
  };
  std::vector<pthread_t> started;
  started.reserve(wanted);
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, kThreadStackBytes);
  std::mutex gate;
  {
    const std::scoped_lock closed(gate);
    for (pthread_t thread{};
         std::ssize(started) < wanted && pthread_create(&thread, &attributes, pass, &gate) == 0;) {
      started.push_back(thread);
    }
  }
  for (const pthread_t thread : started) pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
  return static_cast<int>(started.size());
}

}  // namespace

int startable_threads(int wanted) {
  // oneTBB keeps its threads, so what was granted once stands.
  static std::mutex mutex;
  static int granted = 0;
  static bool has_met_limit = false;
  const std::scoped_lock lock(mutex);
  if (wanted > granted && !has_met_limit) {
    const int tried = std::min(wanted, threads_in_address_space());
    const int started = threads_started_in_trial(tried);
    granted = std::max(granted, started == tried ? started : (started + 1) / 2);
    has_met_limit = 0 < granted && granted < wanted;
  }
  return std::min(wanted, granted);
}

int require_threads(int wanted) {
  const int threads = startable_threads(wanted);
  if (threads == 0)
    fail("no thread can be started; raise 'ulimit -v' or 'ulimit -u', or use a compute node");
  return threads;
}

}  // namespace rankwise::detail
