#pragma once

// A user's own objects, one a line, as an order without ranks. Its positions are the lines'
// numbers, so 0 and blank lines hold no object, and scans, sinks and tallies serve it unchanged.

#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>

#include "engine/run/task.hpp"
#include "engine/stream/lines.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail {

struct ObjectInput {
  LineInput lines;
  std::string form = {};
  // Parts, checkpoints, estimates and MPI need the lines' number and hash before they start.
  bool is_read_ahead = false;
};

// Many threads may use it.
class ObjectLines {
 public:
  ObjectLines(Family family, ObjectInput input);

  bool wants_reading_ahead() const { return input_.is_read_ahead; }
  // Before any visit.
  const LineFile& read_ahead();

  const Family& family() const { return family_; }
  const Form& form() const { return family_.form(input_.form); }
  const LineInput& input() const { return input_.lines; }
  // If it was read ahead.
  const std::optional<LineFile>& file() const { return file_; }

  // Without a file, only the lines of the blocks that are being held can be visited.
  void hold(const std::shared_ptr<const LineBlock>& block);
  void release(const LineBlock& block);
  std::shared_ptr<const LineBlock> block_of(std::uint64_t line) const;

  // A traversal ends before a line that holds no object of the family, and leaves the cause here.
  void note_fault(std::uint64_t line, std::string_view cause);
  std::optional<Failure> fault_at(const BigInt& line) const;
  // What a run ends with, for the message of a bad line or of an expression that failed.
  Error error_of(const std::string& message) const;

 private:
  Family family_;
  ObjectInput input_;
  std::optional<LineFile> file_;

  mutable std::mutex mutex_;                                        // for all below
  std::map<std::uint64_t, std::shared_ptr<const LineBlock>> held_;  // by their ends
  std::map<std::uint64_t, std::string> faults_;
};

Order order_of_lines(const std::shared_ptr<ObjectLines>& lines, std::string name);
// The same task, whose tallies also fail at a bad line.
Task with_bad_lines(Task task, const std::shared_ptr<ObjectLines>& lines);

// A line's position is no rank. So this form writes the rank, or `-` in an order that has none, and
// a tab before each object. Only the objects that a job keeps are ever written.
Form after_rank(const Form& form, const Order& order);
// Says "on line" where the message of a failed object says "in shard".
std::string naming_line(std::string message);

}  // namespace rankwise::detail
