#pragma once

// Files that stay whole whatever happens to the process. Errors are std::system_error.

#include <filesystem>
#include <functional>
#include <optional>
#include <string_view>

namespace rankwise::detail {

// Owns a file descriptor.
class Descriptor {
 public:
  Descriptor(const std::filesystem::path& path, int flags);
  Descriptor(Descriptor&& other) noexcept;
  ~Descriptor();

  operator int() const { return number_; }

 private:
  int number_;
};

void write_all(int descriptor, std::string_view bytes);

// Readers see the old content or the new, also after a crash. The caller holds the FileLock.
void replace_file(const std::filesystem::path& path, std::string_view bytes);
// The same for content too large to hold, which `write` puts into a descriptor.
void replace_file(const std::filesystem::path& path, const std::function<void(int)>& write);

// The sole right to replace a file, held through `path.lock`. The system withdraws it when the
// process dies, so it never goes stale.
class FileLock {
 public:
  enum class State : std::uint8_t { held, taken_by_another, unsupported };

  explicit FileLock(const std::filesystem::path& path);
  ~FileLock();

  State state() const { return state_; }

 private:
  std::filesystem::path path_;
  std::optional<Descriptor> file_;
  State state_ = State::held;
};

}  // namespace rankwise::detail
