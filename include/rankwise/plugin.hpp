#pragma once

// Your own statistics and maps, for `rankwise --plugin FILE`; see docs/plugins.md.
// Many threads call a function at once, and its value must depend on the object alone.
// The program makes the arguments, so no constructor here is a promise.

#include <cstddef>
#include <cstdint>
#include <limits>
#include <rankwise/detail/plugin_layout.hpp>
#include <rankwise/detail/plugin_states.hpp>

// RANKWISE_STATISTIC(function) makes a function a statistic of the same name. It returns an
// integer, a double or a range of integers. Bounds may follow: two numbers, or a function from
// Parameters to Bounds.
#define RANKWISE_STATISTIC(function, ...)                                                       \
  static const ::rankwise::plugin::detail::Registration<                                        \
      ::rankwise::plugin::detail::Form<function>>                                               \
      rankwise_of_##function(#function __VA_OPT__(, ) __VA_ARGS__);                             \
  static_assert(::rankwise::plugin::detail::Form<function>::kIsValid,                           \
                "wrong signature: the statistic '" #function                                    \
                "' must take an Object, and return an integer, a bool, a double or a range of " \
                "integers; or take Objects<T>, and return Lanes")

// RANKWISE_MAP(function) makes a function a map of the family to itself. It returns the numbers of
// the image, in any range.
#define RANKWISE_MAP(function)                                           \
  static const ::rankwise::plugin::detail::Registration<                 \
      ::rankwise::plugin::detail::MapForm<function>>                     \
      rankwise_of_##function(#function);                                 \
  static_assert(::rankwise::plugin::detail::MapForm<function>::kIsValid, \
                "wrong signature: the map '" #function                   \
                "' must take an Object, and return a range of integers, such as std::vector<int>")

// RANKWISE_OPTION(name, default) adds an integer parameter, which `--option name=N` sets.
#define RANKWISE_OPTION(name, otherwise)                                                    \
  static const ::rankwise::plugin::detail::OptionRegistration rankwise_option_##name(#name, \
                                                                                     otherwise)

namespace rankwise::plugin {

// Both ends are included.
struct Bounds {
  std::int64_t least;
  std::int64_t most;
};

// The family's integer parameters, by their names in expressions. A name is a string literal.
class Parameters {
 public:
  explicit Parameters(detail::ParameterList list) : list_(list) {}

  std::int64_t operator[](detail::Name name) const { return list_.find(name); }

 private:
  detail::ParameterList list_;
};

// The numbers of an object's default form, from x[0] to x[x.size() - 1].
class Object {
 public:
  // Numbers that count from 0, and last until your function returns.
  class Array {
   public:
    explicit Array(detail::ArrayView view) : first_(view.first), size_(view.size) {}

    int size() const { return size_; }
    const std::int64_t& operator[](std::ptrdiff_t index) const { return first_[index]; }
    const std::int64_t* begin() const { return first_; }
    const std::int64_t* end() const { return first_ + size_; }

   private:
    const std::int64_t* first_;
    int size_;
  };

  Object(const std::int32_t* first, int size, detail::ParameterList parameters = {},
         detail::ArraySource* arrays = nullptr)
      : first_(first), size_(size), parameters_(parameters), arrays_(arrays) {}

  int size() const { return size_; }
  const std::int32_t& operator[](std::ptrdiff_t index) const { return first_[index]; }
  const std::int32_t* begin() const { return first_; }
  const std::int32_t* end() const { return first_ + size_; }
  std::int64_t parameter(detail::Name name) const { return parameters_.find(name); }
  // The numbers of another form, such as "parents", or of a built-in array, such as "degree".
  Array array(detail::Name name) const {
    const detail::ArrayView view = arrays_->read(*arrays_, name, first_, size_);
    if (view.failure != nullptr) throw static_cast<const char*>(view.failure);
    return Array(view);
  }

 private:
  const std::int32_t* first_;
  int size_;
  detail::ParameterList parameters_;
  detail::ArraySource* arrays_;
};

// A T for each of several objects, as a vector of GCC and Clang. Comparisons give -1 or 0 in each
// lane, and arithmetic is as narrow as T.
template <class T>
using Lanes = typename detail::Vector<T>::Type;

// Several objects: x[i] holds everybody's number i, which is 0 past an object's end, and size() is
// a length that no object of the family exceeds. Every lane holds an object whose value is wanted.
template <class T>
class Objects {
 public:
  Objects(const Lanes<T>* rows, int size, detail::ParameterList parameters)
      : rows_(rows), size_(size), parameters_(parameters) {}

  int size() const { return size_; }
  const Lanes<T>& operator[](std::ptrdiff_t index) const { return rows_[index]; }
  Lanes<T> lengths() const {
    if (size_ + 0ULL > std::numeric_limits<T>::max()) {
      throw "the objects' lengths do not fit its lane type; choose a wider one";
    }
    return rows_[size_];
  }
  std::int64_t parameter(detail::Name name) const { return parameters_.find(name); }

 private:
  const Lanes<T>* rows_;  // and then the lengths
  int size_;
  detail::ParameterList parameters_;
};

}  // namespace rankwise::plugin

#include <rankwise/detail/plugin_loops.hpp>
