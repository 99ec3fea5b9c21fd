#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/file/checkpoint.hpp"
#include "engine/query.hpp"

namespace rankwise::detail {

// The file of a range's `--out`: a saved series whose positions are the sizes themselves. The size
// that is running has an ordinary result file beside it.
class SavedSizes {
 public:
  // Takes what the file holds of this job, for any range. Refuses another job, unless forced.
  SavedSizes(const Job& whole, const Window& sizes, const Query::Settings& settings);

  // Locks the file, and refuses unless it can be written.
  void claim();
  // The packed tables of a finished size.
  std::optional<std::string_view> find(const BigInt& size) const;
  std::string file_of(const BigInt& size) const { return name_ + ".size" + size.get_str(); }
  // Saves them too, unless saving would take much of the time.
  void add(const BigInt& size, std::string packed_tables, const std::vector<Run>& runs);
  // False, after a warning, if it failed.
  bool save();

 private:
  Result read() const;

  std::string name_;
  bool force_;
  Observer observer_;
  Result blank_;
  std::string stamp_;
  Result result_;
  std::optional<Checkpoint> checkpoint_;
  std::vector<std::string> finished_files_;  // which go once the range's file has their sizes
  double next_save_ = 0;
};

}  // namespace rankwise::detail
