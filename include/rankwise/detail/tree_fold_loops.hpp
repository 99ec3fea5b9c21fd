#pragma once

// The loops around a user's fold over trees, compiled with it.

#include <rankwise/detail/tree_fold_storage.hpp>
#include <rankwise/plugin.hpp>

namespace rankwise::tree_fold::detail {

using plugin::Parameters;
using plugin::detail::AttachStep;
using plugin::detail::Fault;
using plugin::detail::kBlocksAhead;
using plugin::detail::note_exception;
using plugin::detail::ParameterList;
using plugin::detail::Range;
using plugin::detail::TreeBatch;
using plugin::detail::TreeFoldEntry;
using plugin::detail::TreeLanes;
using plugin::detail::TreeStatisticEntry;

[[gnu::visibility("hidden")]] inline const TreeStatisticEntry* last_entry = nullptr;

template <class State>
State lone_vertex(Parameters parameters) {
  if constexpr (requires { State::vertex(parameters); }) {
    return State::vertex(parameters);
  } else if constexpr (requires { State::vertex; }) {
    return State::vertex();
  } else {
    return State{};
  }
}

template <class State>
[[gnu::noinline]] State attached(const State& parent, const State& child, Parameters parameters) {
  if constexpr (requires { State::attach(parent, child, parameters); }) {
    return State::attach(parent, child, parameters);
  } else {
    return State::attach(parent, child);
  }
}

template <class State>
State attached_right(const State& parent, const State& child, Parameters parameters) {
  if constexpr (requires { State::attach_right(parent, child, parameters); }) {
    return State::attach_right(parent, child, parameters);
  } else if constexpr (requires { State::attach_right; }) {
    return State::attach_right(parent, child);
  } else {
    return attached(parent, child, parameters);
  }
}

// `Lanes` is void for a fold that is no template.
template <class ScalarState, class LaneState>
struct Fold {
  using Scalar = ScalarState;
  using Lanes = LaneState;
  static constexpr bool kHasLanes = !std::is_void_v<Lanes>;
  // A state that owns memory could not be held to the tables' budget.
  static constexpr bool kHasTables = std::is_trivially_destructible_v<Scalar>;

  static void* make_vertex(ParameterList parameters, Fault& fault) try {
    return new Scalar(lone_vertex<Scalar>(Parameters(parameters)));
  } catch (...) {
    note_exception(fault);
    return nullptr;
  }

  static bool holds_reals() {
    bool found = false;
    if constexpr (kHasLanes) {
      auto look = [&found]<class Member>(const Member&) {
        found |= std::is_same_v<Member, ScalarReal>;
      };
      // No member is read, so no constructor need run.
      alignas(Scalar) static unsigned char room[sizeof(Scalar)];
      each_member(*reinterpret_cast<const Scalar*>(room), look);
    }
    return found;
  }

  static void destroy(void* state) { delete static_cast<Scalar*>(state); }

  static void attach(const AttachStep* steps, std::size_t from, std::size_t to, void** cells,
                     ParameterList list, Fault& fault) try {
    for (std::size_t i = from; i < to; ++i) {
      const auto made = [&, step = steps[i]] {
        const auto& parent = *static_cast<const Scalar*>(cells[step.parent]);
        const auto& child = *static_cast<const Scalar*>(cells[step.child]);
        return step.is_right ? attached_right(parent, child, Parameters(list))
                             : attached(parent, child, Parameters(list));
      };
      void*& cell = cells[i + 1];
      if (kHasTables && cell != nullptr) {
        new (cell) Scalar(made());
      } else {
        void* const old = cell;
        cell = new Scalar(made());
        destroy(old);
      }
    }
  } catch (...) {
    note_exception(fault);
  }

  static std::size_t save(const void* state, void* out) try {
    const auto& scalar = *static_cast<const Scalar*>(state);
    if constexpr (kHasLanes) {
      Storage::Save save{static_cast<Storage::Word*>(out)};
      each_member(scalar, save);
      return (save.out - static_cast<Storage::Word*>(out)) * sizeof(Storage::Word);
    } else {
      if constexpr (kHasTables) new (out) Scalar(scalar);
      return sizeof scalar;
    }
  } catch (...) {
    return 0;
  }

  template <class State>
  static void load(const void* saved, State& state) {
    Storage::Load load{static_cast<const Storage::Word*>(saved)};
    each_member(state, load);
  }

  template <class State>
  static void gather(const void* const* saved, State& state) {
    Storage::Gather gather(saved);
    each_member(state, gather);
  }

  // Every member is written before it is read, so no constructor need run.
  static std::size_t make_block(const void* const* saved, void* scratch, void* out) try {
    Storage::Pack pack{static_cast<Part*>(out)};
    if constexpr (kHasLanes) {
      gather(saved, *static_cast<Lanes*>(scratch));
      each_member(*static_cast<const Lanes*>(scratch), pack);
    }
    return (pack.out - static_cast<Part*>(out)) * sizeof(Part);
  } catch (const Overflow&) {
    return 0;
  }

  // Up the spine, whose state i is parent(i). There is room for two states at `spare`.
  template <class State, class Parent>
  static const State& climb(const TreeBatch& batch, Parent parent, const State* child,
                            State* spare) {
    for (std::size_t i = batch.depth; i-- > 0;) {
      child = new (spare + i % 2) State(attached(parent(i), *child, Parameters(batch.parameters)));
    }
    return *child;
  }

  static constexpr TreeFoldEntry kEntry = {
      .saved_bytes = kHasTables ? sizeof(Scalar) : 0,
      .saved_alignment = alignof(Scalar),
      .lanes_bytes = kHasLanes ? sizeof(std::conditional_t<kHasLanes, Lanes, char>) : 0,
      .make_vertex = make_vertex,
      .destroy = destroy,
      .attach = attach,
      .save = save,
      .make_block = make_block};
};

template <template <class> class State>
Fold<State<Integer>, State<IntegerLanes>> fold_of();
template <class State>
Fold<State, void> fold_of();

template <class Result>
concept IsReal = std::is_floating_point_v<Result> || std::is_same_v<Result, ScalarReal>;
template <class Result>
concept IsResult = IsReal<Result> || std::is_integral_v<Result> ||
                   (std::is_class_v<Result> && std::is_convertible_v<Result, Integer>);
template <class State>
concept Attaches =
    requires(const State& state) { State(State::attach(state, state)); } ||
    requires(const State& state, Parameters values) { State(State::attach(state, state, values)); };

// Result{}(state, parameters) is the statistic.
template <class Fold, class Result>
class Registration : TreeStatisticEntry {
  using Scalar = typename Fold::Scalar;
  using Returned = std::invoke_result_t<Result, const Scalar&, Parameters>;
  using Declared = plugin::detail::DeclaredBounds<
      std::conditional_t<IsReal<Returned>, double,
                         std::conditional_t<std::is_integral_v<Returned>, Returned, std::int64_t>>>;

 public:
  explicit Registration(const char* title, Declared declared = {})
      : TreeStatisticEntry{title,
                           &Fold::kEntry,
                           IsReal<Returned>,
                           IsReal<Returned> || Fold::holds_reals(),
                           bounds_of,
                           value_of,
                           scalars,
                           lanes,
                           last_entry},
        declared_(declared) {
    last_entry = this;
  }
  Registration(const char* title, typename Declared::Limit least, typename Declared::Limit most)
      : Registration(title, Declared(least, most)) {}
  Registration(const char* title, plugin::Bounds (*find)(Parameters))
      : Registration(title, Declared(find)) {}

 private:
  static Range bounds_of(const TreeStatisticEntry& entry, ParameterList list, Fault& fault) {
    return static_cast<const Registration&>(entry).declared_.at(list, fault);
  }

  [[gnu::noinline]] static std::int64_t value_of(const void* state, ParameterList list,
                                                 Fault& fault) try {
    const Returned result = Result{}(*static_cast<const Scalar*>(state), Parameters(list));
    if constexpr (std::is_unsigned_v<Returned> && sizeof result == sizeof(std::int64_t)) {
      if (static_cast<std::int64_t>(result) < 0) overflow();
    }
    if constexpr (IsReal<Returned>) {
      return plugin::detail::key_of_real(ScalarReal(result).lanes[0]);
    } else {
      const Integer number = result;
      return number.value();
    }
  } catch (...) {
    note_exception(fault);
    return 0;
  }

  static std::size_t scalars(const TreeBatch& batch, const std::uint16_t* labels,
                             volatile plugin::detail::Dial& dial, std::int64_t* values,
                             Fault& fault) {
    std::size_t at = 0;
    try {
      if constexpr (Fold::kHasTables) {
        alignas(Scalar) unsigned char room[3 * sizeof(Scalar)];
        auto* const spare = reinterpret_cast<Scalar*>(room);
        const auto parent = [&](std::size_t i) -> const Scalar& {
          return *static_cast<const Scalar*>(batch.spine[i]);
        };
        do {
          const auto* branch = static_cast<const Scalar*>(batch.branches[at]);
          if constexpr (Fold::kHasLanes) {
            Fold::load(batch.branches[at], spare[2]);
            branch = spare + 2;
          }
          dial.object = labels[at];
          values[at] =
              value_of(&Fold::climb(batch, parent, branch, spare), batch.parameters, fault);
        } while (fault.kind == Fault::Kind::none && ++at < batch.count && dial.cut == 0);
      }
    } catch (...) {
      note_exception(fault);
    }
    return at;
  }

  // False if a value is outside the bounds.
  static bool deliver(const IntegerLanes& values, Range bounds, std::int32_t* out) {
    const auto narrow = [](std::int64_t bound) {
      return static_cast<std::int32_t>(bound < INT32_MIN   ? INT32_MIN
                                       : bound > INT32_MAX ? INT32_MAX
                                                           : bound);
    };
    Part outside = {};
    for (const Part part : values.parts) {
      outside |= (part < narrow(bounds.least)) | (part > narrow(bounds.most));
      __builtin_memcpy(out, &part, sizeof part);
      out += kPartLanes;
    }
    return !has_negative(outside) && bounds.least <= INT32_MAX && bounds.most >= INT32_MIN;
  }
  static bool deliver(const TruthLanes& truths, Range bounds, std::int32_t* out) {
    return deliver(choose(truths, 1, 0), bounds, out);
  }

  static bool deliver(const RealLanes& reals, Range bounds, std::int64_t* out) {
    std::int64_t outside = 0;
    for (std::size_t lane = 0; lane < kBlockTrees; ++lane) {
      const std::int64_t key = out[lane] = plugin::detail::key_of_real(reals.lanes[lane]);
      outside |= std::int64_t{key < bounds.least} | std::int64_t{key > bounds.most};
    }
    return outside == 0;
  }

  static void lanes(const TreeBatch& batch, const TreeLanes& lanes) {
    if constexpr (Fold::kHasLanes) {
      using Lanes = typename Fold::Lanes;
      const bool fits = spread_spine(batch, static_cast<Lanes*>(lanes.scratch) + 3);
      for (std::size_t block = 0; block < batch.count; ++block) {
        lanes.failed[block] = !fits || !run_block<Lanes>(batch, lanes, block);
      }
    }
  }

  // Into every lane. False if it does not fit.
  template <class Lanes>
  static bool spread_spine(const TreeBatch& batch, Lanes* spine) try {
    for (std::size_t i = 0; i < batch.depth; ++i) {
      Storage::Word saved[sizeof(Scalar) / sizeof(Storage::Word)];
      Fold::save(batch.spine[i], saved);
      Fold::load(saved, spine[i]);
    }
    return true;
  } catch (const Overflow&) {
    return false;
  }

  template <class Lanes>
  static bool run_block(const TreeBatch& batch, const TreeLanes& lanes, std::size_t block) try {
    auto* const room = static_cast<Lanes*>(lanes.scratch);
    if (!lanes.takes_blocks) {
      Fold::gather(batch.branches + block * kBlockTrees, room[2]);
    } else if (const void* const packed = batch.branches[block]) {
      Storage::Unpack unpack{static_cast<const Part*>(packed)};
      each_member(room[2], unpack);
      // A large table is in no cache. The block after the next is about as long as this one.
      const auto* const end = reinterpret_cast<const char*>(unpack.in);
      const std::ptrdiff_t bytes = end - static_cast<const char*>(packed);
      const auto* const ahead = static_cast<const char*>(batch.branches[block + kBlocksAhead]);
      for (std::ptrdiff_t at = 0; ahead != nullptr && at < bytes; at += 64)
        __builtin_prefetch(ahead + at);
    } else {
      return false;
    }
    const auto parent = [room](std::size_t i) -> const Lanes& { return room[3 + i]; };
    const auto result =
        Result{}(Fold::climb(batch, parent, room + 2, room), Parameters(batch.parameters));
    if constexpr (IsReal<Returned>) {
      return deliver(result, lanes.bounds, lanes.keys + block * kBlockTrees);
    } else {
      using Value = std::conditional_t<std::is_same_v<Returned, bool>, TruthLanes, IntegerLanes>;
      const Value& value = result;
      return deliver(value, lanes.bounds, lanes.values + block * kBlockTrees);
    }
  } catch (...) {
    return false;
  }

  Declared declared_;
};

}  // namespace rankwise::tree_fold::detail

// The same in every version, so that any program can ask any plugin.
extern "C" [[gnu::used, gnu::visibility("default")]] inline const void* rankwise_tree_folds(
    int* version) {
  *version = rankwise::plugin::detail::kTreeFoldVersion;
  return rankwise::tree_fold::detail::last_entry;
}
