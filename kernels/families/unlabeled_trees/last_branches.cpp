// Splits tiles into runs of trees that differ only in their last branch. A branch's place is its
// rank among the rooted trees of its size, in by-branch order.
//
// In that order the root's last branch changes fastest, and runs to the end of the list of its
// size. A tile's tails do not show this, since they begin wherever a table of forests fits: above
// the last branch, or inside it. But the tile is a range of ranks, so a walk from its first tree
// finds the runs. Other tiles, such as those of a pruned search, are split by looking at each tail.
// A job that reads nothing but folds needs no tails, and gets full tiles that are only ranges of
// ranks.

#include "kernels/families/unlabeled_trees/last_branches.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "kernels/families/unlabeled_trees/branch_decoder.hpp"
#include "kernels/families/unlabeled_trees/branch_tiles.hpp"
#include "kernels/model/tree_folding.hpp"

namespace rankwise::detail::unlabeled {
namespace {

// The runs of a whole table. Their heads are levels less that of the node before the table's rows.
struct TableRuns {
  BranchRuns all;
  std::vector<std::uint32_t> places;

  std::size_t bytes() const {
    return places.size() * sizeof(std::uint32_t) + all.runs.size() * sizeof(BranchRun) +
           all.heads.starts()[all.heads.size()] * sizeof(Symbol);
  }
};

using Walk = BranchWalk<PlainStorage>;
using BranchCounts = ForestCounts<std::uint64_t>;

// The root of the largest last branch that has at most so many nodes, and is not the whole tree.
Symbol last_branch(ObjectView sizes, Symbol most_nodes) {
  Symbol root = 0;
  do {
    for (++root; root + sizes[root] < sizes[0];) root += sizes[root];
  } while (sizes[root] > most_nodes);
  return root;
}

// Of the subtrees that stand side by side in `forest`, as their sizes, into lexicographic order.
void sort_branches(std::span<Symbol> forest) {
  thread_local Object copy;
  thread_local std::vector<ObjectView> branches;
  if (forest.empty() || forest[0] == std::ssize(forest)) return;
  copy.assign(forest.begin(), forest.end());
  branches.clear();
  for (std::size_t root = 0; root < copy.size(); root += copy[root]) {
    branches.push_back(ObjectView(copy).subspan(root, copy[root]));
  }
  std::ranges::sort(branches, std::ranges::lexicographical_compare);
  auto out = forest.begin();
  for (const ObjectView branch : branches) out = std::ranges::copy(branch, out).out;
}

// The levels of a tree as the by-branch order arranges it. Of two halves, the lesser holds the
// root.
void by_branch_outline(Branching branching, ObjectView levels, TreeOutline& tree) {
  const auto n = static_cast<Symbol>(levels.size());
  Object& sizes = tree.scratch;
  sizes.resize(n);
  for (Symbol node = n; node-- > 0;) {
    Symbol end = node + 1;
    while (end < n && levels[end] > levels[node]) end += sizes[end];
    sizes[node] = end - node;
    sort_branches(std::span(sizes).subspan(node + 1, end - node - 1));
  }
  Symbol last = std::min(n - 1, 1);
  while (last + sizes[last] < n) last += sizes[last];
  if (branching.has_halves && sizes[last] == n / 2) {
    sizes[0] = n / 2;
    sort_branches(sizes);
    sizes[0] = n;
  }
  tree.levels.resize(n);
  tree.levels[0] = 0;
  for (Symbol node = 0; node < n; ++node) {
    for (Symbol child = node + 1; child < node + sizes[node]; child += sizes[child]) {
      tree.levels[child] = tree.levels[node] + 1;
    }
  }
}

class RankTiles final : public TileStream, public TileDecoder {
 public:
  RankTiles(Kind kind, Branching branching, SizesAtRank sizes_at)
      : kind_(kind), branching_(branching), sizes_at_(std::move(sizes_at)) {}

  void seek(const BigInt& position) override { next_ = sizes_at_(position); }

  Tile next(std::size_t most) override {
    if (next_.empty()) return {};
    asked_ = first_ = next_;
    asked_lane_ = 0;
    return {.size = advance(next_, std::min(most, kTileLanes)), .decoder = this};
  }

  ObjectView object(std::size_t lane) override {
    if (lane < asked_lane_) {
      asked_ = first_;
      asked_lane_ = 0;
    }
    asked_lane_ += advance(asked_, lane - asked_lane_);
    levels_ = canonical(kind_, Walk(branching_, asked_).tree());
    return levels_;
  }

  ObjectView first_sizes() const { return first_; }

 private:
  // Moves so many trees on. If that passes the last, it leaves no sizes, and says how far it came.
  std::size_t advance(Object& sizes, std::size_t trees) const {
    Walk walk(branching_, sizes);
    for (std::size_t passed = 0;;) {
      const Symbol cut = last_branch(walk.sizes(), Branches::kMostNodes);
      const std::size_t later = counts_.after(walk.sizes().subspan(cut + 1));
      if (trees - passed <= later) {
        sizes.assign(walk.sizes().begin(), walk.sizes().begin() + cut + 1);
        counts_.append_sizes({sizes.back() - 1, 1, later - (trees - passed)}, sizes);
        return trees;
      }
      passed += later + 1;
      if (!walk.change_before(cut)) {
        sizes.clear();
        return passed;
      }
    }
  }

  Kind kind_;
  Branching branching_;
  SizesAtRank sizes_at_;
  BranchCounts counts_{Branches::kMostNodes, Branches::kMostNodes};

  Object first_;  // the sizes of the tile's first tree
  Object next_;
  Object asked_;
  std::size_t asked_lane_ = 0;
  Object levels_;
};

class LastBranches final : public Branches {
 public:
  explicit LastBranches(Branching branching)
      : branching_(branching), counts_(kMostNodes, kMostNodes) {}

  std::size_t count(Symbol nodes) const override { return counts_.trees(nodes); }

  void each(Symbol nodes, const std::function<bool(ObjectView)>& visit) const override {
    Walk walk(Branching::of(Kind::rooted, nodes), 1);
    Object levels(nodes);
    do {
      for (Symbol node = 1; node < nodes; ++node) levels[node] = levels[walk.parents()[node]] + 1;
    } while (visit(levels) && walk.next());
  }

  bool split(const Tile& tile, Symbol most_nodes, BranchRuns& out) const override {
    out.runs.clear();
    out.heads.clear();
    out.wants_larger = false;
    if (BranchDecoder* const decoder = BranchDecoder::of(tile)) {
      walk_ranks(decoder->sizes(tile.first), tile.size, most_nodes, out);
      return true;
    }
    if (const auto* const ranks = dynamic_cast<const RankTiles*>(tile.decoder)) {
      walk_ranks(ranks->first_sizes(), tile.size, most_nodes, out);
      return true;
    }
    if (tile.tails == nullptr || tile.objects != nullptr || tile.head.empty()) return false;
    read_tails(tile, most_nodes, out);
    return true;
  }

 private:
  void walk_ranks(ObjectView first, std::size_t trees, Symbol most_nodes, BranchRuns& out) const {
    Walk walk(branching_, first);
    std::array<Symbol, kMostNodesInRows + 1> levels{};
    for (std::size_t lane = 0;;) {
      const ObjectView sizes = walk.sizes();
      const Symbol cut = last_branch(sizes, most_nodes);
      if (walk.parents()[cut] > 0) out.wants_larger = true;
      // Of two halves, the first takes the place of the extra root.
      const Symbol root = walk.in_halves() ? 1 : 0;
      levels[root] = 0;
      for (Symbol node = root + 1; node <= cut; ++node) {
        levels[node] = levels[walk.parents()[node]] + 1;
      }
      out.heads.push_back(ObjectView(levels).subspan(root, cut + 1 - root));

      const std::size_t left = counts_.after(sizes.subspan(cut + 1)) + 1;
      out.runs.push_back({.lane = lane,
                          .count = std::min(left, trees - lane),
                          .head = out.runs.size(),
                          .nodes = sizes[cut],
                          .first = count(sizes[cut]) - left});
      if ((lane += left) >= trees) return;
      walk.change_before(cut);
    }
  }

  void read_tails(const Tile& tile, Symbol most_nodes, BranchRuns& out) const {
    const TableRuns& table =
        tile.tails->derived([&] { return runs_of(*tile.tails, most_nodes); }, most_nodes);
    out.wants_larger = table.all.wants_larger;
    Object levels{0};
    for (const Symbol drop : tile.head) levels.push_back(levels.back() + 1 - drop);
    const Symbol base = levels.back();

    const std::size_t end = tile.first + tile.size;
    auto run = std::ranges::upper_bound(table.all.runs, tile.first, {}, &BranchRun::lane) - 1;
    for (; run != table.all.runs.end() && run->lane < end; ++run) {
      levels.resize(tile.head.size());
      for (const Symbol level : table.all.heads[run->head]) levels.push_back(base + level);
      out.heads.push_back(levels);
      const std::size_t lane = std::max(run->lane, tile.first);
      out.runs.push_back({.lane = lane - tile.first,
                          .count = std::min(run->lane + run->count, end) - lane,
                          .head = out.runs.size(),
                          .nodes = run->nodes,
                          .places = &table.places[lane]});
    }
  }

  TableRuns runs_of(const TailTable& tails, Symbol most_nodes) const {
    TableRuns made;
    auto& [runs, heads, wants_larger] = made.all;
    Object levels(tails.depth() + 1);
    const auto end = static_cast<Symbol>(levels.size());
    for (std::size_t lane = 0; lane < tails.size(); ++lane) {
      for (Symbol node = 1; node < end; ++node) {
        levels[node] = levels[node - 1] + 1 - tails.get(node - 1, lane);
      }
      Symbol cut = end - 1;
      for (Symbol node = cut; node-- > 0;) {
        if (levels[node] >= levels[cut]) continue;
        if (end - node > most_nodes) {
          wants_larger = true;
          break;
        }
        cut = node;
      }
      const ObjectView head = ObjectView(levels).first(cut + 1);
      if (runs.empty() || !std::ranges::equal(head, heads[runs.size() - 1])) {
        runs.push_back({.lane = lane, .count = 0, .head = runs.size(), .nodes = end - cut});
        heads.push_back(head);
      }
      ++runs.back().count;
      const std::size_t later = branches_after(ObjectView(levels).subspan(cut));
      made.places.push_back(static_cast<std::uint32_t>(count(end - cut) - 1 - later));
    }
    return made;
  }

  // How many of its size come after the branch with these levels, whose children have any order.
  std::size_t branches_after(ObjectView levels) const {
    std::array<std::pair<Symbol, std::size_t>, kMostNodes> children;  // minus the size, and `after`
    std::size_t found = 0;
    for (std::size_t start = 1, end = 1; start < levels.size(); start = end) {
      for (++end; end < levels.size() && levels[end] > levels[start];) ++end;
      children[found++] = {-static_cast<Symbol>(end - start),
                           branches_after(levels.subspan(start, end - start))};
    }
    const std::span largest_first = std::span(children).first(found);
    std::ranges::sort(largest_first);
    Symbol nodes = 0;
    std::size_t total = 0;
    for (const auto& [minus_size, after] : largest_first) {
      nodes -= minus_size;
      total += counts_.beginning_with(nodes, -minus_size, after);
    }
    return total;
  }

  Branching branching_;
  BranchCounts counts_;
};

}  // namespace

std::shared_ptr<const TreeFolding> tree_folding(Kind kind, Symbol n) {
  const Branching branching = Branching::of(kind, n);
  TreeFolding folding{
      .outline = [](ObjectView levels,
                    TreeOutline& tree) { tree.levels.assign(levels.begin(), levels.end()); },
      .branches = std::make_shared<LastBranches>(branching),
      .tabulated_outline = std::bind_front(by_branch_outline, branching)};
  if (kSmallestTiled <= n && n <= kMostNodesInRows) {
    folding.tiles = [kind, branching, sizes_at = by_branch_sizes(branching)] {
      return std::make_unique<RankTiles>(kind, branching, sizes_at);
    };
  }
  return std::make_shared<TreeFolding>(std::move(folding));
}

}  // namespace rankwise::detail::unlabeled
