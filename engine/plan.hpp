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
  std::vector<std::vector<Program::Value>> tables;
  std::vector<Program::Value> sums;
  std::vector<Program::Value> groups;  // of a search
  std::optional<Program::Id> objective;
  Prunes prunes;
  std::optional<Pruning> pruning;
  std::vector<Program::Value> with;  // of a search or a listing
  std::unique_ptr<Shortcut> shortcut;

 private:
  void add_expressions();
  Program::Value add_printed(const std::string& text);
  Program::Value add_grouping(const std::string& text);
  void plan_merging();
};

bool has_arrays(const std::vector<Program::Value>& values);
// Of those that are not arrays.
std::vector<Program::Id> ids_of(const std::vector<Program::Value>& values);

}  // namespace rankwise::detail
