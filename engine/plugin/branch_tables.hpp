#pragma once

#include <array>
#include <atomic>
#include <memory>
#include <mutex>
#include <rankwise/detail/tree_fold_layout.hpp>
#include <vector>

#include "kernels/model/traversal.hpp"
#include "kernels/model/tree_folding.hpp"

namespace rankwise::detail {

// The states of a fold for every branch up to some size, which all threads share.
//
// The size grows with the work: a table is built once the trees that could have used it would have
// paid for it. So a few trees, or a slow fold, never wait long. Growth ends for good at a table
// that would pass the budget or in which the fold fails, and both only cost speed.
class BranchTables {
 public:
  using BytesLeft = std::atomic<std::size_t>;

  struct Table {
    std::vector<const void*> saved;  // by place
    // If the fold has lanes. One is null if its numbers are too large for them.
    std::vector<const void*> blocks;
    std::vector<LaneMemory> memory;
  };

  BranchTables(const plugin::detail::TreeFoldEntry& fold,
               std::vector<plugin::detail::Parameter> parameters,
               std::shared_ptr<const Branches> branches, std::shared_ptr<BytesLeft> bytes_left);

  // There is a table for each size from 1 to this.
  Symbol most_nodes() const { return most_nodes_.load(std::memory_order_acquire); }
  const Table& of(Symbol nodes) const { return tables_[nodes]; }

  // Counts trees that had, or are about to have, smaller tables than they could use. Returns
  // whether the next table is due.
  bool fall_short(std::size_t trees);
  // Builds it, unless another thread is doing so. It calls the plugin.
  void grow(const StopFlag& halt);

 private:
  bool is_due() const;
  bool fill(Table& table, Symbol nodes, const StopFlag& halt, std::size_t& bytes) const;

  const plugin::detail::TreeFoldEntry& fold_;
  std::vector<plugin::detail::Parameter> parameters_;
  std::shared_ptr<const Branches> branches_;
  std::shared_ptr<BytesLeft> bytes_left_;

  std::array<Table, Branches::kMostNodes + 1> tables_;
  std::atomic<Symbol> most_nodes_ = 0;
  std::atomic<bool> can_grow_ = true;
  std::atomic<std::size_t> short_trees_ = 0;
  std::mutex growing_;
};

}  // namespace rankwise::detail
