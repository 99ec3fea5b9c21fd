#pragma once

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
    // Not call_once: some C libraries deadlock in it after the builder has thrown.
    const std::scoped_lock lock(shared_->mutex);
    if (!shared_->value) shared_->value = std::make_unique<T>(shared_->build());
    return *shared_->value;
  }
  const T* operator->() const { return &**this; }

 private:
  struct Shared {
    std::mutex mutex;
    std::function<T()> build;
    std::unique_ptr<T> value;
  };
  std::shared_ptr<Shared> shared_;
};

}  // namespace rankwise::detail
