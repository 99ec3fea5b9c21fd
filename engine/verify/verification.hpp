#pragma once

// Lays all the work of `verify` over one space of shards, which the job alone decides. For each
// family, one shard takes its counts, and then come the blocks or windows of each order.

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/run/task.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail {

// A family, and what independent mathematics can be held against it.
struct Subject {
  Family family;
  std::function<std::optional<BigInt>()> independent_count = {};
  std::vector<std::string> histograms = {};  // statistics, taken in the first order checked
};

struct Scope {
  std::string order = {};     // empty for all
  std::uint64_t windows = 0;  // 0 to visit every object
  std::uint64_t seed = 0;

  std::vector<const Order*> orders(const Family& family) const;
};

// The shards of one order. They are its own if it has no ranks, and else blocks of ranks or
// windows.
struct Walk {
  enum class Hash : std::uint8_t { none, objects, codes, objects_and_successor };

  std::size_t index = 0;  // of the subject
  const Subject* subject = nullptr;
  const Order* order = nullptr;  // null for the one shard that takes the counts
  std::uint64_t first_shard = 0;
  std::uint64_t shards = 1;

  BigInt positions = 0;
  Hash hash = Hash::none;
  bool takes_histograms = false;
  bool inspects_all = false;  // else only at the seams

  // With windows. The first ones stand at these positions, and the seed places the others.
  std::vector<BigInt> landmarks = {};
  std::uint64_t window_objects = 0;
};

class Verification {
 public:
  // Refuses a family that is too large to exhaust, unless the scope has windows.
  Verification(std::vector<Subject> subjects, Scope scope);
  Verification(const Verification&) = delete;
  Verification& operator=(const Verification&) = delete;

  const Scope& scope() const { return scope_; }
  std::uint64_t shards() const { return shards_; }
  const Walk& walk_of(std::uint64_t shard) const;

 private:
  void add(Walk walk);
  void add_blocks(const Walk& counts);
  void add_windows(const Walk& counts);

  std::vector<Subject> subjects_;
  Scope scope_;
  std::vector<Walk> walks_;
  std::uint64_t shards_ = 0;
};

// One thread's way to turn shards into the sums of evidence.hpp.
ShardFunction verifier(std::shared_ptr<const Verification> verification);

}  // namespace rankwise::detail
