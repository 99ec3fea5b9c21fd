#include "engine/file/file_lock.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <fstream>

#include "engine/cluster/launcher.hpp"

namespace rankwise::detail {
namespace {

using LockState = FileLock::State;

LockState lock_state(int status) {
  if (status == 0) return LockState::held;
  return errno == EAGAIN || errno == EACCES ? LockState::taken_by_another : LockState::unsupported;
}

LockState set_record_lock(int file, short type) {
  struct flock whole{};
  whole.l_type = type;
  whole.l_whence = SEEK_SET;
  return lock_state(fcntl(file, F_OFD_SETLK, &whole));
}

// On GPFS only a record lock holds across nodes, and earlier releases take only flock's. Given the
// state of the first, this adds the second.
LockState add_flock(int file, LockState record) {
  const auto try_flock = [file] { return lock_state(flock(file, LOCK_EX | LOCK_NB)); };
  LockState state = try_flock();
  if (state == LockState::taken_by_another && record == LockState::held) {
    // A file system that makes one kind out of the other may have set ours against each other.
    set_record_lock(file, F_UNLCK);
    state = try_flock();
    if (state == LockState::held) set_record_lock(file, F_WRLCK);
  }
  return state == LockState::unsupported ? record : state;
}

bool is_still_at(int descriptor, const std::filesystem::path& path) {
  struct stat opened{};
  struct stat named{};
  return fstat(descriptor, &opened) == 0 && stat(path.c_str(), &named) == 0 &&
         opened.st_ino == named.st_ino;
}

// Empty outside Slurm.
std::string slurm_job() {
  const char* const job = std::getenv("SLURM_JOB_ID");
  const char* const cluster = std::getenv("SLURM_CLUSTER_NAME");
  return job == nullptr ? "" : fmt::format("{}@{}", job, cluster == nullptr ? "" : cluster);
}
int slurm_restarts() { return environment_number("SLURM_RESTART_COUNT").value_or(0); }

// The first line is for people. The lock holds without it, as on a full disk.
void sign_lock(int file) {
  const std::string text = fmt::format("process {} on {}\n{} {}\n", getpid(), host_name(),
                                       slurm_job(), slurm_restarts());
  if (ftruncate(file, 0) == 0 && write(file, text.data(), text.size()) > 0) fsync(file);
}

bool is_signed_by_earlier_run(const std::filesystem::path& path) {
  std::ifstream text(path);
  std::string holder;
  std::string job;
  int restarts = 0;
  return std::getline(text, holder) >> job >> restarts && job == slurm_job() &&
         restarts < slurm_restarts();
}

}  // namespace

FileLock::FileLock(const std::filesystem::path& path) : path_(path.string() + ".lock") {
  while (true) {
    const int file = file_.emplace(path_, O_RDWR | O_CREAT | O_NOFOLLOW);
    state_ = set_record_lock(file, F_WRLCK);
    if (state_ == State::taken_by_another) {
      if (is_signed_by_earlier_run(path_) && unlink(path_.c_str()) == 0) continue;
      return;
    }
    state_ = add_flock(file, state_);
    if (state_ != State::held) return;
    // The last holder removes the file, so the one just locked may have lost its name.
    if (is_still_at(file, path_)) {
      sign_lock(file);
      return;
    }
  }
}

FileLock::~FileLock() {
  if (state_ != State::taken_by_another && file_ && is_still_at(*file_, path_))
    unlink(path_.c_str());
}

std::string FileLock::holder() const {
  std::string line;
  std::getline(std::ifstream(path_), line);
  return line;
}

}  // namespace rankwise::detail
