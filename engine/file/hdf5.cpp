#include "engine/file/hdf5.hpp"

#include <hdf5.h>

#include <algorithm>
#include <atomic>
#include <functional>
#include <numeric>
#include <type_traits>
#include <utility>

#include "kernels/base/error.hpp"

namespace rankwise::detail::hdf5 {
namespace {

static_assert(std::is_same_v<hid_t, std::int64_t>, "HDF5 1.10 or later is needed");

using Text = const char*;
template <class T>
constexpr bool kIsText = std::is_same_v<T, std::string>;

template <class Status>
Status checked(Status status, const std::string& what) {
  if (status < 0) refuse("{} is missing or unreadable", what);
  return status;
}

Handle in_memory() {
  constexpr std::size_t kGrowthBytes = std::size_t{1} << 18;
  // At exit, HDF5 would try again to close a file whose memory is gone.
  [[maybe_unused]] static const herr_t once = H5dont_atexit();
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  Handle access(H5Pcreate(H5P_FILE_ACCESS), "a property list");
  H5Pset_fapl_core(access, kGrowthBytes, false);
  return access;
}

// HDF5 tells open files apart by name. No real file can have this one.
std::string unused_name() {
  static std::atomic<std::uint64_t> made = 0;
  return fmt::format("/dev/null/image{}", ++made);
}

// Closing writes what HDF5 has cached, and a destructor cannot throw.
thread_local std::uint64_t failed_closes = 0;

}  // namespace

Handle::Handle(std::int64_t id, const std::string& what) : id_(checked(id, what)) {}
Handle::Handle(Handle&& other) noexcept : id_(std::exchange(other.id_, H5I_INVALID_HID)) {}
Handle::~Handle() {
  if (id_ >= 0 && H5Idec_ref(id_) < 0) ++failed_closes;
}

template <>
Handle type_of<std::int64_t>() {
  return {H5Tcopy(H5T_NATIVE_INT64), "a type"};
}
template <>
Handle type_of<std::uint64_t>() {
  return {H5Tcopy(H5T_NATIVE_UINT64), "a type"};
}
template <>
Handle type_of<double>() {
  return {H5Tcopy(H5T_NATIVE_DOUBLE), "a type"};
}
template <>
Handle type_of<Text>() {
  Handle type(H5Tcopy(H5T_C_S1), "a type");
  H5Tset_size(type, H5T_VARIABLE);
  H5Tset_cset(type, H5T_CSET_UTF8);
  return type;
}

Handle record_type(std::size_t size, std::initializer_list<Field> fields) {
  Handle type(H5Tcreate(H5T_COMPOUND, size), "a type");
  for (const Field& field : fields) H5Tinsert(type, field.name, field.offset, field.type());
  return type;
}

std::string take_text(const char* allocated) {
  std::string text = allocated == nullptr ? "" : allocated;
  H5free_memory(const_cast<char*>(allocated));
  return text;
}

std::string Group::make_file(const std::function<void(const Group&)>& fill,
                             std::size_t likely_bytes) {
  const Handle access = in_memory();
  // The oldest layout whose metadata has checksums.
  H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V18);
  // HDF5 1.10 gives a wrong checksum to the image of an open file. So the file grows in this
  // string, which outlives it.
  std::string image;
  image.reserve(likely_bytes);
  H5FD_file_image_callbacks_t in_string{};
  in_string.udata = &image;
  in_string.udata_copy = [](void* string) { return string; };
  in_string.udata_free = [](void*) { return 0; };
  in_string.image_free = [](void*, H5FD_file_image_op_t, void*) { return 0; };
  in_string.image_realloc = [](void*, std::size_t size, H5FD_file_image_op_t,
                               void* string) -> void* {
    try {
      static_cast<std::string*>(string)->resize(size);
      return static_cast<std::string*>(string)->data();
    } catch (const std::bad_alloc&) {
      return nullptr;  // as realloc does; an exception must not cross HDF5
    }
  };
  H5Pset_file_image_callbacks(access, &in_string);
  const std::uint64_t failed_before = failed_closes;
  std::size_t size = 0;
  try {
    const Group file(
        {H5Fcreate(unused_name().c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, access), "a file"});
    fill(file);
    checked(H5Fflush(file.handle_, H5F_SCOPE_GLOBAL), "the file");
    size = checked(H5Fget_file_image(file.handle_, nullptr, 0), "the file");
  } catch (const Error& error) {
    if (error.status() != ExitStatus::bad_usage) throw;
  }
  if (size == 0 || failed_closes != failed_before) {
    fail("HDF5 could not build the result file, most likely for lack of memory");
  }
  image.resize(size);
  return image;
}

Group Group::open_file(std::string& image) {
  const Handle access = in_memory();
  H5Pset_file_image(access, image.data(), image.size());
  return Group({H5Fopen(unused_name().c_str(), H5F_ACC_RDONLY, access), "part of it"});
}

bool Group::has(const std::string& name) const {
  return checked(H5Lexists(handle_, name.c_str(), H5P_DEFAULT), name) > 0;
}

Group Group::create(const std::string& name) const {
  return Group({H5Gcreate2(handle_, name.c_str(), H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT), name});
}

Group Group::open(const std::string& name) const {
  return Group({H5Gopen2(handle_, name.c_str(), H5P_DEFAULT), name});
}

bool Group::has_attribute(const char* name) const {
  return checked(H5Aexists(handle_, name), name) > 0;
}

template <class T>
void Group::set(const char* name, const T& value) const {
  if constexpr (kIsText<T>) {
    set(name, value.c_str());
  } else {
    const Handle type = type_of<T>();
    const Handle space(H5Screate(H5S_SCALAR), name);
    const Handle attribute(H5Acreate2(handle_, name, type, space, H5P_DEFAULT, H5P_DEFAULT), name);
    checked(H5Awrite(attribute, type, static_cast<const void*>(&value)), name);
  }
}

template <class T>
T Group::get(const char* name) const {
  if constexpr (kIsText<T>) {
    return take_text(get<Text>(name));
  } else {
    const Handle attribute(H5Aopen(handle_, name, H5P_DEFAULT), name);
    const bool single = H5Sget_simple_extent_npoints(Handle(H5Aget_space(attribute), name)) == 1;
    T value{};
    checked(single ? H5Aread(attribute, type_of<T>(), static_cast<void*>(&value)) : -1, name);
    return value;
  }
}

void Group::write_records(const char* name, const Handle& type, const void* items,
                          const Shape& shape) const {
  constexpr hsize_t kChunkRows = 4096;
  std::vector<hsize_t> extent(shape.begin(), shape.end());
  const auto rank = static_cast<int>(extent.size());
  const bool empty = std::ranges::count(extent, 0) > 0;
  const Handle space(H5Screate_simple(rank, extent.data(), nullptr), name);
  const Handle layout(H5Pcreate(H5P_DATASET_CREATE), name);
  // Numbers get a checksum, which HDF5 keeps only for chunks.
  if (!empty && H5Tget_class(type) == H5T_INTEGER) {
    extent[0] = std::min(extent[0], kChunkRows);
    H5Pset_chunk(layout, rank, extent.data());
    H5Pset_fletcher32(layout);
  }
  const Handle set(H5Dcreate2(handle_, name, type, space, H5P_DEFAULT, layout, H5P_DEFAULT), name);
  if (!empty) checked(H5Dwrite(set, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, items), name);
}

void Group::write_texts(const char* name, std::size_t rows, bool may_pad,
                        const std::function<std::string_view(std::size_t)>& text_at) const {
  constexpr std::size_t kMostWaste = 4;
  std::size_t width = 1;
  std::size_t bytes = 0;
  for (std::size_t row = 0; row < rows; ++row) {
    const std::size_t size = text_at(row).size();
    width = std::max(width, size);
    bytes += size + 1;
  }
  if (may_pad && width * rows <= kMostWaste * bytes) {
    std::string padded(width * rows, 0);
    for (std::size_t row = 0; row < rows; ++row) text_at(row).copy(&padded[row * width], width);
    const Handle type(H5Tcopy(H5T_C_S1), "a type");
    H5Tset_size(type, width);
    H5Tset_strpad(type, H5T_STR_NULLPAD);
    H5Tset_cset(type, H5T_CSET_UTF8);
    return write_records(name, type, padded.data(), {rows});
  }
  std::string all(bytes, 0);
  std::vector<Text> texts(rows);
  for (std::size_t row = 0, start = 0; row < rows; ++row) {
    texts[row] = &all[start];
    start += text_at(row).copy(&all[start], width) + 1;
  }
  write(name, texts, {rows});
}

TextColumn Group::read_texts(const char* name) const {
  TextColumn column;
  const Handle type = type_of_dataset(name);
  if (H5Tget_class(type) != H5T_STRING || H5Tis_variable_str(type) != 0) {
    column.texts_ = read<std::string>(name);
  } else {
    column.width_ = H5Tget_size(type);
    column.padded_.resize(column.width_ * count_items(name));
    read_records(name, type, column.padded_.data());
  }
  return column;
}

std::string_view TextColumn::operator[](std::size_t row) const {
  if (width_ == 0) return texts_[row];
  const std::string_view text = std::string_view(padded_).substr(row * width_, width_);
  return text.substr(0, text.find('\0'));
}

Handle Group::type_of_dataset(const char* name) const {
  return {H5Dget_type(Handle(H5Dopen2(handle_, name, H5P_DEFAULT), name)), name};
}

bool Group::is_text(const char* name) const {
  return H5Tget_class(type_of_dataset(name)) == H5T_STRING;
}

bool Group::attribute_is_text(const char* name) const {
  const Handle attribute(H5Aopen(handle_, name, H5P_DEFAULT), name);
  return H5Tget_class(Handle(H5Aget_type(attribute), name)) == H5T_STRING;
}

std::size_t Group::count_items(const char* name) const {
  const Handle set(H5Dopen2(handle_, name, H5P_DEFAULT), name);
  return checked(H5Sget_simple_extent_npoints(Handle(H5Dget_space(set), name)), name);
}

void Group::read_records(const char* name, const Handle& type, void* items) const {
  if (count_items(name) == 0) return;
  const Handle set(H5Dopen2(handle_, name, H5P_DEFAULT), name);
  checked(H5Dread(set, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, items), name);
}

template <class T>
void Group::write(const char* name, const std::vector<T>& items, const Shape& shape) const {
  if constexpr (kIsText<T>) {
    std::vector<Text> texts(items.size());
    std::ranges::transform(items, texts.begin(), &std::string::c_str);
    write(name, texts, shape);
  } else {
    if (items.size() != std::reduce(shape.begin(), shape.end(), 1UL, std::multiplies())) {
      fail("{} does not have its shape", name);
    }
    write_records(name, type_of<T>(), static_cast<const void*>(items.data()), shape);
  }
}

template <class T>
std::vector<T> Group::read(const char* name) const {
  std::vector<T> items(count_items(name));
  if constexpr (kIsText<T>) {
    std::ranges::transform(read<Text>(name), items.begin(), take_text);
  } else {
    read_records(name, type_of<T>(), static_cast<void*>(items.data()));
  }
  return items;
}

#define RANKWISE_STORABLE(T)                                                          \
  template void Group::set(const char*, const T&) const;                              \
  template T Group::get(const char*) const;                                           \
  template void Group::write(const char*, const std::vector<T>&, const Shape&) const; \
  template std::vector<T> Group::read(const char*) const;
RANKWISE_STORABLE(std::int64_t)
RANKWISE_STORABLE(std::uint64_t)
RANKWISE_STORABLE(double)
RANKWISE_STORABLE(std::string)
#undef RANKWISE_STORABLE

}  // namespace rankwise::detail::hdf5
