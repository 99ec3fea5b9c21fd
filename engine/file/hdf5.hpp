#pragma once

// The little of HDF5 that result files need. Files are built and read in memory, so the library
// never meets a full disk, a lock, or a reader. Errors in reading are thrown as refusals.

#include <cstddef>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

namespace rankwise::detail::hdf5 {

// Owns an identifier of any kind.
class Handle {
 public:
  Handle(std::int64_t id, const std::string& what);
  Handle(Handle&& other) noexcept;
  ~Handle();

  operator std::int64_t() const { return id_; }

 private:
  std::int64_t id_;
};

// For std::int64_t, std::uint64_t, double, and const char* as variable-length UTF-8.
template <class T>
Handle type_of();

struct Field {
  const char* name;
  std::size_t offset;
  Handle (*type)();
};
Handle record_type(std::size_t size, std::initializer_list<Field> fields);

using Shape = std::vector<std::size_t>;

class TextColumn {
 public:
  std::size_t size() const { return width_ == 0 ? texts_.size() : padded_.size() / width_; }
  std::string_view operator[](std::size_t row) const;

 private:
  friend class Group;
  std::vector<std::string> texts_;
  std::string padded_;
  std::size_t width_ = 0;
};

class Group {
 public:
  // The bytes of a new file, once `fill` has written into its root. Fails unless all is there.
  static std::string make_file(const std::function<void(const Group&)>& fill,
                               std::size_t likely_bytes = 0);
  static Group open_file(std::string& image);

  bool has(const std::string& name) const;
  Group create(const std::string& name) const;
  Group open(const std::string& name) const;

  // Attributes and datasets of std::int64_t, std::uint64_t, double or std::string.
  bool has_attribute(const char* name) const;
  template <class T>
  void set(const char* name, const T& value) const;
  template <class T>
  T get(const char* name) const;
  template <class T>
  void write(const char* name, const std::vector<T>& items, const Shape& shape) const;
  template <class T>
  std::vector<T> read(const char* name) const;

  // A column of texts, which may be millions. Padded to one width they are far quicker to write,
  // and that is done if it is allowed and wastes little. TextColumn reads both kinds.
  void write_texts(const char* name, std::size_t rows, bool may_pad,
                   const std::function<std::string_view(std::size_t row)>& text_at) const;
  TextColumn read_texts(const char* name) const;
  bool attribute_is_text(const char* name) const;
  bool is_text(const char* name) const;

  void write_records(const char* name, const Handle& type, const void* items,
                     const Shape& shape) const;
  std::size_t count_items(const char* name) const;
  // Text fields come back allocated, for take_text().
  void read_records(const char* name, const Handle& type, void* items) const;

 private:
  Handle type_of_dataset(const char* name) const;
  explicit Group(Handle handle) : handle_(std::move(handle)) {}

  Handle handle_;
};

std::string take_text(const char* allocated);

}  // namespace rankwise::detail::hdf5
