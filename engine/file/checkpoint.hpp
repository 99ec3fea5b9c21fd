#pragma once

#include <optional>
#include <string>

#include "engine/file/result_file.hpp"
#include "engine/observer.hpp"

namespace rankwise::detail {

// What the file already holds of the job of `blank`, or else `blank`. Anything else in the file is
// refused, unless `force` lets it go. A run of fewer samples counts as a part of the job.
Result read_checkpoint(const std::string& name, const Result& blank, bool force);

// Differs after each save. It is empty if there is no file.
std::string stamp_of(const std::string& name);

// A run's hold on its result file. A write that fails leaves the last good one.
class Checkpoint {
 public:
  Checkpoint(const std::string& name, const Observer& observer);

  // Refuses unless the result can be written.
  void begin_with(const Result& result);
  void save_and_go_on(const Result& result);
  bool save_last(const Result& result);

 private:
  // Returns why it failed, if it did.
  std::optional<std::string> try_to_save(const Result& result) const;

  ResultFile file_;
  const Observer& observer_;
  bool is_failing_ = false;
};

}  // namespace rankwise::detail
