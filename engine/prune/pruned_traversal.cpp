#include "engine/prune/pruned_traversal.hpp"

#include <algorithm>
#include <utility>

#include "engine/run/clock.hpp"

namespace rankwise::detail {
namespace {

constexpr double kSearchTurn = 0.0005;
constexpr double kShortestPlainTurn = 0.001;
constexpr double kLongestPlainTurn = 0.064;
// Skipped objects without ranks cannot be counted, so a job this short skips none.
constexpr double kFirstTurnWithoutRanks = 0.25;
// A turn lasts at least so many times what it takes to find a rank.
constexpr double kOverheadOneIn = 30;
constexpr double kBestPlainRate = 4e9;
// Tiles get quicker as their tables are built, so an old measurement counts for less and less.
// That fades as the measurements add up.
constexpr double kFirstDoubt = 0.1;
constexpr double kLastDoubt = 0.01;
constexpr double kDoubtKept = 0.8;
constexpr unsigned kFewestSearched = 256;
constexpr unsigned kTilesBetweenLooks = 16;

}  // namespace

PrunedTraversal::PrunedTraversal(std::unique_ptr<Traversal> plain, MakeSearch make_search,
                                 bool ranked, bool eager)
    : plain_(std::move(plain)),
      make_search_(std::move(make_search)),
      ranked_(ranked),
      eager_(eager),
      searching_(ranked || eager),
      turn_seconds_(searching_ ? kSearchTurn : kFirstTurnWithoutRanks),
      plain_turn_seconds_(kShortestPlainTurn),
      plain_rate_(kBestPlainRate / 40),
      doubt_(kFirstDoubt) {}

void PrunedTraversal::start(const BigInt& from, const BigInt& to, const StopFlag& halt) {
  to_ = to;
  halt_ = &halt;
  begin(from);
}

void PrunedTraversal::begin(const BigInt& from) {
  if (searching_ && (eager_ || !ranked_ || to_ - from >= kFewestSearched) && start_search(from)) {
    current_ = search_.get();
  } else {
    current_ = plain_.get();
    plain_->start(from, to_, *halt_);
  }
  counted_to_ = from;
  counted_until_ = now();
}

bool PrunedTraversal::start_search(const BigInt& from) {
  if (!make_search_) return false;
  try {
    const bool is_new = !search_;
    if (is_new) search_ = make_search_();
    search_->start(from, to_, *halt_);
    if (is_new) {
      // A refusal to rank must come before any object does.
      search_->next(1, true);
      search_->reached();
      search_->start(from, to_, *halt_);
    }
    return true;
  } catch (const Error& error) {
    if (error.status() != ExitStatus::bad_usage) throw;
    make_search_ = nullptr;
    return false;
  }
}

Tile PrunedTraversal::next(std::size_t most, const StopFlag& pause) {
  const bool is_turn = (current_ == search_.get()) == searching_;
  if (!eager_ && make_search_ && is_turn && (searching_ || ++tiles_ % kTilesBetweenLooks == 0)) {
    const double time = now();
    if (spent_ + time - counted_until_ > turn_seconds_) review(time);
    if (*halt_ || current_->is_done()) return {};
  }
  return current_->next(most, pause);
}

// It is asked at the end of every interval, so a turn is counted up here.
BigInt PrunedTraversal::reached() {
  const double time = now();
  BigInt position = current_->reached();
  covered_ += position - std::exchange(counted_to_, position);
  spent_ += time - counted_until_;
  counted_until_ = now();
  return position;
}

void PrunedTraversal::review(double time) {
  const BigInt position = reached();
  if (spent_ < turn_seconds_ || position >= to_) return;

  const bool was_searching = searching_;
  if (!searching_) {
    if (ranked_) plain_rate_ = covered_.get_d() / spent_;
    doubt_ = std::max(kLastDoubt, kDoubtKept * doubt_);
    searching_ = ranked_ || wins_rehearsal(position);
  } else if (search_has_won()) {
    plain_turn_seconds_ = kShortestPlainTurn;
    plain_rate_ = std::min(kBestPlainRate, (1 + doubt_) * plain_rate_);
  } else {
    plain_turn_seconds_ = std::min(2 * plain_turn_seconds_, kLongestPlainTurn);
    searching_ = false;
  }
  if (search_) work_before_ = search_->work();
  // Where nodes are slow, the search overruns its turn, and the plain one must stretch alike.
  const double overrun = was_searching && !searching_ ? spent_ / kSearchTurn : 1;
  spent_ = 0;
  covered_ = 0;
  const double ranking_seconds = counted_until_ - time;
  if (searching_ != was_searching) begin(position);
  const double turn = searching_ ? kSearchTurn : plain_turn_seconds_;
  turn_seconds_ =
      turn * std::max(overrun, kOverheadOneIn * std::min(ranking_seconds, 0.01) / kSearchTurn);
}

// Without ranks, skipping anything spoils the number visited. So the search first shows that it
// pays, on objects that it throws away.
bool PrunedTraversal::wins_rehearsal(const BigInt& from) {
  constexpr std::size_t kFewLanes = 64;
  const double started = now();
  work_before_ = search_ ? search_->work() : PrefixSearch::Work{};
  if (!start_search(from)) return false;
  while (!search_->is_done() && now() - started < kSearchTurn) search_->next(kFewLanes, true);
  skipped_in_rehearsals_ += search_->work().skipped - work_before_.skipped;
  const bool wins = search_has_won();
  if (!wins) plain_turn_seconds_ = std::min(2 * plain_turn_seconds_, kLongestPlainTurn);
  counted_until_ = now();
  return wins;
}

// The positions of an order without ranks are too uneven to give a rate.
bool PrunedTraversal::search_has_won() const {
  constexpr double kObjectsForNode = 8;
  if (ranked_) return covered_ > plain_rate_ * spent_;
  const PrefixSearch::Work work = search_->work();
  return work.skipped - work_before_.skipped >
         kObjectsForNode * static_cast<double>(work.nodes - work_before_.nodes);
}

}  // namespace rankwise::detail
