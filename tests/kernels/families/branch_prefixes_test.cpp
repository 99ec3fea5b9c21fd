// The by-branch tree under limits, at sizes where the forests no longer fit their tables.

#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <utility>
#include <vector>

#include "kernels/base/words.hpp"
#include "kernels/tiles/tile_reader.hpp"
#include "tests/support/built_in.hpp"

namespace rankwise::detail {
namespace {

using Objects = std::vector<Object>;
using MostByName = std::map<std::string, std::int64_t, std::less<>>;

class LimitedTrees {
 public:
  LimitedTrees(std::string_view name, int n, MostByName most)
      : family_(built_in(name).at(std::to_string(n))),
        most_(std::move(most)),
        reader_(family_.coding) {}

  Objects from_prefixes() {
    tree_ = family_.order().prefixes.make_tree([&](std::string_view name) {
      const auto limit = most_.find(name);
      return limit == most_.end() ? Bounds::any() : Bounds{0, limit->second};
    });
    Object path;
    visit(path);
    return std::exchange(found_, {});
  }

  Objects from_tiles() {
    const std::unique_ptr<TileStream> stream = family_.open(family_.order());
    stream->seek(0);
    for (Tile tile; (tile = stream->next(kTileLanes)).size > 0;) keep_matches(tile);
    return std::exchange(found_, {});
  }

 private:
  void visit(Object& path) {
    Children children;
    tree_->open(path, children);
    for (Symbol symbol = children.least; symbol <= children.most;) {
      if (children.kind == Children::Kind::lanes) {
        const Tile tile = tree_->tile(path, symbol, kTileLanes);
        keep_matches(tile);
        symbol += static_cast<Symbol>(tile.size);
        continue;
      }
      if ((children.gaps[symbol / 64] >> symbol % 64 & 1) == 0) {
        path.push_back(symbol);
        visit(path);
        path.pop_back();
      }
      ++symbol;
    }
  }

  void keep_matches(const Tile& tile) {
    reader_.open(tile);
    for (std::size_t lane = 0; lane < tile.size; ++lane) {
      const ObjectView tree = reader_.object(lane);
      const auto is_within = [&](const auto& limit) {
        return find_named(family_.statistics, limit.first, "statistic").of_object(tree) <=
               limit.second;
      };
      if (std::ranges::all_of(most_, is_within)) found_.emplace_back(tree.begin(), tree.end());
    }
  }

  Family family_;
  MostByName most_;
  TileReader reader_;
  std::unique_ptr<PrefixTree> tree_;
  Objects found_;
};

TEST(BranchPrefixes, KeepEveryTreeWithinTheLimitsInOrder) {
  const auto check = [](std::string_view name, int n, const MostByName& most) {
    LimitedTrees trees(name, n, most);
    const Objects expected = trees.from_tiles();
    EXPECT_FALSE(expected.empty());
    EXPECT_TRUE(trees.from_prefixes() == expected) << name << n << testing::PrintToString(most);
  };
  check("free-trees", 18, {});
  check("free-trees", 18, {{"diameter", 9}});
  check("free-trees", 17, {{"diameter", 7}, {"max_degree", 4}, {"leaves", 9}});
  check("rooted-trees", 15, {{"height", 7}});
  check("rooted-trees", 15, {{"max_children", 4}, {"root_degree", 2}, {"leaves", 8}});
}

TEST(BranchPrefixes, ReachThinClassesOfLargeTrees) {
  // The root's branches are stars, so these are the partitions of 39.
  EXPECT_EQ(LimitedTrees("rooted-trees", 40, {{"height", 2}}).from_prefixes().size(), 31'185U);
  // The path, and the partitions of 99 into three legs: the integer nearest to 99 * 99 / 12.
  EXPECT_EQ(LimitedTrees("free-trees", 100, {{"leaves", 3}}).from_prefixes().size(), 1 + 817U);
}

}  // namespace
}  // namespace rankwise::detail
