#pragma once

#include <memory>

#include "engine/prune/prefix_search.hpp"

namespace rankwise::detail {

// Searches by prefixes where that pays, and elsewhere reads the order's own tiles, which are up to
// a hundred times as quick for each object. It tries the search for a moment, and compares the two
// by the ranks that they cover in a second. Each time the search loses, it waits twice as long
// before the next try, so neither a dense filter nor a thin one loses more than a small factor.
class PrunedTraversal final : public Traversal {
 public:
  using MakeSearch = std::function<std::unique_ptr<PrefixSearch>()>;

  // An `eager` one never backs off, which is for tests.
  PrunedTraversal(std::unique_ptr<Traversal> plain, MakeSearch make_search, bool ranked,
                  bool eager);

  void start(const BigInt& from, const BigInt& to, const StopFlag& halt) override;
  Tile next(std::size_t most, const StopFlag& pause) override;
  bool is_done() const override { return current_->is_done(); }
  BigInt reached() override;
  BigInt position_of(std::size_t lane) override { return current_->position_of(lane); }

  bool all_match() const { return current_ == search_.get() && search_->all_match(); }
  bool has_skipped() const { return search_ && search_->work().skipped > skipped_in_rehearsals_; }

 private:
  void begin(const BigInt& from);
  bool start_search(const BigInt& from);
  void review(double time);
  bool wins_rehearsal(const BigInt& from);
  bool search_has_won() const;

  std::unique_ptr<Traversal> plain_;
  MakeSearch make_search_;  // none, if the order refuses to rank at this size
  std::unique_ptr<PrefixSearch> search_;
  Traversal* current_ = nullptr;
  bool ranked_;
  bool eager_;
  BigInt to_;
  const StopFlag* halt_ = nullptr;

  // A turn is a stretch of time for one of the two. It may span several intervals.
  bool searching_;
  double turn_seconds_;
  double spent_ = 0;
  BigInt covered_ = 0;
  PrefixSearch::Work work_before_;
  double skipped_in_rehearsals_ = 0;
  double counted_until_ = 0;
  BigInt counted_to_;
  unsigned tiles_ = 0;

  double plain_turn_seconds_;
  double plain_rate_;  // ranks a second
  double doubt_;       // by which that grows in each turn of the search
};

}  // namespace rankwise::detail
