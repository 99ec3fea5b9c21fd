#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "engine/file/file_lock.hpp"
#include "engine/result.hpp"

namespace rankwise::detail {

// Refuses a file that is missing, foreign, damaged or too new. It takes no lock.
Result read_result_file(const std::string& name);

// The file of `--out`, which one job at a time may write.
class ResultFile {
 public:
  // Refuses a place that cannot be written, or that a running job has claimed.
  explicit ResultFile(std::string name);

  const std::string& name() const { return name_; }
  bool is_guarded() const { return lock_->state() == FileLock::State::held; }
  // On failure the file keeps its last content.
  void save(const Result& result) const;

 private:
  std::string name_;
  std::filesystem::path path_;
  std::optional<FileLock> lock_;
};

}  // namespace rankwise::detail
