#include "drivers/python/errand.hpp"

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <thread>
#include <utility>

#include "engine/run/task_pool.hpp"

namespace rankwise::detail {

std::shared_ptr<Errand> Errand::start(std::function<void(Errand&)> work,
                                      std::shared_ptr<Watch> watch, bool is_quick) {
  auto errand = std::make_shared<Errand>(std::move(watch));
  if (is_quick) {
    errand->run(std::move(work));
  } else {
    std::thread(&Errand::run, errand, std::move(work)).detach();
  }
  return errand;
}

void Errand::run(std::function<void(Errand&)> work) {
  ++unfinished_;
  Watch::attach(watch_.get());
  try {
    std::exchange(work, {})(*this);
  } catch (...) {
    error_ = current_error();
  }
  Watch::attach(nullptr);
  --unfinished_;
  {
    const std::scoped_lock lock(mutex_);
    has_ended_ = true;
  }
  ended_.notify_one();
}

bool Errand::wait(double seconds) {
  std::unique_lock lock(mutex_);
  if (ended_.wait_for(lock, std::chrono::duration<double>(seconds), [this] { return has_ended_; }))
    return true;
  watch_->pause = true;
  return false;
}

Errand::News Errand::take_news() {
  const std::scoped_lock lock(mutex_);
  return {news_.share_done, news_.state, std::exchange(news_.notes, {})};
}

void Errand::stop() {
  watch_->halt = watch_->pause = true;
  guard_exit();
}

void Errand::guard_exit() {
  // Handlers run in reverse, so each call puts this before the destructors known so far.
  on_exit(
      [](int status, void*) {
        if (unfinished_ == 0 && !TaskPool::has_stragglers()) return;
        std::fflush(nullptr);
        std::_Exit(status);
      },
      nullptr);
}

void Errand::require_no_stop() const {
  if (watch_->halt) throw Error(ExitStatus::stopped, "stopped by request");
}

Observer Errand::observer() {
  const auto add_note = [this](std::string text) {
    const std::scoped_lock lock(mutex_);
    news_.notes.push_back(std::move(text));
  };
  const auto show = [this](std::optional<double> share, std::string_view state) {
    const std::scoped_lock lock(mutex_);
    news_.share_done = share;
    news_.state = state;
  };
  return {.note = [=](std::string_view text) { add_note(std::string(text)); },
          .warn = [=](std::string_view text) { add_note(fmt::format("warning: {}", text)); },
          .progress =
              [=, this](const Result& so_far, std::string_view stuck) {
                constexpr std::uint64_t kFine = std::uint64_t{1} << 40;
                show(static_cast<double>(so_far.share_done(kFine)) / kFine, stuck);
                return !watch_->halt;
              },
          .preparing =
              [=, this](double /*seconds*/, std::string_view state) {
                show(std::nullopt, state);
                if (!is_running) require_no_stop();
                if (watch_->halt) settings.deadline = 0;
              }};
}

}  // namespace rankwise::detail
