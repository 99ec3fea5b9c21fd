#pragma once

// Walks an automaton breadth first, and keeps two levels of its states. A level is divided into
// shards by hash. The threads first expand a batch of states, and sort the targets by shard; then
// each shard takes in its own. So no table is locked, and the work can rest after any batch.

#include <atomic>
#include <functional>
#include <vector>

#include "kernels/base/error.hpp"
#include "kernels/methods/merging/automaton.hpp"
#include "kernels/methods/merging/state_table.hpp"

namespace rankwise::detail {

struct MergeResources {
  using Job = std::function<void(std::size_t)>;

  std::size_t bytes;
  std::size_t threads = 1;
  // Runs jobs 0 to count - 1 on those threads, and passes on an exception.
  std::function<void(std::size_t count, const Job&)> run_all = {};
};

// Merging was given up. The job may still be done in another way.
class CannotMerge : public Error {
 public:
  explicit CannotMerge(const std::string& why) : Error(ExitStatus::bad_usage, why) {}
};

class Levels {
 public:
  // The states of a level are numbered through its shards.
  struct Shard {
    struct Edge {
      std::uint32_t source;  // in the level above
      std::uint32_t target;  // in this shard
    };
    std::size_t first = 0;
    StateTable states;
    std::vector<Edge> edges;
    std::vector<std::int64_t> labels;  // for each edge, if they are kept
  };

  Levels(AutomatonMaker make, bool keeps_labels, MergeResources resources);

  std::size_t depth() const { return depth_; }
  std::size_t size() const { return size_; }
  KeyView state(std::size_t number) const;
  // Of all levels so far.
  std::uint64_t states_seen() const { return states_seen_; }
  std::size_t widest() const { return widest_; }
  // A rough mean: the product, over the levels, of the edges into a state.
  double paths_in_state() const { return paths_in_state_; }

  // Expands a batch. Once it returns true, the next level is whole, and these three describe it.
  bool expand();
  std::vector<Shard>& next() { return next_; }
  std::size_t next_size() const;
  const std::vector<Successors::Ending>& endings() const { return endings_; }
  // Moves on to the next level.
  void descend();
  // Goes on from a saved level, whose keys all differ.
  void restore(std::size_t depth, StateTable states);

  // Throws CannotMerge unless the levels fit beside so many bytes of their owner's.
  void reserve(std::size_t bytes);
  // On all threads, if the level is wide enough to pay for that.
  void run_all(std::size_t count, const MergeResources::Job& job, std::size_t work) const;

 private:
  struct Pending {
    std::uint32_t hash;
    std::uint32_t source;
    std::uint32_t start;
    std::uint32_t size;
    std::int64_t label;
  };
  struct alignas(64) Expander {
    std::unique_ptr<Automaton> automaton;
    Successors found;
    std::vector<std::vector<Pending>> by_shard;
    std::size_t next = 0;  // the states that it has claimed
    std::size_t end = 0;
  };

  void begin_level(std::size_t edges_before);
  const Shard& shard_of(std::size_t number) const;
  void expand_batch(Expander& expander);
  void take_in(std::size_t shard);

  AutomatonMaker make_;
  bool keeps_labels_;
  MergeResources resources_;
  std::size_t reserved_ = 0;

  std::size_t depth_ = 0;
  std::size_t size_ = 1;
  std::uint64_t states_seen_ = 1;
  std::size_t widest_ = 1;
  double paths_in_state_ = 1;
  std::vector<Shard> current_;
  std::vector<Shard> next_;
  std::vector<Successors::Ending> endings_;

  std::vector<Expander> expanders_;
  std::size_t at_work_ = 1;
  std::atomic<std::size_t> claimed_ = 0;
};

}  // namespace rankwise::detail
