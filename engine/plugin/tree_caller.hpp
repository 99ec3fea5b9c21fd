#pragma once

#include <memory>
#include <string>

#include "engine/plugin/branch_tables.hpp"
#include "engine/plugin/calls.hpp"
#include "engine/plugin/context.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail::tree_folds {

// One result of a fold, for one family.
struct BoundResult {
  const plugin::detail::TreeStatisticEntry& entry;
  PluginContext plugin;
  std::string title;
  Form form;  // for messages
  std::shared_ptr<const TreeFolding> trees;
  std::shared_ptr<BranchTables> tables;  // null if the family has no branches
  DeclaredValues declared;
};

Statistic statistic_of(const std::shared_ptr<const BoundResult>& result);

}  // namespace rankwise::detail::tree_folds
