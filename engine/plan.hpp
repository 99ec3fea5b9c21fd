#pragma once

#include <optional>
#include <vector>

#include "engine/expression/program.hpp"
#include "engine/job.hpp"
#include "engine/merge/shortcut.hpp"
#include "engine/prune/pruning.hpp"

namespace rankwise::detail {

// A job made ready to run on its family. Building one refuses whatever is wrong with the job.
struct Plan {
  // The last two never back off, which is for tests.
  enum class Prunes : std::uint8_t { never, where_it_pays, always, by_merging };

  Plan(Job planned, Family of, Order in, Prunes when = Prunes::where_it_pays);
  Plan(const Plan&) = delete;
  Plan& operator=(const Plan&) = delete;

  // Refuses a table that could pass kMostBins within so many objects.
  void require_small_tables(const BigInt& objects) const;

  Job job;
  Family family;
  Order order;
  Program program;

  std::optional<Program::Id> where;
  std::vector<std::vector<Program::Id>> tables;
  std::optional<Program::Id> objective;
  Prunes prunes;
  std::optional<Pruning> pruning;
  std::vector<Program::Id> with;  // of a search or a listing
  std::unique_ptr<Shortcut> shortcut;

 private:
  void plan_merging();
};

}  // namespace rankwise::detail
