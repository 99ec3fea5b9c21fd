#include "engine/expression/watch.hpp"

namespace rankwise::detail {
namespace {

thread_local Watch* attached_watch = nullptr;

}  // namespace

Watch& Watch::current() {
  thread_local Watch unsupervised;
  return attached_watch != nullptr ? *attached_watch : unsupervised;
}

void Watch::attach(Watch* watch) { attached_watch = watch; }

Watch::Call::Call(Watch& watch, const std::string& title,
                  const std::function<Object(std::size_t)>& object_at)
    : watch_(watch), title_(title), object_at_(object_at) {
  watch_.show_object(0);
  const std::scoped_lock lock(watch_.mutex_);
  watch_.call_ = this;
}

Watch::Call::~Call() {
  const std::scoped_lock lock(watch_.mutex_);
  watch_.call_ = nullptr;
}

Object Watch::Call::object() const {
  return object_at_(std::atomic_ref(watch_.dial_.object).load(std::memory_order_relaxed));
}

void Watch::begin_statistic() {
  std::atomic_ref(dial_.cut).store(0, std::memory_order_relaxed);
  statistic_.store(++statistics_begun_, std::memory_order_relaxed);
}

void Watch::during_call(const std::function<void(const Call&)>& act) {
  const std::scoped_lock lock(mutex_);
  if (call_ != nullptr) act(*call_);
}

}  // namespace rankwise::detail
