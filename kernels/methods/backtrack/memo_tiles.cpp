#include "kernels/methods/backtrack/memo_tiles.hpp"

#include "kernels/methods/backtrack/tail_memo.hpp"
#include "kernels/methods/backtrack/tile_builder.hpp"

namespace rankwise::detail::backtrack {
namespace {

constexpr std::size_t kLevels = TileBuilder::kLevels;

// Costs are in moves of the search. They decide the speed alone, never what a tile holds.
constexpr std::int64_t kLookupCost = 1;
constexpr std::int64_t kSaveCost = 2;
constexpr std::uint64_t kBytesPerMove = 512;
constexpr std::uint64_t kLeastWorthSaving = 6;
constexpr std::int64_t kMostCredit = 1 << 14;
constexpr std::uint64_t kFirstRest = 1 << 18;
constexpr std::uint64_t kLongestRest = 1 << 26;
constexpr std::uint64_t kMostRecordedWork = 1 << 30;

// What the memo has lately gained at one level of the tree. A level that falls into debt does
// without it, for twice as long each time, so a search whose states never recur pays little.
class Account {
 public:
  bool is_open(std::uint64_t now) const { return now >= closed_until_; }

  void earn(std::int64_t moves, std::uint64_t now) {
    credit_ = std::min(credit_ + moves, kMostCredit);
    if (credit_ >= 0) return;
    credit_ = kMostCredit;
    closed_until_ = now + rest_;
    rest_ = std::min(2 * rest_, kLongestRest);
  }

 private:
  std::int64_t credit_ = kMostCredit;
  std::uint64_t closed_until_ = 0;
  std::uint64_t rest_ = kFirstRest;
};

// Walks the tree as DepthFirst does. A node's completions are saved when the search has finished
// with it, if they are all in the tile and were hard enough to find.
class MemoTiles final : public SubtreeTiles {
 public:
  MemoTiles(KeyedTree keyed, std::size_t length)
      : tree_(std::move(keyed.tree)),
        write_key_(std::move(keyed.write_key)),
        builder_(length),
        path_(length),
        left_(length) {}

  void seek(ObjectView root, ObjectView siblings) override {
    std::size_t depth = prefix().size();
    move_to_prefix(*tree_, path_.data(), depth, root);
    left_ = left_of_root_ = path_.size() - depth;
    siblings_ = siblings;
    used_ = {};
    for (const Symbol symbol : prefix()) used_.flip(symbol);
    unread_.size = 0;
    enter();
  }

  bool is_done() const override { return has_finished_root() && siblings_.empty(); }

  Frontier frontier() override {
    if (unread_.size == 0) return {.prefix = prefix(), .is_finished = finished_};
    read_lane(unread_, 0, scratch_);
    return {.prefix = scratch_, .is_finished = false};
  }

  Tile next(std::size_t most, const StopFlag& pause) override {
    if (has_finished_root() && !siblings_.empty()) {
      scratch_.assign(prefix().begin(), prefix().end());
      scratch_.back() = siblings_.front();
      seek(scratch_, siblings_.subspan(1));
    }
    if (unread_.size == 0) {
      memo_.forget_if_full();
      search(std::min(most, TileBuilder::kEnoughLanes), pause);
      if (builder_.lanes() == 0) return {};
      unread_ = builder_.take(prefix());
    }
    Tile tile = unread_;
    tile.size = std::min(tile.size, most);
    unread_.first += tile.size;
    unread_.size -= tile.size;
    return tile;
  }

 private:
  struct Level {
    Account account;
    // Of the node that is open here.
    bool missed = false;  // it was sought in the memo
    std::uint64_t work_before = 0;
  };

  ObjectView prefix() const { return {path_.data(), path_.size() - left_}; }
  bool has_finished_root() const {
    return unread_.size == 0 && finished_ && left_ == left_of_root_;
  }
  StateKey key() { return {key_.data(), write_key_(prefix(), used_, key_.data())}; }
  // The moves that a second search would make, now that some completions are saved.
  std::uint64_t work() const { return moves_ - spared_; }

  void search(std::size_t wanted, const StopFlag& pause) {
    const std::uint64_t late = moves_ + kMovesInTile;
    do {
      Symbol tried = kNoCandidate;
      if (finished_) {
        if (left_ == left_of_root_ || (left_ >= kLevels && builder_.lanes() > 0)) return;
        tried = ascend();
      } else if (left_ == 0) {
        builder_.add_object(prefix());
        finished_ = true;
        continue;
      } else if (recall()) {
        finished_ = true;
        continue;
      }
      finished_ = !descend_after(tried);
      if (finished_ && left_ < kLevels && levels_[left_].missed) save_if_worthwhile();
    } while (builder_.lanes() < wanted && moves_ < late && !pause.load(std::memory_order_relaxed));
  }

  void enter() {
    finished_ = false;
    if (left_ < kLevels) builder_.enter(left_);
  }

  Symbol ascend() {
    const Symbol symbol = prefix().back();
    builder_.leave(left_++, symbol);
    used_.flip(symbol);
    tree_->retract(prefix(), symbol);
    return symbol;
  }

  bool descend_after(Symbol symbol) {
    const ObjectView parent = prefix();
    do {
      symbol = tree_->candidate(parent, symbol);
      if (symbol == kNoCandidate) return false;
      ++moves_;
    } while (!tree_->place(parent, symbol));
    path_[parent.size()] = symbol;
    --left_;
    used_.flip(symbol);
    enter();
    return true;
  }

  bool branches() {
    const Symbol first = tree_->candidate(prefix(), kNoCandidate);
    return first != kNoCandidate && tree_->candidate(prefix(), first) != kNoCandidate;
  }

  // A forced move is quicker than a look into the memo.
  bool recall() {
    if (left_ >= kLevels) return false;
    Level& level = levels_[left_];
    level.missed = level.account.is_open(moves_) && branches();
    if (!level.missed) return false;
    level.work_before = work();
    const auto [shape, cells] = memo_.find(left_, key());
    level.account.earn(shape.work - kLookupCost, moves_);
    if (shape.lanes > 0) builder_.add_block(prefix(), shape.lanes, cells);
    return cells != nullptr;
  }

  void save_if_worthwhile() {
    Level& level = levels_[left_];
    const std::uint64_t spent = work() - level.work_before;
    if (spent < kLeastWorthSaving) return;
    const std::optional<std::size_t> lanes = builder_.block_width(left_);
    if (!lanes) return;
    const std::uint64_t copying = *lanes * left_ / kBytesPerMove;
    if (copying >= spent) return;
    const TailMemo::Shape shape{
        .rows = static_cast<std::uint16_t>(left_),
        .lanes = static_cast<std::uint16_t>(*lanes),
        .work = static_cast<std::uint32_t>(std::min(spent, kMostRecordedWork))};
    builder_.copy_block(left_, *lanes, memo_.add(shape, key()));
    spared_ += spent;
    level.account.earn(-kSaveCost - static_cast<std::int64_t>(copying), moves_);
  }

  std::unique_ptr<SearchTree> tree_;
  decltype(KeyedTree::write_key) write_key_;
  TileBuilder builder_;
  TailMemo memo_;

  Object path_;
  std::size_t left_;  // the symbols that the prefix lacks
  std::size_t left_of_root_ = 0;
  bool finished_ = false;  // with all the completions of the prefix
  SymbolSet used_;
  std::array<std::uint64_t, KeyedTree::kMostKeyWords> key_{};

  std::array<Level, kLevels> levels_;
  std::uint64_t moves_ = 0;
  std::uint64_t spared_ = 0;
  Tile unread_;
  ObjectView siblings_;
  Object scratch_;
};

}  // namespace

Searched with_memo(Searched search, const std::function<KeyedTree()>& make_tree, std::size_t length,
                   Symbol largest) {
  if (length == 0 || largest > TileBuilder::kLargestSymbol) return search;
  search.use([=] { return std::make_unique<MemoTiles>(make_tree(), length); });
  search.count = [open_whole = search.order.in_one_piece->tiles] {
    const std::unique_ptr<TileStream> stream = open_whole();
    stream->seek(0);
    std::uint64_t count = 0;
    while (const std::size_t size = stream->next(kTileLanes).size) count += size;
    return BigInt(count);
  };
  return search;
}

}  // namespace rankwise::detail::backtrack
