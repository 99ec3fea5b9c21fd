#include "kernels/methods/runs/run_tiles.hpp"

#include <algorithm>
#include <utility>

#include "kernels/methods/runs/run_player.hpp"

namespace rankwise::detail {
namespace {

// Long runs are replayed. The objects between them come from the cursor, and go out whole.
class RunTiles final : public TileStream {
 public:
  RunTiles(const Order& order, Coding coding, RunRule rule, CacheId id)
      : cursor_at_rank_(rule.run_cursor ? rule.run_cursor : order.steps.cursor),
        unrank_(order.unrank),
        coding_(std::move(coding)),
        rule_(std::move(rule)),
        cache_(id) {}

  void seek(const BigInt& rank) override {
    start_at(rank);
    is_aligned_ = rank == 0;
    may_look_back_ = !is_aligned_;
    blind_ = 0;
  }

  Tile next(std::size_t most) override {
    if (std::exchange(may_look_back_, false) && most >= kFewestWorthLookingBack) look_back();
    return take(most);
  }

 private:
  static constexpr std::size_t kFewestWorthLookingBack = 1024;
  static constexpr std::size_t kMostWhole = 512;

  void start_at(const BigInt& rank) {
    origin_ = rank;
    taken_ = plain_left_ = 0;
    run_size_ = lane_ = 0;
    cursor_ = cursor_at_rank_(rank);
    ahead_ = cursor_->next();
  }

  // After a seek into a run: finds its start by bisection, which is far quicker than walking to its
  // end. Whatever change of the fixed part this finds is the start of some run.
  void look_back() {
    constexpr std::uint64_t kFarthest = 1 << 20;
    if (!ahead_) return;
    const BigInt target = origin_;
    rule_.split(*ahead_, frame_);
    const auto is_outside = [&](std::uint64_t distance) {
      if (distance > target) return true;
      rule_.split(unrank_(target - distance), other_);
      other_.ends_run = false;
      return !frame_.continues(other_);
    };
    std::uint64_t inside = 0;
    std::uint64_t outside = kFewestWorthLookingBack;
    for (; !is_outside(outside); inside = std::exchange(outside, 4 * outside)) {
      if (outside >= kFarthest) return;
    }
    while (outside - inside > 1) {
      const std::uint64_t between = (inside + outside) / 2;
      (is_outside(between) ? outside : inside) = between;
    }
    start_at(target - inside);
    is_aligned_ = true;
    while (taken_ < inside) {
      if (lane_ == run_size_) {
        take(1);
        continue;
      }
      const std::size_t skipped = std::min<std::size_t>(inside - taken_, run_size_ - lane_);
      lane_ += skipped;
      taken_ += skipped;
    }
  }

  Tile take(std::size_t most) {
    if (run_size_ > 0 && lane_ == run_size_) leave_run();
    objects_.clear();
    while (run_size_ == 0 && ahead_ && objects_.size() < std::min(most, kMostWhole)) {
      if (plain_left_ == 0 && !plan_ahead(*ahead_)) break;
      objects_.push_back(*ahead_);
      ahead_ = cursor_->next();
      ++taken_;
      if (--plain_left_ > 0 || !std::exchange(is_watching_, false) || !ahead_) continue;
      rule_.split(*ahead_, other_);
      is_aligned_ = !other_.continues(frame_);
    }
    if (run_size_ == 0) return {.size = objects_.size(), .objects = &objects_};
    const Tile tile = player_.tile(lane_, most);
    lane_ += tile.size;
    taken_ += tile.size;
    return tile;
  }

  // Decides how many objects to take from the cursor. False if a long run starts here instead.
  bool plan_ahead(ObjectView object) {
    // Where all runs are short, looking them up only costs time.
    constexpr std::size_t kPatience = 2 * kMostWhole;
    constexpr std::size_t kLongestBlind = 1 << 16;
    rule_.split(object, frame_);
    is_watching_ = !is_aligned_;
    if (is_watching_) {
      plain_left_ = 1;
      return true;
    }
    if (cache_.renew_if_full()) in_short_runs_ = 0;
    key_ = frame_.middle;
    key_.push_back(frame_.context);
    const LearntRun& run = cache_.get(key_, [&] { return learn(object); });
    if (run.size < LearntRun::kShortest) {
      in_short_runs_ += plain_left_ = run.size;
      if (in_short_runs_ > kPatience) {
        plain_left_ = blind_ = std::clamp(2 * blind_, kPatience, kLongestBlind);
        in_short_runs_ = 0;
        is_aligned_ = false;
      }
      return true;
    }
    in_short_runs_ = blind_ = 0;
    if (objects_.size() > 0) return false;
    player_.begin(run, object, frame_);
    run_size_ = run.size;
    lane_ = 0;
    return false;
  }

  LearntRun learn(ObjectView first) const {
    const std::unique_ptr<Cursor> cursor = rule_.cursor_at
                                               ? rule_.cursor_at({first.begin(), first.end()})
                                               : cursor_at_rank_(origin_ + taken_);
    cursor->next();
    return LearntRun::from(*cursor, first, frame_, rule_, coding_);
  }

  void leave_run() {
    const Object& last = player_.object_at(run_size_ - 1);
    if (rule_.run_cursor) {
      static_cast<RunCursor&>(*cursor_).end_run(last, frame_.front.size());
    } else {
      cursor_ = rule_.cursor_at ? rule_.cursor_at(last) : cursor_at_rank_(origin_ + (taken_ - 1));
      cursor_->next();
    }
    ahead_ = cursor_->next();
    run_size_ = lane_ = 0;
  }

  std::function<std::unique_ptr<Cursor>(const BigInt&)> cursor_at_rank_;
  std::function<Object(const BigInt&)> unrank_;
  Coding coding_;
  RunRule rule_;
  CacheHandle cache_;
  RunPlayer player_{coding_};

  // The next object has the rank origin_ + taken_.
  BigInt origin_;
  std::uint64_t taken_ = 0;
  std::size_t run_size_ = 0;  // of the one being replayed; else the next object is `ahead_`
  std::size_t lane_ = 0;
  std::unique_ptr<Cursor> cursor_;
  std::optional<ObjectView> ahead_;

  std::size_t plain_left_ = 0;  // objects to take from the cursor
  bool is_aligned_ = false;     // a run starts after those
  bool is_watching_ = false;    // for the end of a run, whose latest object has frame_
  bool may_look_back_ = false;
  std::size_t in_short_runs_ = 0;
  std::size_t blind_ = 0;

  RunFrame frame_;
  RunFrame other_;
  Object key_;
  ObjectList objects_;
};

}  // namespace

std::unique_ptr<TileStream> run_tiles(const Order& order, const Coding& coding, const RunRule& rule,
                                      CacheId id) {
  return std::make_unique<RunTiles>(order, coding, rule, id);
}

}  // namespace rankwise::detail
