#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>

#include "engine/file/disk.hpp"

namespace rankwise::detail {

// The sole right to replace a file, held through `path.lock`, which names its holder. The system
// withdraws it when the process dies, but an NFSv3 server keeps the lock of a node that died. So a
// requeued Slurm job takes over the lock of its own earlier run.
class FileLock {
 public:
  enum class State : std::uint8_t { held, taken_by_another, unsupported };

  explicit FileLock(const std::filesystem::path& path);
  ~FileLock();

  State state() const { return state_; }
  const std::filesystem::path& path() const { return path_; }
  // Such as "process 12 on node7". It is empty if the holder did not say.
  std::string holder() const;

 private:
  std::filesystem::path path_;
  std::optional<Descriptor> file_;
  State state_ = State::held;
};

}  // namespace rankwise::detail
