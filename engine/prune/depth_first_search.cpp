#include "engine/prune/depth_first_search.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "engine/prune/open_children.hpp"
#include "engine/prune/sifter.hpp"
#include "kernels/tiles/instruction_set.hpp"
#include "kernels/tiles/tile_reader.hpp"

namespace rankwise::detail {
namespace {

using Kind = Children::Kind;

constexpr std::uint64_t kNodesInTile = 1 << 12;
constexpr std::uint64_t kNodesBetweenLooks = 16;
// A bound tightens only once its object has been through a tile.
constexpr std::size_t kLeavesUnderBound = 32;

// `Mask` is that of the Sifter, if it sifts.
template <class Mask, bool Sifts>
class DepthFirstSearch final : public PrefixSearch {
 public:
  DepthFirstSearch(const Program& program, const Order& order, const Pruning& pruning,
                   const std::int64_t* worst_key, bool masks_decide)
      : family_(program.family()),
        pruning_(pruning),
        worst_key_(pruning.objective ? worst_key : nullptr),
        shortest_(family_.length.least),
        longest_(family_.length.most),
        appends_(order.prefixes.appends),
        has_ranks_(order.ranked()),
        reckons_(!pruning.bounded.empty() || pruning.objective),
        dives_(masks_decide),
        end_(family_.positions(order) << order.shard_bits),
        bounds_(program, order.prefixes, pruning),
        tree_(order.prefixes.make_tree(
            [this](std::string_view name) { return bounds_.limits_of(name); })),
        reader_(family_.coding) {
    if constexpr (Sifts) sifter_ = std::make_unique<Sifter<Mask>>(program, order.prefixes, pruning);
    make_room(longest_ * int{Sifts});
  }

  void start(const BigInt& from, const BigInt& to, const StopFlag& /*halt*/) override {
    from_ = from;
    to_ = to;
    has_limit_ = to < end_;
    if (has_limit_) limit_ = tree_->place_of(to);
    const PrefixTree::Place first = tree_->place_of(from);
    leaves_.clear();
    has_given_leaves_ = false;
    open_ = 0;
    on_limit_ = has_limit_ ? 0 : kOffLimit;
    if (first.path.empty() && first.is_past_start) return;
    enter_once(0);
    for (std::size_t depth = 0; depth < first.path.size() && open_ == depth + 1; ++depth) {
      Frame& frame = frames_[depth];
      const Symbol symbol = first.path[depth];
      frame.drop_before(symbol);
      Frame rest = frame;
      if (frame.kind == Kind::lanes || !take(rest, path_[depth]) || path_[depth] != symbol) break;
      frame = rest;
      if (depth + 1 < first.path.size() || !first.is_past_start) enter_once(depth + 1);
    }
  }

  Tile next(std::size_t most, const StopFlag& pause) override {
#ifdef __x86_64__
    if (Sifts && has_bit_instructions_) return advance_with_bit_instructions(most, pause);
#endif
    return advance(most, pause);
  }

#ifdef __x86_64__
  // Shifts and scans of masks are most of the work, and take far fewer steps with these.
  [[gnu::target("avx2,bmi,bmi2,lzcnt,popcnt")]] Tile advance_with_bit_instructions(
      std::size_t most, const StopFlag& pause) {
    if constexpr (Sifts) return advance(most, pause);
    return {};
  }
#endif

  [[gnu::always_inline]] Tile advance(std::size_t most, const StopFlag& pause) {
    constexpr std::size_t kSymbolsInCache = 1 << 14;
    if (std::exchange(has_given_leaves_, true)) leaves_.clear();
    const std::size_t room = std::min({most, worst_key_ != nullptr ? kLeavesUnderBound : kTileLanes,
                                       1 + kSymbolsInCache / (family_.length.most + 1) * 4});
    tile_ = {};
    for (const std::uint64_t late = work_.nodes + kNodesInTile;
         open_ > 0 && leaves_.size() < room;) {
      if constexpr (kEmptiesMask) {
        if (dives_ && (!has_limit_ || open_ > on_limit_)) {
          if (!dive(room, late - std::min(late - 1, work_.nodes))) break;
          continue;
        }
      }
      Frame& frame = frames_[open_ - 1];
      if (frame.kind == Kind::lanes && frame.next <= frame.last) {
        if (leaves_.size() > 0) break;
        tile_ = tree_->tile({path_.data(), open_ - 1}, frame.next,
                            std::min<std::size_t>(most, frame.last - frame.next + 1));
        frame.next += static_cast<Symbol>(tile_.size);
        return tile_;
      }
      if (!take(frame, path_[open_ - 1])) {
        --open_;
        continue;
      }
      enter(open_);
      if (++work_.nodes % kNodesBetweenLooks == 0 &&
          (work_.nodes >= late || pause.load(std::memory_order_relaxed)))
        break;
    }
    tile_ = {.size = leaves_.size(), .objects = &leaves_};
    return tile_;
  }

  bool is_done() const override { return open_ == 0 && (has_given_leaves_ || leaves_.size() == 0); }

  BigInt reached() override {
    if (!has_given_leaves_ && leaves_.size() > 0) return from_;
    for (std::size_t depth = open_; depth > 0; --depth) {
      Frame rest = frames_[depth - 1];
      Symbol symbol = 0;
      if (!take(rest, symbol)) continue;
      // The frames below are spent, so the tree may forget them.
      open_ = depth;
      scratch_.assign(path_.begin(), path_.begin() + depth);
      scratch_.back() = symbol;
      return std::clamp(tree_->start_of(scratch_), from_, to_);
    }
    open_ = 0;
    return to_;
  }

  BigInt position_of(std::size_t lane) override {
    reader_.open(tile_);
    return tree_->position_of(reader_.object(lane));
  }

  bool all_match() const override {
    if constexpr (Sifts) return pruning_.sifts_all && sifter_->is_exact();
    return pruning_.sifts_all;
  }
  Work work() const override { return work_; }

 private:
  using Frame = OpenChildren<Mask, Sifts>;
  static constexpr bool kEmptiesMask = Frame::kEmptiesMask;
  static constexpr std::size_t kOffLimit = SIZE_MAX;

  void make_room(std::size_t depth) {
    frames_.resize(2 * depth + 64);
    path_.resize(frames_.size());
  }

  [[gnu::always_inline]] bool take(Frame& frame, Symbol& symbol) {
    return frame.take(symbol, [this] { note_skipped(open_); });
  }

  void note_skipped(std::size_t depth) {
    constexpr std::int64_t kDeepestCounted = 24;
    if (has_ranks_) return;
    work_.skipped +=
        1 << std::clamp<std::int64_t>(family_.length.most - static_cast<std::int64_t>(depth), 0,
                                      kDeepestCounted);
  }

  // The node of the path's first `depth` symbols: a leaf joins the tile, and any other is opened.
  [[gnu::always_inline]] void enter(std::size_t depth) {
    const bool is_on_limit =
        depth == on_limit_ && (depth == 0 || path_[depth - 1] == limit_.path[depth - 1]);
    if (is_on_limit && depth == limit_.path.size() && !limit_.is_past_start) return;
    Frame& frame = frames_[depth];
    if constexpr (Sifts) {
      if (depth > 0 && !sifter_->place(path_.data(), depth)) return note_skipped(depth);
      if (depth < longest_) frame.allowed = sifter_->allowed(path_.data(), depth);
      if (depth < shortest_ && masks::is_empty(frame.allowed)) return note_skipped(depth);
    }
    const ObjectView path(path_.data(), depth);
    Children children;
    tree_->open(path, children);
    if (children.kind == Kind::leaf) return add_leaf(path);

    if (reckons_ && !survives_bounds(path, frame)) return note_skipped(depth);
    frame.open(children);
    if (is_on_limit && depth < limit_.path.size()) {
      frame.drop_after(limit_.path[depth]);
      ++on_limit_;
    }
    open_ = depth + 1;
    if (open_ == frames_.size()) make_room(open_);
  }

  // The same search where the masks alone decide the children, so that the tree need not be asked.
  // It goes through the open nodes that are off the limit's path. False if it stopped before their
  // end.
  [[gnu::always_inline]] bool dive(std::size_t room, std::uint64_t most_nodes) {
    Sifter<Mask>& sifter = *sifter_;
    Symbol* const path = path_.data();
    Frame* const frames = frames_.data();
    const std::size_t floor = has_limit_ ? on_limit_ : 0;
    const std::size_t length = longest_;
    std::size_t depth = open_;
    std::uint64_t left = most_nodes;
    Mask open = frames[depth - 1].allowed;
    while (true) {
      if (masks::is_empty(open)) {
        if (--depth == floor) break;
        open = frames[depth - 1].allowed;
        continue;
      }
      path[depth - 1] = masks::lowest(open);
      open &= open - 1;
      if (!sifter.place(path, depth)) continue;
      if (depth == length) {
        leaves_.push_back({path, length});
        if (leaves_.size() >= room) break;
        continue;
      }
      const Mask below = sifter.allowed(path, depth);
      if (masks::is_empty(below)) continue;
      frames[depth++ - 1].allowed = open;
      open = below;
      if (--left == 0) break;
    }
    work_.nodes += most_nodes - left;
    open_ = depth;
    if (depth == floor) return true;
    frames[depth - 1].allowed = open;
    Children ignored;
    for (std::size_t node = floor; node < depth; ++node) tree_->open({path, node}, ignored);
    return false;
  }

  [[gnu::noinline]] void enter_once(std::size_t depth) { enter(depth); }

  void add_leaf(ObjectView path) {
    if (appends_) return leaves_.push_back(path);
    Prefix prefix{.path = path, .is_whole = true};
    tree_->describe(prefix);
    leaves_.push_back(prefix.front);
  }

  bool survives_bounds(ObjectView path, Frame& frame) {
    frame.is_settled = !path.empty() && frames_[path.size() - 1].is_settled;
    if (frame.is_settled) return true;
    Prefix prefix{.path = path};
    if (appends_) {
      prefix.front = path;
    } else {
      tree_->describe(prefix);
    }
    bounds_.enter(prefix);
    if (worst_key_ != nullptr) return !bounds_.is_false() && bounds_.best_key() <= *worst_key_;
    frame.is_settled = bounds_.is_true();
    return !bounds_.is_false();
  }

  const Family& family_;
  const Pruning& pruning_;
  const std::int64_t* worst_key_;
  const std::size_t shortest_;
  const std::size_t longest_;
  [[maybe_unused]] const bool has_bit_instructions_ = current_instruction_set().starts_with("avx");
  const bool appends_;
  const bool has_ranks_;
  const bool reckons_;
  const bool dives_;
  const BigInt end_;
  PrefixEvaluator bounds_;
  std::unique_ptr<PrefixTree> tree_;
  std::unique_ptr<Sifter<Mask>> sifter_;

  Object path_;
  std::vector<Frame> frames_;
  std::size_t open_ = 0;  // frames

  BigInt from_;
  BigInt to_;
  bool has_limit_ = false;
  PrefixTree::Place limit_;
  std::size_t on_limit_ = kOffLimit;  // so many open nodes lie on the path to it

  ObjectList leaves_;
  bool has_given_leaves_ = false;  // else start() may have left one there
  Tile tile_;
  TileReader reader_;
  Object scratch_;
  Work work_;
};

}  // namespace

std::unique_ptr<PrefixSearch> search_depth_first(const Program& program, const Order& order,
                                                 const Pruning& pruning,
                                                 const std::int64_t* worst_key, bool masks_decide) {
  const auto make = [&]<class Mask, bool Sifts>() -> std::unique_ptr<PrefixSearch> {
    return std::make_unique<DepthFirstSearch<Mask, Sifts>>(program, order, pruning, worst_key,
                                                           masks_decide);
  };
  if (pruning.mask_bits == 0) return make.operator()<masks::Narrow, false>();
  if (pruning.mask_bits <= 64) return make.operator()<masks::Narrow, true>();
  if (pruning.mask_bits <= 128) return make.operator()<masks::Double, true>();
  return make.operator()<masks::Wide, true>();
}

}  // namespace rankwise::detail
