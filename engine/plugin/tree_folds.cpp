#include "engine/plugin/tree_folds.hpp"

#include <dlfcn.h>

#include <algorithm>
#include <map>

#include "engine/plugin/calls.hpp"
#include "engine/plugin/tree_caller.hpp"
#include "kernels/base/error.hpp"

namespace rankwise::detail {
namespace tree_folds {
namespace {

using plugin::detail::Fault;
using plugin::detail::TreeStatisticEntry;

const TreeStatisticEntry* last_entry_of(const PluginContext& plugin) {
  const auto ask =
      reinterpret_cast<const void* (*)(int*)>(dlsym(plugin.library.handle, "rankwise_tree_folds"));
  if (ask == nullptr) return nullptr;
  int version = 0;
  const void* const last = ask(&version);
  if (version != plugin::detail::kTreeFoldVersion) {
    refuse(
        "the plugin {} has version {} of folds over trees, and this program has {}; compile it "
        "again, or pass its source",
        quote(plugin.file), version, plugin::detail::kTreeFoldVersion);
  }
  return static_cast<const TreeStatisticEntry*>(last);
}

DeclaredValues values_of(const TreeStatisticEntry& entry, const PluginContext& plugin) {
  Fault fault;
  const plugin::detail::Range range = entry.bounds(entry, plugin.parameter_list(), fault);
  return {entry.name, range, entry.is_real, fault};
}

}  // namespace
}  // namespace tree_folds

std::vector<Statistic> tree_fold_statistics(const PluginContext& plugin, const Family& family) {
  const auto bytes_left = std::make_shared<BranchTables::BytesLeft>(plugin.table_bytes);
  std::map<const plugin::detail::TreeFoldEntry*, std::shared_ptr<BranchTables>> tables;
  std::vector<Statistic> statistics;
  for (const auto* entry = tree_folds::last_entry_of(plugin); entry != nullptr;
       entry = entry->next) {
    if (!family.trees) {
      statistics.push_back({.name = entry->name,
                            .definition = "From a plugin.",
                            .bounds = {},
                            .unavailable = fmt::format(
                                "{} is a fold over trees, and the objects of {} are not trees "
                                "with a vertex",
                                quote(entry->name), family.title())});
      continue;
    }
    std::shared_ptr<BranchTables>& shared = tables[entry->fold];
    if (!shared && family.trees->branches) {
      shared = std::make_shared<BranchTables>(*entry->fold, plugin.parameters,
                                              family.trees->branches, bytes_left);
    }
    statistics.push_back(tree_folds::statistic_of(std::make_shared<tree_folds::BoundResult>(
        tree_folds::BoundResult{.entry = *entry,
                                .plugin = plugin,
                                .title = fmt::format("the statistic {} of the plugin {}",
                                                     quote(entry->name), quote(plugin.file)),
                                .form = family.form(),
                                .trees = family.trees,
                                .tables = shared,
                                .declared = tree_folds::values_of(*entry, plugin)})));
  }
  std::ranges::reverse(statistics);
  return statistics;
}

}  // namespace rankwise::detail
