#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <mutex>
#include <rankwise/detail/plugin_layout.hpp>
#include <string>

#include "kernels/base/object.hpp"
#include "kernels/model/traversal.hpp"

namespace rankwise::detail {

// Thrown when a user's statistic was asked to break off. The lanes before this one have values.
struct TileCut {
  std::size_t lane;
};

// What a working thread shares with the one that supervises it. The supervisor keeps the clock, so
// that the worker need only look at flags.
class Watch {
 public:
  // The one attached to this thread, or else one that nobody supervises.
  static Watch& current();
  // Null detaches it.
  static void attach(Watch* watch);

  StopFlag pause = false;  // at the end of the tile, once there is progress to report
  StopFlag halt = false;   // at once

  // A user's function at work on a batch of objects. While it lives the thread touches nothing
  // else, and the supervisor may act in its name.
  class Call {
   public:
    // `object_at(i)` copies object i of the batch.
    Call(Watch& watch, const std::string& title,
         const std::function<Object(std::size_t)>& object_at);
    ~Call();
    Call(const Call&) = delete;
    Call& operator=(const Call&) = delete;

    // "the statistic 'crossings' of the plugin 'mine.cpp'"
    const std::string& title() const { return title_; }
    Object object() const;

   private:
    Watch& watch_;
    const std::string& title_;
    const std::function<Object(std::size_t)>& object_at_;
  };

  // For the worker.
  void begin_statistic();
  void end_statistic() { statistic_.store(0, std::memory_order_relaxed); }
  void show_object(std::size_t index) {
    std::atomic_ref(dial_.object)
        .store(static_cast<std::uint16_t>(index), std::memory_order_relaxed);
  }
  bool wants_cut() { return std::atomic_ref(dial_.cut).load(std::memory_order_relaxed) != 0; }
  plugin::detail::Dial& dial() { return dial_; }

  // For the supervisor. Each evaluation of a user's statistic on a tile has a number; 0 means none.
  std::uint64_t statistic() const { return statistic_.load(std::memory_order_relaxed); }
  void ask_for_cut() { std::atomic_ref(dial_.cut).store(1, std::memory_order_relaxed); }
  // Does nothing unless the worker is in a call, which it then cannot leave.
  void during_call(const std::function<void(const Call&)>& act);

 private:
  plugin::detail::Dial dial_;
  std::atomic<std::uint64_t> statistic_ = 0;
  std::uint64_t statistics_begun_ = 0;
  std::mutex mutex_;
  const Call* call_ = nullptr;
};

}  // namespace rankwise::detail
