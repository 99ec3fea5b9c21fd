#include "engine/scan/contest_sink.hpp"

#include <algorithm>
#include <utility>

#include "engine/aggregate/column_scan.hpp"
#include "engine/scan/witness_sink.hpp"

namespace rankwise::detail {
namespace {

// The first lane from `lane` on whose key is within its cell's bar, or else `size`.
template <class T>
std::size_t next_within_bar(const Column& values, std::int64_t flip, const std::uint16_t* cells,
                            const std::int64_t* bars, std::size_t lane, std::size_t size) {
  constexpr std::size_t kBlock = 8;
  const T* const lanes = values.lanes<T>();
  const std::int64_t least = values.bounds().least;
  const auto is_within = [&](std::size_t i) {
    return (Column::value_of(lanes[i], least) ^ flip) <= bars[cells[i]];
  };
  for (; lane + kBlock <= size; lane += kBlock) {
#pragma GCC unroll 8
    for (std::size_t i = 0; i < kBlock; ++i) {
      if (is_within(lane + i)) [[unlikely]]
        return lane + i;
    }
  }
  while (lane < size && !is_within(lane)) ++lane;
  return lane;
}

}  // namespace

ContestSink::ContestSink(const Plan& plan, Program::Id objective)
    : plan_(plan),
      objective_(objective),
      rules_(plan.job),
      counts_ties_(plan.groups.empty() && !rules_.search.top),
      groups_(plan.program, plan.groups) {}

void ContestSink::start(const BigInt& position) {
  if (position > latest_) return;
  latest_ = -1;
  for (Standing& standing : standings_) standing.earlier = {};
  std::ranges::fill(bars_, INT64_MAX);
  worst_key_ = INT64_MAX;
}

void ContestSink::evaluate(const Matches& matches) {
  groups_.evaluate(matches);
  values_ = &matches.evaluator.column(objective_, matches.lanes);
}

void ContestSink::add(const Matches& matches) {
  groups_.number_arrays(matches);
  if (numbers_.find_cells(groups_.columns(), matches.lanes))
    bars_.assign(numbers_.cell_count(), INT64_MAX);
  if (!matches.lanes.is_everything()) {
    chosen_lanes(matches.lanes, lanes_);
    for (const Lane lane : lanes_) {
      if (rules_.search.key_of(values_->get(lane)) <= bars_[numbers_.cells()[lane]])
        consider(matches, lane);
    }
    return;
  }
  const std::size_t size = matches.lanes.size;
  const std::int64_t flip = rules_.search.key_of(0);
  with_lane_type(values_->width(), [&]<class T>(T) {
    for (std::size_t lane = 0; (lane = next_within_bar<T>(*values_, flip, numbers_.cells(),
                                                          bars_.data(), lane, size)) < size;
         ++lane) {
      consider(matches, static_cast<Lane>(lane));
    }
  });
}

std::int64_t ContestSink::bar_of(const Standing& standing) const {
  if (counts_ties_ || standing.earlier.empty() || standing.earlier.size() < rules_.search.limit)
    return standing.reach;
  return std::min(standing.reach, std::max(standing.earlier.top(), INT64_MIN + 1) - 1);
}

void ContestSink::consider(const Matches& matches, Lane lane) {
  const std::size_t group = numbers_.group_of(lane);
  if (group == standings_.size()) standings_.emplace_back();
  Standing& standing = standings_[group];
  const Search& search = rules_.search;
  if (const std::int64_t key = search.key_of(values_->get(lane)); key <= standing.reach) {
    if (counts_ties_) ++attained_[key];
    if (!search.top) standing.reach = std::min(standing.reach, rules_.reach_of(key));
    std::priority_queue<std::int64_t>& earlier = standing.earlier;
    if (earlier.size() < search.limit || (!earlier.empty() && key < earlier.top())) {
      earlier.push(key);
      if (earlier.size() > search.limit) earlier.pop();
      if (earlier.size() == search.limit)
        standing.reach = std::min(standing.reach, rules_.reach_of(earlier.top()));
      enter(matches, lane, key, group);
    }
  }
  worst_key_ = bars_[numbers_.cells()[lane]] = bar_of(standing);
}

void ContestSink::enter(const Matches& matches, Lane lane, std::int64_t key, std::size_t group) {
  constexpr std::size_t kFewestThinned = 4;
  Standing& standing = standings_[group];
  if (standing.fresh.empty()) improved_.push_back(group);
  Witness contender{.position = {}, .object = {}, .key = key};
  latest_ = matches.traversal.position_of(lane);
  describe_witness(plan_, rules_.search, matches.evaluator.reader().object(lane), latest_,
                   contender);
  Integers cells;
  const Contest::Group values = values_of(group);
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (plan_.groups[i].kind == ValueKind::array) cells.push_back(std::ssize(values[i]));
    cells.insert(cells.end(), values[i].begin(), values[i].end());
  }
  contender.with.insert(contender.with.begin(), cells.begin(), cells.end());
  const auto place =
      std::ranges::upper_bound(standing.fresh, latest_, std::less<>(), &Witness::position);
  standing.fresh.insert(place, std::move(contender));
  if (standing.fresh.size() < 2 * standing.thinned_to + kFewestThinned) return;
  rules_.thin(standing.fresh);
  standing.thinned_to = standing.fresh.size();
}

Contest::Group ContestSink::values_of(std::size_t group) const {
  Contest::Group values;
  for (const std::int64_t value : numbers_.values_of(group)) values.push_back({value});
  for (const std::size_t column : groups_.array_columns()) {
    const auto array = groups_.arrays()[values[column].front()];
    values[column].assign(array.begin(), array.end());
  }
  return values;
}

Contest ContestSink::take() {
  require_groups(standings_.size());
  Contest found;
  for (const std::size_t group : std::exchange(improved_, {})) {
    found.contenders[values_of(group)] = std::exchange(standings_[group].fresh, {});
    standings_[group].thinned_to = 0;
  }
  for (const auto& [key, count] : std::exchange(attained_, {})) found.attained[key] = count;
  return found;
}

}  // namespace rankwise::detail
