// The search with prefixes in the lanes. A scalar search of a thin tree spends its time on branches
// that cannot be predicted. This one keeps a queue of open nodes for each depth, and a step takes a
// batch from the front of one queue and appends their surviving children to the next.
//
// Steps keep the sequence, so every node comes before all those of shallower queues. With 132 and
// 142 at depth 3, 21 and 24 at depth 2, and 3 and 4 at depth 1, all before 132 is done and nothing
// after it has been given out. So leaves need no sorting, and the search can stop after any step.

#include "engine/prune/lane_search.hpp"

#include <algorithm>
#include <utility>

#include "engine/prune/lane_step.hpp"

namespace rankwise::detail {
namespace {

class LaneSearch final : public PrefixSearch {
  using Mask = LanePlan::Mask;

 public:
  LaneSearch(const Family& family, std::unique_ptr<PrefixTree> tree, LanePlan plan, bool all_match)
      : plan_(std::move(plan)),
        length_(plan_.length()),
        least_(static_cast<Symbol>(family.numbers.least)),
        all_match_(all_match),
        end_(family.count()),
        tree_(std::move(tree)),
        scratch_(plan_.columns * kBatchRoom * sizeof(LanePlan::Word)) {
    for (const LanePlan::Step& step : plan_.steps) queues_.emplace_back(step.kept.size());
  }

  // Each node on the way to `from` stays in its queue, with the values after the path's.
  void start(const BigInt& from, const BigInt& to, const StopFlag& /*halt*/) override {
    from_ = from;
    to_ = to;
    limit_ = to < end_ ? tree_->place_of(to).path : Object{};
    const Object first = tree_->place_of(from).path;
    drop_all();
    advance_nodes(plan_, 0, queues_[0], queues_[0], scratch_);
    for (std::size_t depth = 0; depth < length_ && queues_[depth].size() > 0; ++depth) {
      const Mask open = open_at_front(depth);
      const int value = first[depth] - least_;
      if (masks::has(open, value)) {
        set_only_node(depth, masks::only<Mask>(value));
        advance(depth);
      }
      set_only_node(depth, open & ~masks::up_to<Mask>(value));
    }
  }

  Tile next(std::size_t most, const StopFlag& pause) override {
    // A step takes about a microsecond.
    constexpr int kMostRounds = 16;
    const std::size_t room = std::min(most, kTileLanes);
    leaves_.clear();
    for (int round = 0; round < kMostRounds && leaves_.size() < room && !is_done(); ++round) {
      run_round(room);
      if (!limit_.empty() && !is_done() && !is_before_limit(first_path())) drop_all();
      if (pause.load(std::memory_order_relaxed)) break;
    }
    return {.size = leaves_.size(), .objects = &leaves_};
  }

  bool is_done() const override {
    return std::ranges::all_of(queues_, [](const NodeQueue& queue) { return queue.size() == 0; });
  }

  BigInt reached() override {
    if (is_done()) return to_;
    const ObjectView path = first_path();
    Children ignored;
    for (std::size_t depth = 0; depth < path.size(); ++depth)
      tree_->open(path.first(depth), ignored);
    return std::clamp(tree_->start_of(path), from_, to_);
  }

  BigInt position_of(std::size_t lane) override { return tree_->position_of(leaves_[lane]); }
  bool all_match() const override { return all_match_; }
  Work work() const override { return work_; }

 private:
  // Full batches are the quickest, but a few deep nodes could wait for ever for more to join them,
  // and reached() would stand still. So the first step of a round takes the deepest in any case.
  void run_round(std::size_t room) {
    constexpr int kStepsInRound = 16;
    give_leaves(room);
    for (int step = 0; step < kStepsInRound && leaves_.size() < room; ++step) {
      const std::size_t depth = depth_to_advance(step == 0 ? 1 : kBatchNodes);
      if (depth == length_) return;
      advance(depth);
      give_leaves(room);
    }
  }

  // The deepest queue with so many nodes, or else the shallowest with any, or else `length_`.
  std::size_t depth_to_advance(std::size_t enough) const {
    std::size_t chosen = length_;
    for (std::size_t depth = length_; depth-- > 0;) {
      if (queues_[depth].size() >= enough) return depth;
      if (queues_[depth].size() > 0) chosen = depth;
    }
    return chosen;
  }

  // The next queue has less than a batch.
  void advance(std::size_t depth) {
    NodeQueue& children = queues_[depth + 1];
    if (children.size() == 0) children.begin = children.end = 0;
    if (children.end + kBatchRoom > NodeQueue::kStride) {
      for (std::size_t i = 0; i < plan_.steps[depth + 1].kept.size(); ++i) {
        LanePlan::Word* const column = children.column(i);
        std::copy(column + children.begin, column + children.end, column);
      }
      children.end -= std::exchange(children.begin, 0);
    }
    work_.nodes += advance_nodes(plan_, depth + 1, queues_[depth], children, scratch_);
  }

  void give_leaves(std::size_t room) {
    NodeQueue& queue = queues_[length_];
    std::size_t count = std::min(queue.size(), room - leaves_.size());
    const std::size_t ready = count;
    while (count > 0 && !limit_.empty() && !is_before_limit(path_of(length_, count - 1))) --count;
    if (count > 0) {
      leaves_.append(count, length_,
                     [&](std::size_t node, Symbol* out) { return unpack(length_, node, out); });
    }
    queue.begin += count;
    if (count < ready) drop_all();
  }

  Symbol* unpack(std::size_t depth, std::size_t node, Symbol* out) {
    NodeQueue& queue = queues_[depth];
    const int bits = plan_.number_bits;
    const Symbol least = least_;
    const Symbol* const end = out + depth;
    for (std::size_t column = 0; out < end; ++column) {
      LanePlan::Word word = queue.column(column)[queue.begin + node];
      for (const Symbol* const stop = out + std::min<std::ptrdiff_t>(in_word_, end - out);
           out < stop; word >>= bits)
        *out++ = least + static_cast<Symbol>(word & ((1U << bits) - 1));
    }
    return out;
  }

  // These two last until the next call of either.
  ObjectView path_of(std::size_t depth, std::size_t node) {
    path_.resize(depth);
    unpack(depth, node, path_.data());
    return path_;
  }
  // Of the first node that has not been looked at. There must be one.
  ObjectView first_path() {
    if (queues_[length_].size() > 0) return path_of(length_, 0);
    const std::size_t depth = depth_to_advance(1);
    path_of(depth, 0);
    path_.push_back(least_ + masks::lowest(open_at_front(depth)));
    return path_;
  }

  bool is_before_limit(ObjectView path) const {
    return std::ranges::lexicographical_compare(path, limit_);
  }

  LanePlan::Word* open_column(std::size_t depth, std::size_t word) {
    return queues_[depth].column(plan_.steps[depth].path_words + word);
  }
  Mask open_at_front(std::size_t depth) {
    Mask open = 0;
    for (std::size_t word = 0; word < plan_.words; ++word)
      open |= Mask{open_column(depth, word)[queues_[depth].begin]} << LanePlan::kWordBits * word;
    return open;
  }
  void set_only_node(std::size_t depth, Mask open) {
    for (std::size_t word = 0; word < plan_.words; ++word)
      *open_column(depth, word) = static_cast<LanePlan::Word>(open >> LanePlan::kWordBits * word);
    queues_[depth].begin = 0;
    queues_[depth].end = open == 0 ? 0 : 1;
  }

  void drop_all() {
    for (NodeQueue& queue : queues_) queue.begin = queue.end = 0;
  }

  const LanePlan plan_;
  const std::size_t length_;
  const int in_word_ = plan_.numbers_in_word();
  const Symbol least_;
  const bool all_match_;
  const BigInt end_;
  std::unique_ptr<PrefixTree> tree_;

  std::vector<NodeQueue> queues_;  // by depth
  LaneMemory scratch_;
  BigInt from_;
  BigInt to_;
  Object limit_;  // the object at `to_`, if there is one
  Object path_;
  ObjectList leaves_;
  Work work_;
};

}  // namespace

std::unique_ptr<PrefixSearch> search_in_lanes(const Family& family,
                                              std::unique_ptr<PrefixTree> tree, LanePlan plan,
                                              bool all_match) {
  return std::make_unique<LaneSearch>(family, std::move(tree), std::move(plan), all_match);
}

}  // namespace rankwise::detail
