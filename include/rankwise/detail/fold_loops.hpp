#pragma once

// The code around a user's fold, compiled with it so that it is inlined.

#include <new>
#include <rankwise/plugin.hpp>

namespace rankwise::plugin::detail {

template <class State>
State first_state(ParameterList parameters) {
  if constexpr (std::is_constructible_v<State, Parameters> && !std::is_aggregate_v<State>) {
    return State(Parameters(parameters));
  } else {
    return State{};
  }
}

template <class State>
concept IsFold = requires(State state, std::int32_t number) {
  state.step(number);
  requires IsNumber<std::decay_t<decltype(state.result())>>;
};

// Keeps the state after each number of an object, and starts the next where the two part.
template <class State>
struct FoldForm {
  using Returned = std::decay_t<decltype(load_state<State>(nullptr).result())>;
  using Value = std::conditional_t<std::is_same_v<Returned, bool>, std::uint8_t, Returned>;
  static constexpr std::size_t kLaneBytes = 0;
  static constexpr Range kLaneRange = range_of<std::int32_t>();

  static void prepare(const Batch&) {}
  static void evaluate(const Batch& batch, std::size_t& at, std::size_t end, Value* values) {
    constexpr std::size_t kMostKept = (1 << 16) / sizeof(State);
    alignas(State) unsigned char memory[(kMostKept + 1) * sizeof(State)];
    State* const states = new (memory) State(first_state<State>(batch.parameters));
    const std::int32_t* before = nullptr;
    std::size_t kept = 0;
    do {
      batch.dial->object = static_cast<std::uint16_t>(at);
      const std::int32_t* const numbers = batch.numbers + batch.starts[at];
      const std::size_t size = batch.starts[at + 1] - batch.starts[at];
      std::size_t depth = 0;
      for (kept = kept < size ? kept : size; depth < kept && numbers[depth] == before[depth];)
        ++depth;
      State state = states[depth];
      for (kept = size < kMostKept ? size : kMostKept; depth < size;) {
        state.step(numbers[depth++]);
        if (depth <= kept) new (states + depth) State(state);
      }
      *values++ = state.result();
      before = numbers;
    } while (++at < end && batch.dial->cut == 0);
  }
};

template <class State>
class FoldRegistration : FoldEntry {
  using Returned = typename FoldForm<State>::Returned;
  static constexpr bool kHasHopeless = requires(const State state) { state.hopeless(); };
  static constexpr bool kHasBounds = requires(const State state) { state.bounds(); };

 public:
  template <class... Limits>
  explicit FoldRegistration(const char* title, Limits... limits)
      : FoldEntry{&whole_,     sizeof(State),      Simplifies<State>, kHasHopeless || kHasBounds,
                  start_one,   step_one,           result_of,         foresee_from,
                  run_on_trie, state_entries.folds},
        whole_(title, limits...) {
    state_entries.folds = this;
  }

 private:
  static void start_one(ParameterList parameters, void* bytes, Fault& fault) try {
    store_state(first_state<State>(parameters), bytes);
  } catch (...) {
    note_exception(fault);
  }

  static void step_one(void* bytes, std::int32_t number, Fault& fault) try {
    auto state = load_state<State>(bytes);
    state.step(number);
    if constexpr (Simplifies<State>) state.simplify();
    store_state(state, bytes);
  } catch (...) {
    note_exception(fault);
  }

  static std::int64_t result_of(const void* bytes, Fault& fault) try {
    return held_as<Returned>(load_state<State>(bytes).result());
  } catch (...) {
    note_exception(fault);
    return 0;
  }

  static Range foresee_from(const void* bytes, Fault& fault) try {
    [[maybe_unused]] const auto state = load_state<State>(bytes);
    if constexpr (kHasHopeless) {
      if (state.hopeless()) return {0, 0};
    }
    if constexpr (kHasBounds) {
      const Bounds bounds = state.bounds();
      return {held_as<Returned>(bounds.least), held_as<Returned>(bounds.most)};
    }
    return range_of<std::int64_t>();
  } catch (...) {
    note_exception(fault);
    return range_of<std::int64_t>();
  }

  // One step for each node, in a loop whose turns do not wait for each other.
  static void run_on_trie(const Batch& batch, const TailTrie& given, Fault& fault) try {
    const TailTrie trie = given;
    State* const states = new (trie.states) State(first_state<State>(batch.parameters));
    for (std::size_t i = 0; i < trie.head_size; ++i) states->step(trie.head[i]);
    const auto is_cut = [&] {
      if (batch.dial->cut != 0) fault.kind = Fault::Kind::cut;
      return fault.kind != Fault::Kind::none;
    };
    constexpr std::size_t kStepsBetweenLooks = 64;
    for (std::size_t node = 1; node < trie.nodes; ++node) {
      if (node % kStepsBetweenLooks == 0 && is_cut()) return;
      State state = states[trie.parents[node]];
      state.step(trie.alphabet != nullptr ? trie.alphabet[trie.symbols[node]] : trie.symbols[node]);
      new (states + node) State(state);
    }
    typename FoldForm<State>::Value values[kStepsBetweenLooks];
    for (std::size_t at = 0; at < batch.count && !is_cut(); at += kStepsBetweenLooks) {
      const std::size_t left = batch.count - at;
      const std::size_t count = left < kStepsBetweenLooks ? left : kStepsBetweenLooks;
      for (std::size_t i = 0; i < count; ++i) values[i] = states[trie.ends[at + i]].result();
      deliver(batch, at, count, values, fault);
    }
  } catch (...) {
    note_exception(fault);
  }

  EntryOf<FoldForm<State>> whole_;
};

}  // namespace rankwise::plugin::detail
