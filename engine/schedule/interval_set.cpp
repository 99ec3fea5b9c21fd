#include "engine/schedule/interval_set.hpp"

#include <algorithm>

#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {

Interval Interval::part(const BigInt& index, const BigInt& parts) const {
  return {from + size() * index / parts, from + size() * (index + 1) / parts};
}

std::string Interval::text(std::size_t shard_bits) const {
  const auto shown = [&](const BigInt& position) {
    constexpr unsigned kMillion = 1'000'000;
    const BigInt shard = position >> shard_bits;
    const BigInt inside = position - (shard << shard_bits);
    if (inside == 0) return shard.get_str();
    return fmt::format("{}.{:06}", shard.get_str(),
                       BigInt(inside * kMillion >> shard_bits).get_ui());
  };
  return fmt::format("[{}, {})", shown(from), shown(to));
}

std::vector<Interval> IntervalSet::intervals() const {
  std::vector<Interval> all;
  all.reserve(ends_.size());
  for (const auto& [from, to] : ends_) all.push_back({from, to});
  return all;
}

std::string IntervalSet::text(std::size_t shard_bits) const {
  constexpr std::size_t kShown = 20;
  std::vector<std::string> shown;
  for (const auto& [from, to] : ends_) {
    if (shown.size() == kShown) {
      return fmt::format("{} and {} more", join(shown, ", "), pieces() - kShown);
    }
    shown.push_back(Interval{from, to}.text(shard_bits));
  }
  return join(shown, ", ");
}

std::optional<Interval> IntervalSet::overlap(const Interval& interval) const {
  auto last = ends_.lower_bound(interval.to);
  if (interval.empty() || last == ends_.begin() || (--last)->second <= interval.from) return {};
  return Interval{std::max(last->first, interval.from), std::min(last->second, interval.to)};
}

bool IntervalSet::covers(const Interval& interval) const {
  return interval.empty() || overlap(interval) == interval;
}

IntervalSet IntervalSet::gaps_in(const Interval& window) const {
  IntervalSet gaps;
  BigInt start = window.from;
  for (const auto& [from, to] : ends_) {
    gaps.add({start, std::min(from, window.to)});
    start = std::max(start, to);
  }
  gaps.add({start, window.to});
  return gaps;
}

void IntervalSet::add(const Interval& interval) {
  if (interval.empty()) return;
  if (const auto twice = overlap(interval)) fail("the ranks {} came twice", twice->text());
  size_ += interval.size();
  auto next = ends_.lower_bound(interval.from);
  const bool extends = next != ends_.begin() && std::prev(next)->second == interval.from;
  const auto joined = extends ? std::prev(next) : ends_.emplace_hint(next, interval.from, 0);
  joined->second = interval.to;
  if (next != ends_.end() && next->first == interval.to) {
    joined->second.swap(next->second);
    ends_.erase(next);
  }
}

void IntervalSet::add(const IntervalSet& other) {
  for (const auto& [from, to] : other.ends_) add(Interval{from, to});
}

Interval IntervalSet::take_front(const BigInt& most) {
  if (ends_.empty()) return {};
  auto first = ends_.extract(ends_.begin());
  Interval taken{first.key(), std::min<BigInt>(first.key() + most, first.mapped())};
  size_ -= taken.size();
  if (taken.to < first.mapped()) {
    first.key() = taken.to;
    ends_.insert(std::move(first));
  }
  return taken;
}

Interval IntervalSet::take_round_front(const BigInt& most) {
  if (ends_.empty() || most <= 1) return take_front(1);
  const auto& [from, to] = *ends_.begin();
  if (from + most >= to) return take_front(most);
  const std::size_t zeros = std::max<std::size_t>(mpz_sizeinbase(most.get_mpz_t(), 2), 3) - 3;
  return take_front(((from + most) >> zeros << zeros) - from);
}

void IntervalSet::cut(const BigInt& end) {
  while (!ends_.empty() && ends_.rbegin()->second > end) {
    const auto last = std::prev(ends_.end());
    size_ -= last->second - std::max(last->first, end);
    if (last->first < end) {
      last->second = end;
    } else {
      ends_.erase(last);
    }
  }
}

}  // namespace rankwise::detail
