#pragma once

// A successor keeps its arrays in `Storage::Array`, so that one source runs both plain and with its
// memory references counted. By Knuth's convention each read or write of an array's entry is one
// mem, and scalars are registers.

#include <cstddef>
#include <cstdint>
#include <iterator>
#include <type_traits>
#include <utility>
#include <vector>

namespace rankwise::detail {

template <class Storage, class T>
using ArrayIn = typename Storage::template Array<T>;

struct PlainStorage {
  template <class T>
  using Array = std::vector<T>;
};

struct CountingStorage {
  // Of this thread: all references so far, and the bytes of the arrays that exist now.
  static inline thread_local std::uint64_t mems = 0;
  static inline thread_local std::size_t bytes = 0;

  // Usable only as a temporary, so `auto x = array[i]` and then `x` does not compile; write `T x`.
  template <class T>
  class Entry {
   public:
    explicit Entry(T& value) : value_(value) {}
    Entry(const Entry&) = delete;

    operator T() && { return read(); }
    // NOLINTBEGIN(misc-unconventional-assign-operator, performance-noexcept-move-constructor):
    // these give the value, so that `a[i] = a[j] = x` reads nothing.
    T operator=(T value) && { return write(std::move(value)); }
    T operator=(Entry&& other) && { return write(other.read()); }
    // NOLINTEND(misc-unconventional-assign-operator, performance-noexcept-move-constructor)
    T operator+=(T change) && { return write(read() + change); }
    T operator-=(T change) && { return write(read() - change); }
    T operator^=(T change) && { return write(read() ^ change); }
    T operator++() && { return write(read() + 1); }
    T operator--() && { return write(read() - 1); }
    T operator++(int) && { return write(read() + 1) - 1; }
    T operator--(int) && { return write(read() - 1) + 1; }

   private:
    T read() const {
      ++mems;
      return value_;
    }
    T write(T value) {
      ++mems;
      return value_ = std::move(value);
    }

    T& value_;
  };

  // Made like a vector. Only operator[] counts: data() is for setting up and for object().
  template <class T>
  class Array {
   public:
    Array() = default;
    explicit Array(std::size_t size, const T& value = T()) : Array(std::vector<T>(size, value)) {}
    template <std::input_iterator Iterator>
    Array(Iterator first, Iterator last) : Array(std::vector<T>(first, last)) {}
    Array(std::vector<T> items) : items_(std::move(items)) { bytes += size() * sizeof(T); }
    Array(const Array& other) : Array(other.items_) {}
    Array(Array&& other) noexcept { items_.swap(other.items_); }
    Array& operator=(Array other) noexcept {
      items_.swap(other.items_);
      return *this;
    }
    ~Array() { bytes -= size() * sizeof(T); }

    Entry<T> operator[](std::size_t index) { return Entry<T>(items_[index]); }
    T operator[](std::size_t index) const {
      ++mems;
      return items_[index];
    }
    std::size_t size() const { return items_.size(); }
    T* data() { return items_.data(); }
    const T* data() const { return items_.data(); }

   private:
    std::vector<T> items_;
  };
};

// Four mems.
template <class Array>
void swap_entries(Array& array, std::size_t i, std::size_t j) {
  const std::remove_cvref_t<decltype(*array.data())> first = array[i];
  array[i] = array[j];
  array[j] = first;
}

}  // namespace rankwise::detail
