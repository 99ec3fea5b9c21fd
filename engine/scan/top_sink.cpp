#include "engine/scan/top_sink.hpp"

#include <algorithm>

#include "engine/aggregate/column_scan.hpp"
#include "engine/scan/witness_sink.hpp"

namespace rankwise::detail {

void Leaders::add(Bar entry, std::size_t wanted) {
  const std::scoped_lock lock(mutex_);
  best_.push(std::move(entry));
  if (best_.size() > wanted) best_.pop();
  if (best_.size() == wanted) raise_under_lock(best_.top());
}

void Leaders::raise(const Bar& bar) {
  const std::scoped_lock lock(mutex_);
  raise_under_lock(bar);
}

void Leaders::raise_under_lock(const Bar& bar) {
  if (bar_ && !(bar < *bar_)) return;
  bar_ = bar;
  ++version_;
}

std::optional<Bar> Leaders::bar_after(std::uint64_t& version) {
  if (version == version_.load(std::memory_order_relaxed)) return std::nullopt;
  const std::scoped_lock lock(mutex_);
  version = version_;
  return bar_;
}

void TopSink::start(const BigInt& position) {
  passed_ = position - 1;
  follow_bar(true);
}

// Of two objects that tie, the earlier wins.
void TopSink::follow_bar(bool has_moved) {
  std::optional<Bar> raised = leaders_.bar_after(version_);
  if (!raised && !has_moved) return;
  if (raised) bar_ = std::move(raised);
  if (bar_) worst_key_ = bar_->key - (bar_->position <= passed_ && bar_->key > INT64_MIN ? 1 : 0);
}

void TopSink::add(const Matches& matches) {
  follow_bar(false);
  const Bounds range = range_of(*values_, matches.lanes);
  if (std::min(search_.key_of(range.least), search_.key_of(range.most)) > worst_key_) return;
  const auto key_of = [this](Lane lane) { return search_.key_of(values_->get(lane)); };
  chosen_lanes(matches.lanes, lanes_);
  std::erase_if(lanes_, [&](Lane lane) { return key_of(lane) > worst_key_; });
  const auto kept = lanes_.begin() + std::min(lanes_.size(), search_.limit);
  std::ranges::partial_sort(lanes_, kept, {},
                            [&](Lane lane) { return std::pair(key_of(lane), lane); });
  lanes_.erase(kept, lanes_.end());

  Findings in_tile;
  for (const Lane lane : lanes_) {
    BigInt position = matches.traversal.position_of(lane);
    describe_witness(plan_, search_, matches.evaluator.reader().object(lane), std::move(position),
                     witness_);
    witness_.key = key_of(lane);
    in_tile.witnesses.push_back(witness_);
    passed_ = std::max(passed_, witness_.position);
    leaders_.add({.key = witness_.key, .position = witness_.position}, search_.limit);
  }
  found_.merge(std::move(in_tile), search_);
  follow_bar(true);
}

}  // namespace rankwise::detail
