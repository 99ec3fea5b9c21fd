#include "engine/aggregate/contest.hpp"

#include <algorithm>
#include <iterator>
#include <numeric>
#include <queue>

#include "engine/expression/real_math.hpp"
#include "kernels/base/error.hpp"
#include "kernels/base/real.hpp"

namespace rankwise::detail {
namespace {

// Their indices, by key and then by position.
std::vector<std::size_t> best_first(const std::vector<Witness>& contenders) {
  std::vector<std::size_t> order(contenders.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return contenders[i].key; });
  return order;
}

template <class Groups>
auto by_first_member(Groups& groups) {
  std::vector<decltype(groups.begin())> order;
  for (auto group = groups.begin(); group != groups.end(); ++group) order.push_back(group);
  std::ranges::sort(order, [](auto a, auto b) {
    return a->second.front().position < b->second.front().position;
  });
  return order;
}

}  // namespace

void require_groups(std::size_t groups) {
  if (groups > Search::kMostWitnesses)
    fail("a search is limited to {} groups; give --by fewer or coarser columns",
         Search::kMostWitnesses);
}

Contest::Rules::Rules(const Job& job)
    : search(job.search.value_or(Search{})), finds_classes(job.finds_classes()) {
  if (job.kind_of(search.objective) == ValueKind::real) tolerance_ = job.tolerance.value_or(0);
}

std::int64_t Contest::Rules::reach_of(std::int64_t key) const {
  if (tolerance_ == 0) return key;
  const double sign = search.goal == Search::Goal::least ? 1 : -1;
  return search.key_of(
      real_key(sign * expression::upper_tie(sign * real_of(search.key_of(key)), tolerance_)));
}

void Contest::Rules::thin(std::vector<Witness>& contenders) const {
  if (contenders.size() <= (search.top ? search.limit : 1)) return;
  const std::vector<std::size_t> order = best_first(contenders);
  const std::int64_t reach = reach_of(contenders[order[search.top ? search.limit - 1 : 0]].key);
  std::vector<bool> stays(contenders.size());
  std::priority_queue<std::size_t> earliest;  // among those so far, which are no worse
  for (const std::size_t i : order) {
    if (contenders[i].key > reach) break;
    if (earliest.size() == search.limit && i > earliest.top()) continue;
    stays[i] = true;
    earliest.push(i);
    if (earliest.size() > search.limit) earliest.pop();
  }
  std::vector<Witness> kept;
  for (std::size_t i = 0; i < stays.size(); ++i) {
    if (stays[i]) kept.push_back(std::move(contenders[i]));
  }
  contenders = std::move(kept);
}

void Contest::merge(Contest other, const Rules& rules) {
  if (rules.finds_classes) {
    contenders.merge(other.contenders);
    const auto order = by_first_member(contenders);
    for (std::size_t i = rules.search.limit; i < order.size(); ++i) contenders.erase(order[i]);
    return;
  }
  for (auto& [group, theirs] : other.contenders) {
    std::vector<Witness>& mine = contenders[group];
    const std::ptrdiff_t before = std::ssize(mine);
    std::ranges::move(theirs, std::back_inserter(mine));
    std::ranges::inplace_merge(mine, mine.begin() + before, std::less<>(), &Witness::position);
    rules.thin(mine);
  }
  require_groups(contenders.size());
  for (const auto& [key, count] : other.attained) attained[key] += count;
  if (!attained.empty())
    attained.erase(attained.upper_bound(rules.reach_of(attained.begin()->first)), attained.end());
}

// Under `--top`: the best and all that tie with it, by rank; then the same among the rest.
void Contest::each_winner(const Rules& rules,
                          const std::function<void(const Witness&)>& visit) const {
  if (rules.finds_classes) {
    for (const auto group : by_first_member(contenders))
      std::ranges::for_each(group->second, visit);
    return;
  }
  for (const auto& [group, all] : contenders) {
    std::vector<std::size_t> order = best_first(all);
    for (auto tie = order.begin(); tie != order.end();) {
      const std::int64_t reach = rules.reach_of(all[*tie].key);
      const auto end = std::find_if(tie, order.end(),
                                    [&, &all = all](std::size_t i) { return all[i].key > reach; });
      std::sort(tie, end);
      tie = end;
    }
    order.resize(std::min(order.size(), rules.search.limit));
    for (const std::size_t i : order) visit(all[i]);
  }
}

}  // namespace rankwise::detail
