#pragma once

// The loops around a user's successor, compiled with it. They measure as those around ours do.

#include <chrono>
#include <rankwise/detail/storage.hpp>
#include <rankwise/detail/successor_layout.hpp>
#include <rankwise/plugin.hpp>
#include <vector>

namespace rankwise::plugin::detail {

[[gnu::visibility("hidden")]] inline const SuccessorEntry* last_successor = nullptr;

template <class Successor>
concept IsSuccessor = requires(Successor successor, Parameters parameters) {
  Successor(parameters);
  requires std::is_same_v<decltype(successor.next()), bool>;
  requires std::is_integral_v<std::decay_t<decltype(+*successor.object().begin())>>;
};

template <template <class> class Successor>
class SuccessorRegistration : SuccessorEntry {
  using Counting = rankwise::detail::CountingStorage;
  using Plain = rankwise::detail::PlainStorage;

 public:
  explicit SuccessorRegistration(const char* title)
      : SuccessorEntry{title, show_all, count_all, time_all, last_successor} {
    last_successor = this;
  }

 private:
  static void show_all(SuccessorWalk& walk, Fault& fault) try {
    Successor<Plain> successor((Parameters(walk.parameters)));
    std::vector<std::int32_t> numbers;
    for (bool going = true; going && walk.objects < walk.most; ++walk.objects) {
      numbers.clear();
      for (const auto number : successor.object()) {
        numbers.push_back(static_cast<std::int32_t>(number));
        if (numbers.back() != static_cast<std::int64_t>(number))
          throw "a number of its object does not fit 32 bits";
      }
      going = walk.visit(walk.visitor, numbers.data(), numbers.size()) && successor.next();
    }
  } catch (...) {
    note_exception(fault);
  }

  static void count_all(SuccessorWalk& walk, Fault& fault) try {
    const std::size_t other_bytes = Counting::bytes;
    Successor<Counting> successor((Parameters(walk.parameters)));
    walk.state_bytes = sizeof successor + Counting::bytes - other_bytes;
    for (bool going = true; going && walk.objects < walk.most; ++walk.objects) {
      Counting::mems = 0;
      going = successor.next();
      walk.mems += Counting::mems;
      if (Counting::mems > walk.worst_step) walk.worst_step = Counting::mems;
    }
  } catch (...) {
    note_exception(fault);
  }

  static void time_all(SuccessorWalk& walk, Fault& fault) try {
    using Clock = std::chrono::steady_clock;
    Successor<Plain> successor((Parameters(walk.parameters)));
    const std::uint64_t most = walk.most;
    std::uint64_t objects = 0;
    const Clock::time_point started = Clock::now();
    for (bool going = true; going && objects < most; ++objects) {
      // As if someone looked at each object, so that no step can be optimized away.
      asm volatile("" : : "r"(&successor) : "memory");
      going = successor.next();
    }
    walk.seconds = std::chrono::duration<double>(Clock::now() - started).count();
    walk.objects = objects;
  } catch (...) {
    note_exception(fault);
  }
};

}  // namespace rankwise::plugin::detail

// The same in every version, so that any program can ask any plugin.
extern "C" [[gnu::used, gnu::visibility("default")]] inline const void* rankwise_successors(
    int* version) {
  *version = rankwise::plugin::detail::kSuccessorVersion;
  return rankwise::plugin::detail::last_successor;
}
