#pragma once

// The loops around a user's function, compiled with it so that it is inlined. The end of
// rankwise/plugin.hpp includes this, since it needs the types there.

#include <exception>
#include <limits>
#include <type_traits>

namespace rankwise::plugin::detail {

// Values are checked and stored this many at a time.
inline constexpr std::size_t kChunk = 256;

[[gnu::visibility("hidden")]] inline const Entry* last_entry = nullptr;

inline void note(Fault& fault, Fault::Kind kind, const char* text) {
  fault.kind = kind;
  for (std::size_t i = 0; i + 1 < sizeof fault.text && text[i] != 0; ++i) fault.text[i] = text[i];
}

// No exception leaves a plugin, whose C++ library may not be the program's.
inline void note_exception(Fault& fault) {
  try {
    throw;
  } catch (const MissingParameter& missing) {
    note(fault, Fault::Kind::missing_parameter, missing.name);
  } catch (const std::exception& error) {
    note(fault, Fault::Kind::exception, error.what());
  } catch (const char* text) {
    note(fault, Fault::Kind::exception, text);
  } catch (...) {
    note(fault, Fault::Kind::exception, "an exception of unknown type was thrown");
  }
}

template <class T>
constexpr Range range_of() {
  static_assert(std::is_integral_v<T> && sizeof(T) <= 8, "use an integer of at most 64 bits");
  using Fitting = std::conditional_t<sizeof(T) == 8, std::int64_t, T>;
  return {std::numeric_limits<T>::min(), std::numeric_limits<Fitting>::max()};
}

template <class Out, class Value>
void write(const Batch& batch, std::size_t start, std::size_t count, const Value* values) {
  Out* __restrict const out = static_cast<Out*>(batch.out);
  if (const std::uint16_t* const places = batch.places) {
    for (std::size_t i = 0; i < count; ++i) out[places[start + i]] = static_cast<Out>(values[i]);
  } else if (const std::uint8_t* const wanted = batch.wanted) {
    for (std::size_t i = 0; i < count; ++i) {
      const auto kept = static_cast<Out>(Out{wanted[start + i]} - 1);
      out[start + i] = (out[start + i] & kept) | (static_cast<Out>(values[i]) & ~kept);
    }
  } else {
    for (std::size_t i = 0; i < count; ++i) out[start + i] = static_cast<Out>(values[i]);
  }
}

template <class Value>
void deliver(const Batch& batch, std::size_t start, std::size_t count, const Value* values,
             Fault& fault) {
  using Unsigned = std::make_unsigned_t<Value>;
  const auto least = static_cast<Unsigned>(batch.bounds.least);
  const auto spread = static_cast<Unsigned>(static_cast<Unsigned>(batch.bounds.most) - least);
  const auto excess = [&](std::size_t i) -> Unsigned { return values[i] - least; };
  Unsigned highest = 0;
  for (std::size_t i = 0; i < count; ++i) highest = excess(i) > highest ? excess(i) : highest;
  if (highest > spread) {
    std::size_t i = 0;
    while (excess(i) <= spread) ++i;
    fault = {Fault::Kind::outside_bounds, start + i, static_cast<std::int64_t>(values[i])};
    return;
  }
  switch (batch.out_bytes) {
    case 1: return write<std::uint8_t>(batch, start, count, values);
    case 2: return write<std::uint16_t>(batch, start, count, values);
    case 4: return write<std::uint32_t>(batch, start, count, values);
    default: return write<std::uint64_t>(batch, start, count, values);
  }
}

// Fills the scratch vectors with the objects from `at` on; false if none is wanted. Spare lanes
// repeat a wanted object, so they cannot fail where it does not.
template <class T>
bool gather(const Batch& batch, std::size_t at) {
  constexpr std::size_t kLanes = kVectorBytes / sizeof(T);
  auto* const rows = static_cast<Lanes<T>*>(batch.scratch);
  const int longest = batch.longest;
  const std::size_t left = batch.count - at;
  if (batch.starts != nullptr) {
    for (int row = 0; row < longest; ++row) rows[row] = Lanes<T>{};
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      const std::size_t* const ends = batch.starts + at + (lane < left ? lane : 0);
      const std::int32_t* const object = batch.numbers + ends[0];
      const std::size_t length = ends[1] - ends[0];
      T* const cells = static_cast<T*>(batch.scratch) + lane;
      for (std::size_t i = 0; i < length; ++i) cells[i * kLanes] = static_cast<T>(object[i]);
      cells[longest * kLanes] = static_cast<T>(length);
    }
    return true;
  }
  const auto load = [columns = batch.columns, at](int row) {
    return static_cast<const Lanes<T>*>(columns[row])[at / kLanes];
  };
  if (batch.wanted == nullptr && left >= kLanes) {
    for (int row = batch.shared; row <= longest; ++row) rows[row] = load(row);
    return true;
  }
  T flags[kLanes];
  for (std::size_t lane = 0; lane < kLanes; ++lane) flags[lane] = lane < left;
  if (const std::uint8_t* const wanted = batch.wanted) {
    for (std::size_t lane = 0; lane < kLanes; ++lane) flags[lane] &= wanted[at + lane];
  }
  std::uint8_t last = 0;  // the last wanted lane, from 1
  for (std::uint8_t lane = 0; lane < kLanes; ++lane) {
    const auto own = static_cast<std::uint8_t>(-flags[lane] & (lane + 1));
    last = own > last ? own : last;
  }
  if (last == 0) return false;
  Lanes<T> chosen;
  __builtin_memcpy(&chosen, flags, sizeof chosen);
  for (int row = batch.shared; row <= longest; ++row) {
    const T spare = static_cast<const T*>(batch.columns[row])[at + last - 1];
    rows[row] = chosen != 0 ? load(row) : Lanes<T>{} + spare;
  }
  return true;
}

template <class Result, class T>
T lane_type(Result (*)(Objects<T>));
template <class Result, class T>
T lane_type(Result (*)(const Objects<T>&));

template <auto Function, class Pointer = decltype(Function)>
struct Form {
  static_assert(std::is_invocable_v<Pointer, Object>, "a statistic takes an Object or Objects<T>");
  using Returned = std::decay_t<std::invoke_result_t<Pointer, Object>>;
  using Value = std::conditional_t<std::is_same_v<Returned, bool>, std::uint8_t, Returned>;
  static constexpr std::size_t kLaneBytes = 0;
  static constexpr Range kLaneRange = range_of<std::int32_t>();

  static void prepare(const Batch&) {}
  static void evaluate(const Batch& batch, std::size_t& at, std::size_t end, Value* values) {
    do {
      batch.dial->object = static_cast<std::uint16_t>(at);
      const auto size = static_cast<int>(batch.starts[at + 1] - batch.starts[at]);
      *values++ = Function(Object(batch.numbers + batch.starts[at], size, batch.parameters));
    } while (++at < end && batch.dial->cut == 0);
  }
};

template <auto Function, class Pointer>
  requires requires { lane_type(Function); }
struct Form<Function, Pointer> {
  using T = decltype(lane_type(Function));
  using Result = std::invoke_result_t<Pointer, Objects<T>>;
  using Value = std::decay_t<decltype(Result{}[0])>;
  using Returned = Value;
  static constexpr std::size_t kLaneBytes = sizeof(T);
  static constexpr std::size_t kLanes = kVectorBytes / sizeof(T);
  static constexpr Range kLaneRange = range_of<T>();
  static_assert(sizeof(Result) == kLanes * sizeof(Value), "return a value for each lane");

  static void prepare(const Batch& batch) {
    for (int row = 0; row < batch.shared; ++row) {
      static_cast<Lanes<T>*>(batch.scratch)[row] = Lanes<T>{} + static_cast<T>(batch.numbers[row]);
    }
  }
  static void evaluate(const Batch& batch, std::size_t& at, std::size_t end, Value* values) {
    const auto* const rows = static_cast<const Lanes<T>*>(batch.scratch);
    const Objects<T> objects(rows, batch.longest, batch.parameters);
    do {
      batch.dial->object = static_cast<std::uint16_t>(at);
      const Result result = gather<T>(batch, at)
                                ? Function(objects)
                                : Result{} + static_cast<Value>(batch.bounds.least);
      __builtin_memcpy(values, &result, sizeof result);
      values += kLanes;
    } while ((at += kLanes) < end && batch.dial->cut == 0);
  }
};

// The entry of one statistic. `Shape` evaluates it, as a Form does.
template <class Shape>
class EntryOf : public Entry {
  static constexpr Range kRange = range_of<typename Shape::Returned>();

 public:
  explicit EntryOf(const char* title) : EntryOf(title, kRange.least, kRange.most) {}
  EntryOf(const char* title, std::int64_t least, std::int64_t most)
      : Entry{title, Shape::kLaneBytes, Shape::kLaneRange, bounds_of, run_batch, nullptr},
        fixed_{least, most} {}
  EntryOf(const char* title, Bounds (*find)(Parameters)) : EntryOf(title) { find_ = find; }

 private:
  static Range bounds_of(const Entry& entry, ParameterList parameters, Fault& fault) try {
    const auto& self = static_cast<const EntryOf&>(entry);
    const Bounds declared =
        self.find_ != nullptr ? self.find_(Parameters(parameters)) : self.fixed_;
    return {declared.least > kRange.least ? declared.least : kRange.least,
            declared.most < kRange.most ? declared.most : kRange.most};
  } catch (...) {
    note_exception(fault);
    return {};
  }

  static void run_batch(const Batch& given, Fault& fault) {
    const Batch batch = given;  // which no store of the function can then change
    alignas(kVectorBytes) typename Shape::Value values[kChunk];
    std::size_t at = 0;
    try {
      Shape::prepare(batch);
      while (at < batch.count && fault.kind == Fault::Kind::none) {
        const std::size_t start = at;
        const std::size_t end = batch.count - at < kChunk ? batch.count : at + kChunk;
        Shape::evaluate(batch, at, end, values);
        deliver(given, start, (at < end ? at : end) - start, values, fault);
        if (at < batch.count && batch.dial->cut != 0 && fault.kind == Fault::Kind::none) {
          fault.kind = Fault::Kind::cut;
          fault.index = at;
        }
      }
    } catch (...) {
      note_exception(fault);
      fault.index = at;
    }
  }

  Bounds fixed_;
  Bounds (*find_)(Parameters) = nullptr;
};

template <auto Function>
class Registration : EntryOf<Form<Function>> {
  using Base = EntryOf<Form<Function>>;

 public:
  explicit Registration(const char* title) : Base(title) { enlist(); }
  Registration(const char* title, std::int64_t least, std::int64_t most)
      : Base(title, least, most) {
    enlist();
  }
  Registration(const char* title, Bounds (*find)(Parameters)) : Base(title, find) { enlist(); }

 private:
  void enlist() {
    this->next = last_entry;
    last_entry = this;
  }
};

}  // namespace rankwise::plugin::detail

// The same in every version, so that any program can ask any plugin.
extern "C" [[gnu::used, gnu::visibility("default")]] inline const void* rankwise_plugin(
    int* version) {
  *version = rankwise::plugin::detail::kVersion;
  return rankwise::plugin::detail::last_entry;
}
