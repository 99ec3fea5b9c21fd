#pragma once

// Files that stay whole whatever happens to the process. Errors are std::system_error.

#include <filesystem>
#include <functional>
#include <string>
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

// For an output that nobody locks. A plain file is replaced like that, through any links, where its
// folder allows; else a failure leaves it empty. A pipe or /dev/stdout is simply written.
void write_whole_file(const std::filesystem::path& path, std::string_view bytes);

// Absolute, also where the last link leads to a file that is not there yet.
std::filesystem::path through_links(const std::filesystem::path& path);

std::string host_name();

}  // namespace rankwise::detail
