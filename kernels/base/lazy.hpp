#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <mutex>
#include <utility>

namespace rankwise::detail {

// A value built by the first thread that asks for it, and shared by all copies.
template <class T>
class Lazy {
 public:
  explicit Lazy(std::function<T()> build) : shared_(std::make_shared<Shared>()) {
    shared_->build = std::move(build);
  }

  const T& operator*() const {
    if (!shared_->built.load(std::memory_order_acquire)) build_once();
    return *shared_->value;
  }
  const T* operator->() const { return &**this; }

 private:
  struct Shared {
    std::atomic<bool> built = false;
    std::mutex mutex;
    std::function<T()> build;
    std::unique_ptr<T> value;
  };

  // Not call_once: some C libraries deadlock in it after the builder has thrown.
  void build_once() const {
    const std::scoped_lock lock(shared_->mutex);
    if (!shared_->value) shared_->value = std::make_unique<T>(shared_->build());
    shared_->built.store(true, std::memory_order_release);
  }

  std::shared_ptr<Shared> shared_;
};

// A function that gives what `compute` gave the first time.
template <class T>
std::function<T()> computed_once(std::function<T()> compute) {
  return [value = Lazy<T>(std::move(compute))] { return *value; };
}

}  // namespace rankwise::detail
