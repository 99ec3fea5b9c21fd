#include "engine/file/disk.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <system_error>
#include <utility>

namespace rankwise::detail {
namespace {

constexpr mode_t kReadAndWrite = 0666;

template <class Status>
Status checked(Status status) {
  if (status < 0) throw std::system_error(errno, std::generic_category());
  return status;
}

void replace_through(const std::filesystem::path& draft, const std::filesystem::path& path,
                     const std::function<void(int)>& write) {
  try {
    const Descriptor file(draft, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW);
    if (struct stat old{}; stat(path.c_str(), &old) == 0) fchmod(file, old.st_mode);
    write(file);
    checked(fsync(file));
    checked(rename(draft.c_str(), path.c_str()));
  } catch (const std::system_error&) {
    unlink(draft.c_str());
    throw;
  }
  // Makes the rename last too. Not every file system can, and the old file is a sound fallback.
  if (const int folder = open(path.parent_path().c_str(), O_RDONLY | O_CLOEXEC); folder >= 0) {
    fsync(folder);
    close(folder);
  }
}

// Some mounts lock only within a node, and two nodes must never write one draft.
std::string draft_of(const std::filesystem::path& path) {
  return path.string() + ".saving." + host_name();
}

bool is_in_proc(const std::filesystem::path& path) {
  return std::filesystem::weakly_canonical(std::filesystem::absolute(path).parent_path())
      .string()
      .starts_with("/proc/");
}

// Where the links end, or the first of them that stands for an open descriptor.
std::filesystem::path last_link(std::filesystem::path path, bool follows_descriptors) {
  constexpr int kMostLinks = 40;
  for (int links = 0; is_symlink(path) && (follows_descriptors || !is_in_proc(path)); ++links) {
    if (links == kMostLinks) throw std::system_error(ELOOP, std::generic_category());
    path = path.parent_path() / read_symlink(path);
  }
  return path;
}

}  // namespace

Descriptor::Descriptor(const std::filesystem::path& path, int flags)
    : number_(checked(open(path.c_str(), flags | O_CLOEXEC, kReadAndWrite))) {}
Descriptor::Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
Descriptor::~Descriptor() {
  if (number_ >= 0) close(number_);
}

void write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor, bytes.data(), bytes.size());
    if (written < 0 && errno == EAGAIN) {
      // Whoever shares a pipe or a terminal can make it non-blocking.
      pollfd room{.fd = descriptor, .events = POLLOUT, .revents = 0};
      poll(&room, 1, -1);
    } else if (written >= 0 || errno != EINTR) {
      bytes.remove_prefix(checked(written));
    }
  }
}

void replace_file(const std::filesystem::path& path, std::string_view bytes) {
  replace_file(path, [bytes](int file) { write_all(file, bytes); });
}

void replace_file(const std::filesystem::path& path, const std::function<void(int)>& write) {
  replace_through(draft_of(path), path, write);
}

void write_whole_file(const std::filesystem::path& path, std::string_view bytes) {
  if (!is_in_proc(last_link(path, false)) && (!exists(path) || is_regular_file(path))) {
    try {
      const std::filesystem::path target = through_links(path);
      return replace_through(draft_of(target) + "." + std::to_string(getpid()), target,
                             [bytes](int file) { write_all(file, bytes); });
    } catch (const std::system_error& error) {
      constexpr std::array kNoPlaceForDraft = {EACCES, EPERM, EROFS, EBUSY, ENAMETOOLONG};
      if (std::ranges::count(kNoPlaceForDraft, error.code().value()) == 0) throw;
    }
  }
  const Descriptor file(path, O_WRONLY | O_CREAT | O_TRUNC);
  try {
    write_all(file, bytes);
  } catch (const std::system_error&) {
    [[maybe_unused]] const int emptied = ftruncate(file, 0);
    throw;
  }
}

std::filesystem::path through_links(const std::filesystem::path& path) {
  return weakly_canonical(absolute(last_link(path, true)));
}

std::string host_name() {
  std::array<char, 256> host{};
  gethostname(host.data(), host.size() - 1);
  return host.data();
}

}  // namespace rankwise::detail
