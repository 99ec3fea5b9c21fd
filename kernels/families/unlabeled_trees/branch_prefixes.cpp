#include "kernels/families/unlabeled_trees/branch_prefixes.hpp"

#include <array>
#include <utility>

#include "kernels/families/unlabeled_trees/limited_forests.hpp"
#include "kernels/tiles/table_cache.hpp"

namespace rankwise::detail::unlabeled {
namespace {

// A longest path holds at most two leaves, or one if it starts at the root.
TreeLimits tree_limits(Kind kind, Symbol n, const Limits& limits) {
  if (n < kSmallestTiled) return TreeLimits::none(n);
  const auto within = [n](std::int64_t value) {
    return static_cast<Symbol>(std::clamp<std::int64_t>(value, 0, n));
  };
  const bool is_free = kind == Kind::free;
  const Bounds distance = limits(is_free ? "diameter" : "height");
  const Symbol leaves = std::min(within(limits("leaves").most),
                                 within(n - within(distance.least) + (is_free ? 1 : 0)));
  const Symbol degree =
      std::min(within(limits(is_free ? "max_degree" : "max_children").most), leaves);
  return {.root_children = is_free ? degree : std::min(degree, within(limits("root_degree").most)),
          .children = is_free ? within(degree - 1) : degree,
          .leaves = leaves,
          .distance = within(distance.most)};
}

class BranchTree final : public PrefixTree {
 public:
  BranchTree(Kind kind, Symbol n, TreeLimits limits, SizesAtRank sizes_at,
             std::function<BigInt(ObjectView)> rank, CacheId id)
      : kind_(kind),
        branching_(Branching::of(kind, n)),
        table_symbol_(table_symbol(n)),
        limits_(limits),
        sizes_at_(std::move(sizes_at)),
        rank_(std::move(rank)),
        cache_(id),
        head_(kind, branching_, limits),
        gap_words_(std::max(4, table_symbol_ / 64 + 1)),
        gaps_((n + 2) * gap_words_) {}

  void open(ObjectView path, Children& children) override {
    const auto depth = static_cast<Symbol>(path.size());
    if (depth >= 2 && path[depth - 2] == table_symbol_) {
      children = {};
    } else if (depth >= 1 && path.back() == table_symbol_) {
      open_lanes(depth - 1, children);
    } else {
      if (depth > 0) extend(head_, path);
      open_sizes(depth, children);
    }
  }

  void describe(Prefix& prefix) override {
    const ObjectView path = prefix.path;
    const bool is_lane = path.size() >= 2 && path[path.size() - 2] == table_symbol_;
    if (!is_lane && (path.empty() || std::ssize(path) < path[0] || path.back() == table_symbol_)) {
      return;
    }
    object_ = first_tree(path);
    prefix.front = object_;
  }

  Tile tile(ObjectView /*path*/, Symbol first, std::size_t most) override {
    return {.size = std::min({most, kTileLanes, static_cast<std::size_t>(lanes_->count() - first)}),
            .head = drops_,
            .tails = &lanes_->drops(),
            .first = static_cast<std::size_t>(first)};
  }

  Place place_of(const BigInt& position) override {
    const Object sizes = sizes_at_(position);
    BranchHead head(kind_, branching_, limits_);
    Object path{sizes[0]};
    for (Symbol node = 1; node < sizes[0]; ++node) {
      extend(head, path);
      const LimitedForests* const table = table_at(head, node);
      if (table != nullptr && sizes[node] >= table->least_first_size()) {
        path.push_back(table_symbol_);
        if (table->reaches(head.lower_bound(node))) {
          path.push_back(table->lane_from(ObjectView(sizes).subspan(node)));
        }
        break;
      }
      path.push_back(sizes[node]);
      bool is_child = false;
      head.each_size(node, [&](Symbol size) {
        is_child = size == sizes[node];
        return !is_child;
      });
      if (!is_child) break;
    }
    return {.path = std::move(path)};
  }

  BigInt position_of(ObjectView object) override { return rank_(object); }

  BigInt start_of(ObjectView path) override {
    return path.empty() ? BigInt(0) : rank_(first_tree(path));
  }

 private:
  // The vector kernel of `independence` has a bit for each level of a tail, and in large trees no
  // more than it needs for these.
  static constexpr Symbol kMostLevelsInLargeTrees = 13;

  static void extend(BranchHead& head, ObjectView path) {
    if (path.size() == 1) return head.place_root(path[0]);
    head.place(static_cast<Symbol>(path.size()) - 1, path.back());
  }

  // Null unless the rest of the tree is a forest that suits a tile.
  const LimitedForests* table_at(const BranchHead& head, Symbol node) {
    constexpr auto kDeepest = static_cast<Symbol>(kDeepestTail);
    const Symbol nodes = head.end() - node;
    if (head.room(node) < nodes || nodes > kDeepest || head.is_half(node)) return nullptr;
    if (branching_.n < kSmallestTiled) return nullptr;
    const BranchHead::Forest forest = head.forest_at(node);
    if (branching_.n - 1 > kDeepest && forest.levels > kMostLevelsInLargeTrees) return nullptr;
    const std::array key{nodes,         forest.levels,    forest.trees,
                         forest.leaves, limits_.children, limits_.distance};
    return &cache_.get(
        key, [&] { return LimitedForests(BranchHead(kind_, branching_, limits_), forest); });
  }

  void open_sizes(Symbol node, Children& children) {
    if (node > 0 && node == head_.end()) {
      children = {};
      return;
    }
    std::uint64_t* const gaps = &gaps_[node * gap_words_];
    std::fill_n(gaps, gap_words_, ~std::uint64_t{0});
    children = {.kind = Children::Kind::range, .least = 1, .most = 0, .gaps = gaps};
    // From the largest down.
    const auto add = [&](Symbol symbol) {
      gaps[symbol / 64] &= ~(std::uint64_t{1} << symbol % 64);
      children.least = symbol;
      children.most = std::max(children.most, symbol);
    };
    const Symbol n = branching_.n;
    if (node == 0) {
      if (n > 0 && branching_.has_halves) add(n + 1);
      if (n == 1 || branching_.cap > 0) add(n);
      return;
    }
    if (cache_.renew_if_full()) lanes_ = nullptr;
    const LimitedForests* const table = table_at(head_, node);
    if (table != nullptr && table->reaches(head_.lower_bound(node))) add(table_symbol_);
    const Symbol tabled = table != nullptr ? table->least_first_size() : table_symbol_;
    if (tabled == 1) return;
    head_.each_size(node, [&](Symbol size) {
      if (size < tabled) add(size);
      return true;
    });
  }

  void open_lanes(Symbol cut, Children& children) {
    lanes_ = table_at(head_, cut);
    children = {.kind = Children::Kind::lanes,
                .least = lanes_->lane_from(head_.lower_bound(cut)),
                .most = lanes_->count() - 1};
    write_drops(head_, cut, drops_);
  }

  static void write_drops(const BranchHead& head, Symbol last, Object& drops) {
    drops.clear();
    for (Symbol node = head.in_halves() ? 2 : 1; node <= last; ++node) {
      drops.push_back(head.drop(node));
    }
  }

  // Below a node whose parent is open. Above the tables, it may be outside the limits.
  Object first_tree(ObjectView path) {
    const auto mark = std::ranges::find(path, table_symbol_);
    Object sizes(path.begin(), mark);
    if (mark != path.end()) {
      const auto cut = static_cast<Symbol>(sizes.size());
      const LimitedForests& table = *table_at(head_, cut);
      const auto tail =
          table.sizes(mark + 1 != path.end() ? mark[1] : table.lane_from(head_.lower_bound(cut)));
      sizes.insert(sizes.end(), tail.begin(), tail.end());
    }
    BranchHead head(kind_, branching_, TreeLimits::none(branching_.n));
    head.place_root(sizes[0]);
    for (Symbol node = 1; node < head.end(); ++node) {
      if (node == std::ssize(sizes)) {
        Symbol& least = sizes.emplace_back();
        head.each_size(node, [&](Symbol size) {
          least = size;
          return true;
        });
      }
      head.place(node, sizes[node]);
    }
    Object drops;
    write_drops(head, head.end() - 1, drops);
    return canonical(kind_, parents_of_drops(drops));
  }

  Kind kind_;
  Branching branching_;
  Symbol table_symbol_;
  TreeLimits limits_;
  SizesAtRank sizes_at_;
  std::function<BigInt(ObjectView)> rank_;
  CacheHandle cache_;

  BranchHead head_;
  std::size_t gap_words_;
  std::vector<std::uint64_t> gaps_;        // for each depth
  const LimitedForests* lanes_ = nullptr;  // of the open table
  Object drops_;                           // its head
  Object object_;
};

}  // namespace

Prefixes branch_prefixes(Kind kind, Symbol n, SizesAtRank sizes_at,
                         std::function<BigInt(ObjectView)> rank) {
  if (n > kLargestRankedByBranch) return {};
  return {.make_tree = [kind, n, sizes_at = std::move(sizes_at), rank = std::move(rank),
                        id = CacheId()](const Limits& limits) {
    return std::make_unique<BranchTree>(kind, n, tree_limits(kind, n, limits), sizes_at, rank, id);
  }};
}

}  // namespace rankwise::detail::unlabeled
