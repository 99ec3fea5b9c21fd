#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace rankwise::detail {

// An object is the numbers of its family's default form: `(())` is 1 1 0 0. Lengths may differ
// within a family.
using Symbol = std::int32_t;
using Object = std::vector<Symbol>;
using ObjectView = std::span<const Symbol>;
// The value of an array, which unlike an object may need 64 bits.
using Integers = std::vector<std::int64_t>;

// Sequences stored end to end. Each may be read and written up to kSlackBytes past its end, so
// that short ones are copied in whole blocks.
template <class T>
class PackedList {
 public:
  static constexpr std::size_t kSlackBytes = 32;

  std::size_t size() const { return count_; }
  std::size_t longest() const { return longest_; }
  const T* items() const { return items_.data(); }
  const std::size_t* starts() const { return starts_.data(); }
  std::size_t bytes() const {
    return items_.capacity() * sizeof(T) + starts_.capacity() * sizeof(std::size_t);
  }

  std::span<const T> operator[](std::size_t index) const {
    return {items_.data() + starts_[index], starts_[index + 1] - starts_[index]};
  }

  void clear() { count_ = longest_ = 0; }

  void push_back(std::span<const T> sequence) {
    append(1, sequence.size(),
           [&](std::size_t, T* out) { return std::copy(sequence.begin(), sequence.end(), out); });
  }

  // Where the next sequence will start, with room for so many items after it.
  T* room(std::size_t items) {
    grow(items_, starts_[count_] + items + kSlackBytes / sizeof(T));
    return items_.data() + starts_[count_];
  }

  // Appends `count` sequences of at most `longest` items; write(i, start) returns the end of each.
  template <class Write>
  void append(std::size_t count, std::size_t longest, Write write) {
    grow(starts_, count_ + count + 1);
    T* out = room(count * longest);
    T* const items = items_.data();
    std::size_t* const ends = starts_.data() + count_ + 1;
    for (std::size_t i = 0; i < count; ++i) {
      out = write(i, out);
      ends[i] = static_cast<std::size_t>(out - items);
    }
    count_ += count;
    longest_ = std::max(longest_, longest);
  }

 private:
  template <class Vector>
  static void grow(Vector& vector, std::size_t size) {
    if (vector.size() < size) vector.resize(size);
  }

  std::vector<T> items_;
  std::vector<std::size_t> starts_{0};
  std::size_t count_ = 0;
  std::size_t longest_ = 0;
};

using ObjectList = PackedList<Symbol>;

}  // namespace rankwise::detail
