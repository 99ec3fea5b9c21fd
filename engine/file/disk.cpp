#include "engine/file/disk.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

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

std::filesystem::path with_suffix(std::filesystem::path path, const char* suffix) {
  return path += suffix;
}

bool is_still_at(int descriptor, const std::filesystem::path& path) {
  struct stat opened{};
  struct stat named{};
  return fstat(descriptor, &opened) == 0 && stat(path.c_str(), &named) == 0 &&
         opened.st_ino == named.st_ino;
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
  // Some mounts lock only within a node, and two nodes must never write one draft.
  std::array<char, 256> host{};
  gethostname(host.data(), host.size() - 1);
  const std::filesystem::path draft = with_suffix(with_suffix(path, ".saving."), host.data());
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

FileLock::FileLock(const std::filesystem::path& path) : path_(with_suffix(path, ".lock")) {
  // The last holder removes the file, so the one just locked may have lost its name.
  do {
    const int file = file_.emplace(path_, O_RDWR | O_CREAT | O_NOFOLLOW);
    if (flock(file, LOCK_EX | LOCK_NB) != 0) {
      state_ = errno == EWOULDBLOCK ? State::taken_by_another : State::unsupported;
    }
  } while (state_ == State::held && !is_still_at(*file_, path_));
}

FileLock::~FileLock() {
  if (state_ != State::taken_by_another) unlink(path_.c_str());
}

}  // namespace rankwise::detail
