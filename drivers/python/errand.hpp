#pragma once

// Work on a thread of its own, so that Python's thread stays free to show progress and to see
// Ctrl-C. Not all work can be stopped (one huge multiplication, a plugin that hangs), so the thread
// shares ownership of all that it uses, and may be left behind.

#include <atomic>
#include <condition_variable>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include <utility>
#include "engine/expression/watch.hpp"
#include "engine/query.hpp"
#include "kernels/base/error.hpp"

namespace rankwise::detail {

class Errand {
 public:
  struct News {
    std::optional<double> share_done;
    std::string state;
    std::vector<std::string> notes;
  };

  explicit Errand(std::shared_ptr<Watch> watch) : watch_(std::move(watch)) {}
  // A quick one is done on the calling thread.
  static std::shared_ptr<Errand> start(std::function<void(Errand&)> work,
                                       std::shared_ptr<Watch> watch, bool is_quick);

  // For the caller. True once the work has ended; until then, each wait asks it for a pause.
  bool wait(double seconds);
  News take_news();
  void stop();
  // Only after it has ended.
  const std::optional<Error>& error() const { return error_; }
  // Threads that were left behind must not see the destructors that run at exit.
  static void guard_exit();

  // For the work. A stop moves the deadline of `settings`, so that a count saves its states.
  Observer observer();
  // Throws after a stop, which may have cut a search short.
  void require_no_stop() const;

  Query::Settings settings;
  bool is_running = false;  // else it is still planning, and has nothing to save

 private:
  void run(std::function<void(Errand&)> work);

  static inline std::atomic<int> unfinished_ = 0;

  std::shared_ptr<Watch> watch_;

  std::mutex mutex_;  // for all below
  std::condition_variable ended_;
  bool has_ended_ = false;
  News news_;
  std::optional<Error> error_;
};

}  // namespace rankwise::detail
