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
concept IsNumber = std::is_floating_point_v<T> || (std::is_integral_v<T> && sizeof(T) <= 8);

// Of the values of a type, as the program holds them.
template <class T>
constexpr Range range_of() {
  static_assert(IsNumber<T>, "use an integer of at most 64 bits, or a double");
  if constexpr (std::is_floating_point_v<T>) {
    return kFiniteKeys;
  } else {
    using Fitting = std::conditional_t<sizeof(T) == 8, std::int64_t, T>;
    return {std::numeric_limits<T>::min(), std::numeric_limits<Fitting>::max()};
  }
}

// A number as the program holds a value of type T.
template <class T, class Number>
constexpr std::int64_t held_as(Number number) {
  if constexpr (std::is_floating_point_v<T>) {
    return key_of_real(static_cast<double>(number));
  } else {
    return static_cast<std::int64_t>(number);
  }
}

// What a user says about the values of type T: nothing, two numbers, or a function.
template <class T>
class DeclaredBounds {
  static constexpr Range kRange = range_of<T>();

 public:
  using Limit = std::conditional_t<std::is_floating_point_v<T>, double, std::int64_t>;

  DeclaredBounds() = default;
  DeclaredBounds(Limit least, Limit most) : fixed_{held_as<T>(least), held_as<T>(most)} {}
  explicit DeclaredBounds(Bounds (*find)(Parameters)) : find_(find) {}

  Range at(ParameterList parameters, Fault& fault) const try {
    Range given = fixed_;
    if (find_ != nullptr) {
      const Bounds found = find_(Parameters(parameters));
      given = {held_as<T>(found.least), held_as<T>(found.most)};
    }
    return {given.least > kRange.least ? given.least : kRange.least,
            given.most < kRange.most ? given.most : kRange.most};
  } catch (...) {
    note_exception(fault);
    return {};
  }

 private:
  Range fixed_ = kRange;
  Bounds (*find_)(Parameters) = nullptr;
};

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

template <class Value>
  requires std::is_floating_point_v<Value>
void deliver(const Batch& batch, std::size_t start, std::size_t count, const Value* values,
             Fault& fault) {
  std::int64_t keys[kChunk];
  for (std::size_t i = 0; i < count; ++i) {
    const bool is_wanted = batch.wanted == nullptr || batch.wanted[start + i] != 0;
    keys[i] = is_wanted ? held_as<Value>(values[i]) : batch.bounds.least;
  }
  deliver(batch, start, count, keys, fault);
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

template <auto Function>
using ResultOf = std::decay_t<std::invoke_result_t<decltype(Function), Object>>;
template <auto Function>
concept GivesNumber = IsNumber<ResultOf<Function>>;
template <auto Function>
concept GivesList = requires(ResultOf<Function> list) {
  list.end();
  requires IsNumber<std::decay_t<decltype(+*list.begin())>>;
  requires std::is_integral_v<std::decay_t<decltype(+*list.begin())>>;
};
template <auto Function>
concept GivesLanes = requires(
    std::invoke_result_t<decltype(Function), Objects<decltype(lane_type(Function))>> lanes) {
  requires IsNumber<std::decay_t<decltype(lanes[0])>>;
  requires sizeof lanes / sizeof lanes[0] == kVectorBytes / sizeof(lane_type(Function));
};

// Stands in for a function with a wrong signature, so that the macro's message is the only one.
struct WrongForm {
  using Returned = int;
  static constexpr bool kIsValid = false;
  static constexpr std::size_t kLaneBytes = 0;
  static constexpr Range kLaneRange = {};
  static void run(const Batch&, Fault&) {}
};

// Writes the list of one object.
template <auto Function, Gives kKind>
struct ListForm {
  using Returned = std::decay_t<decltype(+*std::declval<ResultOf<Function>&>().begin())>;
  static constexpr bool kIsValid = true;
  static constexpr Gives kGives = kKind;
  static constexpr std::size_t kLaneBytes = 0;
  static constexpr Range kLaneRange = range_of<std::int32_t>();

  static void run(const Batch& batch, Fault& fault) try {
    auto* const out = static_cast<std::int64_t*>(batch.out);
    const std::size_t room = *batch.length;
    std::size_t length = 0;
    const Object object(batch.numbers, static_cast<int>(batch.starts[1]), batch.parameters,
                        batch.arrays);
    for (const Returned item : Function(object)) {
      const auto number = static_cast<std::int64_t>(item);
      if (number < batch.bounds.least || number > batch.bounds.most) {
        fault = {Fault::Kind::outside_bounds, 0, number};
        return;
      }
      if (length < room) out[length] = number;
      ++length;
    }
    *batch.length = length;
  } catch (...) {
    note_exception(fault);
  }
};

template <auto Function>
struct MapForm : WrongForm {};
template <auto Function>
  requires GivesList<Function>
struct MapForm<Function> : ListForm<Function, Gives::image> {};

template <auto Function>
struct Form : WrongForm {};
template <auto Function>
  requires GivesList<Function>
struct Form<Function> : ListForm<Function, Gives::array> {};

template <auto Function>
  requires GivesNumber<Function>
struct Form<Function> {
  static constexpr bool kIsValid = true;
  using Returned = ResultOf<Function>;
  using Value = std::conditional_t<std::is_same_v<Returned, bool>, std::uint8_t, Returned>;
  static constexpr std::size_t kLaneBytes = 0;
  static constexpr Range kLaneRange = range_of<std::int32_t>();

  static void prepare(const Batch&) {}
  static void evaluate(const Batch& batch, std::size_t& at, std::size_t end, Value* values) {
    do {
      batch.dial->object = static_cast<std::uint16_t>(at);
      const auto size = static_cast<int>(batch.starts[at + 1] - batch.starts[at]);
      *values++ =
          Function(Object(batch.numbers + batch.starts[at], size, batch.parameters, batch.arrays));
    } while (++at < end && batch.dial->cut == 0);
  }
};

template <auto Function>
  requires GivesLanes<Function>
struct Form<Function> {
  static constexpr bool kIsValid = true;
  using T = decltype(lane_type(Function));
  using Result = std::invoke_result_t<decltype(Function), Objects<T>>;
  using Value = std::decay_t<decltype(Result{}[0])>;
  using Returned = Value;
  static constexpr std::size_t kLaneBytes = sizeof(T);
  static constexpr std::size_t kLanes = kVectorBytes / sizeof(T);
  static constexpr Range kLaneRange = range_of<T>();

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

// The entry of one statistic or map. `Shape` evaluates it, as a Form does.
template <class Shape>
class EntryOf : public Entry {
  using Returned = typename Shape::Returned;
  using Limit = typename DeclaredBounds<Returned>::Limit;

 public:
  explicit EntryOf(const char* title, DeclaredBounds<Returned> declared = {})
      : Entry{title,   Shape::kLaneBytes, Shape::kLaneRange, bounds_of,
              run_any, nullptr,           what_it_gives()},
        declared_(declared) {}
  EntryOf(const char* title, Limit least, Limit most)
      : EntryOf(title, DeclaredBounds<Returned>(least, most)) {}
  EntryOf(const char* title, Bounds (*find)(Parameters))
      : EntryOf(title, DeclaredBounds<Returned>(find)) {}

 private:
  static constexpr Gives what_it_gives() {
    if constexpr (requires { Shape::kGives; }) {
      return Shape::kGives;
    } else {
      return std::is_floating_point_v<Returned> ? Gives::real : Gives::integer;
    }
  }

  static Range bounds_of(const Entry& entry, ParameterList parameters, Fault& fault) {
    return static_cast<const EntryOf&>(entry).declared_.at(parameters, fault);
  }

  static void run_any(const Batch& batch, Fault& fault) {
    if constexpr (requires { Shape::run; }) {
      Shape::run(batch, fault);
    } else {
      run_batch(batch, fault);
    }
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

  DeclaredBounds<Returned> declared_;
};

template <class Shape>
class Registration : EntryOf<Shape> {
  using Base = EntryOf<Shape>;
  using Limit = typename DeclaredBounds<typename Shape::Returned>::Limit;

 public:
  explicit Registration(const char* title) : Base(title) { enlist(); }
  Registration(const char* title, Limit least, Limit most) : Base(title, least, most) { enlist(); }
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
