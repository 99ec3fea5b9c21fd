#include "engine/plan.hpp"

#include <utility>

#include <algorithm>
#include "engine/aggregate/histogram.hpp"
#include "engine/expression/graph.hpp"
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
  if (!program.graph().arrays().empty()) return false;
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

bool has_arrays(const std::vector<Program::Value>& values) {
  return std::ranges::count(values, ValueKind::array, &Program::Value::kind) != 0;
}

std::vector<Program::Id> ids_of(const std::vector<Program::Value>& values) {
  std::vector<Program::Id> ids;
  for (const auto& [kind, id] : values) {
    if (kind != ValueKind::array) ids.push_back(id);
  }
  return ids;
}

Plan::Plan(Job planned, Family of, Order in, Prunes when)
    : job(std::move(planned)),
      family(std::move(of)),
      order(std::move(in)),
      program(family, {.prunes = when != Prunes::never,
                       .tolerance = job.tolerance.value_or(kUsualTolerance),
                       .order = job.order}),
      prunes(when) {
  add_expressions();
  std::optional<Pruning::Objective> bounded;
  if (job.search && job.search->top && objective && groups.empty())
    bounded = {.id = *objective, .is_least = job.search->goal == Search::Goal::least};
  if (prunes != Prunes::never) pruning = Pruning::of(program, order, where, bounded);
  plan_merging();
  if (order.rank && (job.command == "stats" || job.search) && reads_only_tree_folds(program, order))
    order.tiles = family.trees->tiles;
}

void Plan::add_expressions() {
  job.kinds.clear();
  if (!job.where.empty()) where = program.add(job.where);
  if (!job.up_to.empty()) where = program.add_up_to(where, job.up_to);
  for (const std::vector<std::string>& columns : job.tables()) {
    if (job.finds_classes()) break;
    auto& table = tables.emplace_back();
    for (const std::string& text : columns) table.push_back(add_grouping(text));
  }
  for (const std::string& text : job.sums) {
    sums.push_back(program.add_summand(text));
    if (sums.back().kind == ValueKind::real) job.kinds[text] = ValueKind::real;
  }
  if (const auto& search = job.search) {
    if (search->has_objective()) objective = add_printed(search->objective).id;
    if (job.kind_of(search->objective) == ValueKind::array)
      refuse("{} is an array, and --min and --max need a number", quote(search->objective));
    for (const std::string& text : search->groups) groups.push_back(add_grouping(text));
    for (const std::string& text : search->with) with.push_back(add_printed(text));
  }
  if (job.finds_classes()) with = groups;
  if (job.listing) {
    family.form(job.listing->form);
    for (const std::string& text : job.listing->with) with.push_back(add_printed(text));
  }
  const double tolerance = program.graph().tolerance();
  job.tolerance = program.graph().has_reals ? std::optional(tolerance) : std::nullopt;
  if (Program narrowing(family); tolerance != kUsualTolerance && !job.within.empty()) {
    narrowing.add(job.within);
    if (narrowing.graph().has_reals)
      refuse("--tolerance does not reach --within; compare reals in --where");
  }
}

Program::Value Plan::add_printed(const std::string& text) {
  const Program::Value value = program.add_value(text);
  if (value.kind != ValueKind::integer) job.kinds[text] = value.kind;
  return value;
}

Program::Value Plan::add_grouping(const std::string& text) {
  const Program::Value value = add_printed(text);
  if (value.kind == ValueKind::real)
    refuse("--by cannot group by a real value; take floor or round of {}, as in round(1000 * ({}))",
           quote(text), text);
  return value;
}

void Plan::plan_merging() {
  std::vector<Program::Value> values = with;
  for (const auto& more : tables) values.insert(values.end(), more.begin(), more.end());
  for (const auto* more : {&groups, &sums}) values.insert(values.end(), more->begin(), more->end());
  std::vector<Program::Id> read = ids_of(values);
  if (objective) read.push_back(*objective);
  const bool spells_objects = (job.command != "stats" && !job.search) || has_arrays(values);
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
  for (std::size_t i = 0; i < job.by.size(); ++i) {
    BigInt bins = 1;
    for (const Program::Id column : ids_of(tables[i])) {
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
