#pragma once

// States as strings of bytes, so that one hash table serves every kind. Equal states must have
// equal bytes.

#include <cstddef>
#include <cstring>
#include <string_view>
#include <type_traits>
#include <vector>

namespace rankwise::detail {

using KeyView = std::string_view;

// A struct with no padding, whose bytes are its value.
template <class T>
concept PlainState = std::has_unique_object_representations_v<T> || std::is_empty_v<T>;

template <PlainState T>
T state_from(KeyView key) {
  T state;
  // NOLINTNEXTLINE(bugprone-suspicious-stringview-data-usage): these are bytes, not a C string.
  if constexpr (!std::is_empty_v<T>) std::memcpy(&state, key.data(), sizeof(T));
  return state;
}

class KeyBuffer {
 public:
  std::size_t size() const { return size_; }
  std::size_t capacity() const { return bytes_.size(); }
  char* data() { return bytes_.data(); }
  KeyView view(std::size_t from = 0) const { return {bytes_.data() + from, size_ - from}; }

  // Space for so many bytes after the end, which grow_by() then keeps.
  char* room(std::size_t bytes) {
    if (size_ + bytes > bytes_.size()) bytes_.resize(2 * (size_ + bytes));
    return bytes_.data() + size_;
  }
  void grow_by(std::size_t bytes) { size_ += bytes; }
  void cut_to(std::size_t size) { size_ = size; }
  void clear() { size_ = 0; }

  void append(KeyView key) {
    if (key.empty()) return;
    std::memcpy(room(key.size()), key.data(), key.size());
    size_ += key.size();
  }
  template <PlainState T>
  void put(const T& state) {
    if constexpr (!std::is_empty_v<T>) append({reinterpret_cast<const char*>(&state), sizeof(T)});
  }

 private:
  std::vector<char> bytes_;
  std::size_t size_ = 0;
};

}  // namespace rankwise::detail
