#pragma once

// A successor, and all that is made from one.

#include <algorithm>
#include <array>
#include <chrono>
#include <functional>
#include <memory>
#include <optional>
#include <utility>

#include "kernels/base/big.hpp"
#include "kernels/base/object.hpp"
#include "kernels/model/storage.hpp"

namespace rankwise::detail {

// What one step of a Gray order did. Elements and positions count from 1, and 0 means none.
struct Change {
  Symbol removed = 0;  // from a set
  Symbol added = 0;
  std::array<Symbol, 2> swapped = {};  // positions in a word, the lower first
};

// A successor is a small concrete type that stands at an object. next() neither allocates nor
// touches a big integer, and returns false at the last object. object() may have work to do, as for
// a linked tree, which is no part of a step's cost. It may also have Cursor's change() and
// skip_extensions().
template <class S>
concept Successor = requires(S successor) {
  { successor.next() } -> std::same_as<bool>;
  { successor.object() } -> std::convertible_to<ObjectView>;
};

// Walks an order one object at a time.
class Cursor {
 public:
  virtual ~Cursor() = default;
  // The starting object, then each successor, then nothing. A view lasts until the next call.
  virtual std::optional<ObjectView> next() = 0;
  // In a Gray order, what the last step did.
  virtual std::optional<Change> change() const { return std::nullopt; }
  // Makes the next step pass over the objects that begin with this one, in an order where they
  // follow it. Returns whether it is such an order.
  virtual bool skip_extensions() { return false; }
};

template <Successor S>
class SuccessorCursor final : public Cursor {
 public:
  explicit SuccessorCursor(S successor) : successor_(std::move(successor)) {}

  std::optional<ObjectView> next() override {
    ended_ = ended_ || (std::exchange(started_, true) && !successor_.next());
    if (ended_) return std::nullopt;
    return successor_.object();
  }

  std::optional<Change> change() const override {
    if constexpr (requires { successor_.change(); }) return successor_.change();
    return std::nullopt;
  }

  bool skip_extensions() override {
    constexpr bool kCan = requires { successor_.skip_extensions(); };
    if constexpr (kCan) successor_.skip_extensions();
    return kCan;
  }

 private:
  S successor_;
  bool started_ = false;
  bool ended_ = false;
};

struct StepCost {
  std::uint64_t objects = 0;
  std::uint64_t mems = 0;
  std::uint64_t worst_step = 0;
  std::size_t state_bytes = 0;
};

struct StepTime {
  std::uint64_t objects = 0;
  double seconds = 0;
};

struct Stepping {
  std::function<std::unique_ptr<Cursor>(const BigInt& position)> cursor;
  // Each calls next() once at every object, for at most `most` of them, and looks at none.
  std::function<StepCost(const BigInt& position, std::uint64_t most)> count_mems = {};
  std::function<StepTime(const BigInt& position, std::uint64_t most)> time = {};
};

template <class Start>
StepCost count_mems(const Start& start, const BigInt& position, std::uint64_t most) {
  const std::size_t other_bytes = CountingStorage::bytes;
  auto successor = start(CountingStorage{}, position);
  StepCost cost{.state_bytes = sizeof successor + CountingStorage::bytes - other_bytes};
  for (bool going = true; going && cost.objects < most; ++cost.objects) {
    CountingStorage::mems = 0;
    going = successor.next();
    cost.mems += CountingStorage::mems;
    cost.worst_step = std::max(cost.worst_step, CountingStorage::mems);
  }
  return cost;
}

template <class Start>
StepTime time_steps(const Start& start, const BigInt& position, std::uint64_t most) {
  using Clock = std::chrono::steady_clock;
  auto successor = start(PlainStorage{}, position);
  std::uint64_t objects = 0;
  const Clock::time_point started = Clock::now();
  for (bool going = true; going && objects < most; ++objects) {
    // As if someone looked at each object, so that no step can be optimized away.
    asm volatile("" : : "r"(&successor) : "memory");
    going = successor.next();
  }
  return {objects, std::chrono::duration<double>(Clock::now() - started).count()};
}

// `start(storage, position)` returns the successor for that kind of storage, standing at that rank
// or at the first object of that shard.
template <class Start>
Stepping stepping(const Start& start) {
  return {.cursor = [start](const BigInt& position) -> std::unique_ptr<Cursor> {
            auto successor = start(PlainStorage{}, position);
            return std::make_unique<SuccessorCursor<decltype(successor)>>(std::move(successor));
          },
          .count_mems = std::bind_front(count_mems<Start>, start),
          .time = std::bind_front(time_steps<Start>, start)};
}

}  // namespace rankwise::detail
