#pragma once

// The states of an unfinished count, in a file beside its result. Their bytes mean something only
// to the build that wrote them, so any other starts the count again, and the format may change.

#include <functional>
#include <iosfwd>
#include <string>

#include "engine/job.hpp"

namespace rankwise::detail {

class LevelFile {
 public:
  LevelFile(const std::string& result_name, const Job& job);

  const std::string& name() const { return name_; }
  bool exists() const;
  // On failure it throws, and the file keeps its last content.
  void save(const std::function<void(std::ostream&)>& write) const;
  // False, without reading, unless the file is whole and is this build's for this job.
  bool restore(const std::function<void(std::istream&)>& read) const;
  void remove() const;

 private:
  std::string name_;
  std::string heading_;
};

}  // namespace rankwise::detail
