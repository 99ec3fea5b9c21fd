#pragma once

// The search around a user's family, compiled with it so that it is inlined. The end of
// rankwise/plugin_family.hpp includes this.

namespace rankwise::plugin::detail {

// The plain recursion, on a budget of nodes. When that runs out, the path is where it stopped.
template <class State, bool Spells>
class Recursion {
 public:
  explicit Recursion(SubtreeWalk& walk) : walk_(walk), left_(budget_of(walk)) {}

  void run() {
    std::int32_t* const place = walk_.path + walk_.depth;
    if (place == last_) {
      count_or_spell(load_state<State>(walk_.state));
    } else {
      visit(load_state<State>(walk_.state), place);
    }
    walk_.found = found_;
  }

 private:
  // Each level keeps a few states on the stack, and no search goes deeper than its budget.
  static std::int64_t budget_of(const SubtreeWalk& walk) {
    constexpr std::int64_t kDeepest = 1 + (1 << 18) / sizeof(State);
    return walk.length - walk.depth > kDeepest && walk.room > kDeepest ? kDeepest : walk.room;
  }

  void stop_at(const std::int32_t* end) {
    left_ = -1;
    walk_.end = SubtreeWalk::End::stopped;
    walk_.depth = static_cast<int>(end - walk_.path);
  }

  // False once the budget is spent.
  [[gnu::always_inline]] bool enter(std::int64_t number, std::int32_t* place, std::int64_t& least) {
    if constexpr (Spells) {
      if (number < least || number > walk_.numbers.most)
        throw "its children's numbers must ascend, and lie within those of its shape";
      least = number + 1;
    }
    if (left_ > 0) [[likely]] {
      --left_;
      *place = static_cast<std::int32_t>(number);
      return true;
    }
    if (left_ == 0) {
      *place = static_cast<std::int32_t>(number);
      stop_at(place + 1);
    }
    return false;
  }

  // The children are objects, so their states are never read, and need not be made.
  [[gnu::always_inline]] void count_or_spell(const State& state) {
    if constexpr (Spells) {
      std::int64_t least = walk_.numbers.least;
      state.children([&](std::int64_t number, const State&) {
        if (!enter(number, last_, least)) return;
        const std::size_t length = walk_.length;
        __builtin_memcpy(walk_.objects + found_++ * length, walk_.path, length * sizeof *last_);
      });
    } else {
      std::int64_t objects = 0;
      state.children([&](std::int64_t, const State&) { ++objects; });
      if (objects > left_) return stop_at(last_);
      left_ -= objects;
      found_ += objects;
    }
  }

  [[gnu::flatten]] void visit(const State state, std::int32_t* place) {
    std::int64_t least = walk_.numbers.least;
    if (place + 1 == last_) {
      state.children([&](std::int64_t number, const State& child) {
        if (enter(number, place, least)) count_or_spell(child);
      });
    } else {
      state.children([&](std::int64_t number, const State& child) {
        if (enter(number, place, least)) visit(child, place + 1);
      });
    }
  }

  SubtreeWalk& walk_;
  std::int32_t* const last_ = walk_.path + walk_.length - 1;
  std::int64_t left_;
  std::int64_t found_ = 0;
};

template <class State>
class FamilyRegistration : FamilyEntry {
 public:
  FamilyRegistration(const char* title, const char* names)
      : FamilyEntry{title,      names,      sizeof(State), Simplifies<State>,
                    start_root, expand_one, walk_below,    state_entries.families} {
    state_entries.families = this;
  }

 private:
  static void start_root(ParameterList list, void* bytes, std::int64_t& length, Range& numbers,
                         Fault& fault) try {
    const Shape shape = State::shape(Parameters(list));
    length = shape.length;
    numbers = {shape.numbers.least, shape.numbers.most};
    store_state<State>(State::root(Parameters(list)), bytes);
  } catch (...) {
    note_exception(fault);
  }

  static void expand_one(const void* bytes, [[maybe_unused]] bool simplifies, void* taker,
                         TakeChild take, Fault& fault) try {
    load_state<State>(bytes).children([&](std::int64_t number, State child) {
      if constexpr (Simplifies<State>) {
        if (simplifies) child.simplify();
      }
      unsigned char stored[sizeof child];
      store_state(child, stored);
      take(taker, number, stored);
    });
  } catch (...) {
    note_exception(fault);
  }

  static void walk_below(SubtreeWalk& walk, Fault& fault) try {
    if constexpr (requires { State::walk_in_lanes(walk); }) {
      State::walk_in_lanes(walk);
    } else if (walk.objects != nullptr) {
      Recursion<State, true>(walk).run();
    } else {
      Recursion<State, false>(walk).run();
    }
  } catch (...) {
    note_exception(fault);
  }
};

}  // namespace rankwise::plugin::detail
