#pragma once

// What the program and a compiled plugin pass to each other. A change to it needs a new kVersion.

#include <cstddef>
#include <cstdint>

namespace rankwise::plugin::detail {

// A program loads the plugins of its own version and of earlier ones, so fields are added only at
// the end of what it passes.
inline constexpr int kVersion = 3;

struct Range {
  std::int64_t least;
  std::int64_t most;
};

// A real travels as the integer that sorts as it does. Infinities and NaNs are outside this range.
inline constexpr Range kFiniteKeys = {-0x7FEF'FFFF'FFFF'FFFF, 0x7FEF'FFFF'FFFF'FFFF};
constexpr std::int64_t key_of_real(double value) {
  const auto bits = __builtin_bit_cast(std::int64_t, value);
  return bits < 0 ? -(bits & INT64_MAX) : bits;
}

// Finding a parameter compares no text.
constexpr std::uint64_t key_of(const char* name) {
  std::uint64_t key = 0;
  while (*name != 0) key = key * 257 + static_cast<unsigned char>(*name++);
  return key;
}

struct Name {
  consteval Name(const char* literal) : text(literal), key(key_of(literal)) {}
  const char* text;
  std::uint64_t key;
};

struct Parameter {
  std::uint64_t key;
  std::int64_t value;
};

struct MissingParameter {
  const char* name;
};

struct ParameterList {
  const Parameter* all = nullptr;
  int count = 0;

  std::int64_t find(Name name) const {
    for (int i = 0; i < count; ++i) {
      if (all[i].key == name.key) return all[i].value;
    }
    throw MissingParameter{name.text};
  }
};

struct ArrayView {
  const std::int64_t* first;
  int size;
  const char* failure;  // null if all went well
};

// The program's forms and built-in arrays. A view lasts until another object's is read.
struct ArraySource {
  ArrayView (*read)(ArraySource&, Name, const std::int32_t* object, int size);
};

#if defined(__AVX512BW__)
inline constexpr std::size_t kVectorBytes = 64;
#elif defined(__AVX2__)
inline constexpr std::size_t kVectorBytes = 32;
#else
inline constexpr std::size_t kVectorBytes = 16;
#endif

template <class T>
struct Vector {
  using Type [[gnu::vector_size(kVectorBytes)]] = T;
};

// Lets another thread see and end a slow batch. The fields are of a type that no loop reads
// otherwise, so that storing them holds up no optimization.
struct Dial {
  std::uint16_t object = 0;  // being evaluated; in the lane form, the vector's first
  std::uint16_t cut = 0;     // if set, the loop returns after that object
};

struct Batch {
  ParameterList parameters;
  Range bounds;
  std::size_t count;
  int longest;
  void* scratch;  // for the lane form: longest + 1 aligned vectors

  // Object i is numbers[starts[i]] to numbers[starts[i + 1] - 1].
  const std::int32_t* numbers = nullptr;
  const std::size_t* starts = nullptr;
  const std::uint16_t* places = nullptr;  // of the values in `out`; null if they are consecutive

  // Without `starts`, for the lane form: all objects begin with the first `shared` of `numbers`.
  // Columns of the lane type, padded to whole vectors, hold each later number and then the lengths.
  int shared = 0;
  const void* const* columns = nullptr;
  const std::uint8_t* wanted = nullptr;  // 1 or 0 for each object; null if all are

  void* out = nullptr;  // gets the low bytes of each value
  std::size_t out_bytes = sizeof(std::int64_t);
  volatile Dial* dial = nullptr;  // from version 2

  // From version 3.
  ArraySource* arrays = nullptr;
  // An array or a map gets one object. This is the room in `out`, and becomes the length of the
  // list. If that is more, the list is not whole.
  std::size_t* length = nullptr;
};

struct Fault {
  enum class Kind : std::uint8_t { none, exception, missing_parameter, outside_bounds, cut };
  Kind kind = Kind::none;
  std::size_t index =
      0;  // of the object; in the lane form, at most a vector before it. A cut is before it
  std::int64_t value = 0;
  char text[512] = {};
};

enum class Gives : std::uint8_t { integer, real, array, image };

struct Entry {
  const char* name;
  std::size_t lane_bytes;  // 0 for a function of one object
  Range lane_range;
  Range (*bounds)(const Entry&, ParameterList, Fault&);
  void (*run)(const Batch&, Fault&);
  const Entry* next;
  Gives gives;  // from version 3
};

}  // namespace rankwise::plugin::detail
