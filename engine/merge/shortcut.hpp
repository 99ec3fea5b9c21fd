#pragma once

// Finds the matches of a plain filter through its diagram, so that a scan gets full tiles of them
// and meets no dead end. Nothing tells in advance whether the diagram will be small. So the job
// starts in the usual way, and one of its threads builds the diagram in a share of the time that
// the job has run. Positions remain the family's ranks, and each process decides for itself.

#include <atomic>
#include <memory>
#include <mutex>
#include <optional>

#include "engine/merge/product.hpp"
#include "kernels/methods/merging/diagram.hpp"

namespace rankwise::detail {

class Shortcut {
 public:
  struct Request {
    std::optional<Program::Id> where;  // without one, it only lets a user's fold share its work
    std::vector<Program::Id> read;     // of the matches
    bool spells_objects = false;
    bool may_relax = true;  // see Product::Request
    bool is_eager = false;  // it is built at once and always taken, which is for tests
  };

  // Nothing, if no part of the filter can merge. The program and order must outlive it.
  static std::unique_ptr<Shortcut> of(const Program& program, const Order& order, Request request);

  // Scans call it between tiles, and it may work for a millisecond or so. True once it is ready.
  bool is_ready() {
    const Stage stage = stage_.load(std::memory_order_acquire);
    return stage == Stage::building ? build() : stage == Stage::ready;
  }
  bool is_taken() const { return stage_ == Stage::ready; }

  // The rest is for one that is ready.
  std::unique_ptr<Traversal> traverse() const;
  // Else the filter must still see its objects.
  bool is_exact() const { return is_exact_; }
  // Nothing is then read of the matches, so they are counted and not evaluated.
  bool only_counts() const {
    return is_exact_ && request_.read.empty() && !request_.spells_objects;
  }

  Shortcut(const Program& program, const Order& order, Request request, Product product);

 private:
  enum class Stage : std::uint8_t { building, ready, given_up };

  bool build();
  Stage advance();
  Stage adopt(Diagram diagram);

  const Program& program_;
  const Order& order_;
  Request request_;
  std::size_t machine_;
  bool is_exact_;
  AutomatonMaker make_automaton_;

  std::atomic<Stage> stage_ = Stage::building;
  std::mutex mutex_;
  std::optional<double> begun_at_;
  double seconds_built_ = 0;
  std::unique_ptr<DiagramBuilder> builder_;

  Order matches_;
  BigInt count_;
  BigInt total_;
};

// Whether these read nothing but statistics that fold along the machine.
bool read_only_folds(const Program& program, const std::vector<Program::Id>& expressions,
                     std::size_t machine);

}  // namespace rankwise::detail
