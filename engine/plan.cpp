#include "engine/plan.hpp"

#include <utility>

#include <algorithm>
#include "engine/aggregate/histogram.hpp"
#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"
#include "kernels/model/tree_folding.hpp"

namespace rankwise::detail {
namespace {

bool reads_only_tree_folds(const Program& program, const Order& order) {
  using expression::Operation;
  const Family& family = program.family();
  if (!family.trees || !family.trees->tiles) return false;
  if (order.name != family.order().name || !family.within.empty()) return false;
  bool folds = false;
  for (const expression::Node& node : program.graph().nodes()) {
    if (node.operation == Operation::number || node.operation == Operation::length) return false;
    if (node.operation != Operation::statistic) continue;
    if (!program.graph().statistic_of(node).tree_fold) return false;
    folds = true;
  }
  return folds;
}

}  // namespace

Plan::Plan(Job planned, Family of, Order in, Prunes when)
    : job(std::move(planned)),
      family(std::move(of)),
      order(std::move(in)),
      program(family, when != Prunes::never),
      prunes(when) {
  if (!job.where.empty()) where = program.add(job.where);
  for (const std::string& list : job.by) {
    auto& table = tables.emplace_back();
    for (const std::string& text : split_expressions(list)) table.push_back(program.add(text));
  }
  if (job.search) {
    if (job.search->has_objective()) objective = program.add(job.search->objective);
    for (const std::string& text : job.search->with) with.push_back(program.add(text));
  }
  if (job.listing) {
    family.form(job.listing->form);
    for (const std::string& text : job.listing->with) with.push_back(program.add(text));
  }
  std::optional<Pruning::Objective> bounded;
  if (job.search && job.search->top && objective)
    bounded = {.id = *objective, .is_least = job.search->goal == Search::Goal::least};
  if (prunes != Prunes::never) pruning = Pruning::of(program, order, where, bounded);
  plan_merging();
  if (order.rank && (job.command == "stats" || job.search) && reads_only_tree_folds(program, order))
    order.tiles = family.trees->tiles;
}

void Plan::plan_merging() {
  std::vector<Program::Id> read = with;
  for (const auto& table : tables) read.insert(read.end(), table.begin(), table.end());
  if (objective) read.push_back(*objective);
  const bool spells_objects = job.command != "stats" && !job.search;
  const bool folds_users = std::ranges::any_of(program.graph().nodes(), [&](const auto& node) {
    if (node.operation != expression::Operation::statistic) return false;
    const Statistic& statistic = program.graph().statistic_of(node);
    return statistic.is_users && !statistic.folds.empty();
  });
  // Under --top, the bound skips more than the filter does.
  if ((where || folds_users) && prunes != Prunes::never && prunes != Prunes::always &&
      !job.keeps_top()) {
    shortcut =
        Shortcut::of(program, order,
                     {.where = where,
                      .read = read,
                      .spells_objects = spells_objects,
                      // A search that uses every term beats a diagram of some of them.
                      .may_relax = !pruning || !pruning->uses_all || prunes == Prunes::by_merging,
                      .is_eager = prunes == Prunes::by_merging});
  }
  if (where) read.push_back(*where);
  if (order.folded_tiles && !spells_objects && read_only_folds(program, read, order.folded_machine))
    order.tiles = order.folded_tiles;
}

void Plan::require_small_tables(const BigInt& objects) const {
  // A filter may leave few bins, and one column's bounds may be far from tight. Those tables
  // meet the limit when they really pass it.
  if (where || objects <= kMostBins) return;
  for (std::size_t i = 0; i < tables.size(); ++i) {
    BigInt bins = 1;
    for (const Program::Id column : tables[i]) {
      const std::uint64_t spread = program.bounds(column).spread();
      if (spread < kMostBins) bins *= spread + 1;
    }
    if (bins > kMostBins) {
      refuse(
          "--by {} could need {} bins, and a table is limited to {}; use fewer columns, "
          "coarser ones such as 'a / 10', or several --by",
          quote(job.by[i]), bins.get_str(), kMostBins);
    }
  }
}

}  // namespace rankwise::detail
