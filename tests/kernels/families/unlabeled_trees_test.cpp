#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <fstream>

#include "kernels/base/error.hpp"
#include "kernels/families/unlabeled_trees/canonical.hpp"
#include "kernels/families/unlabeled_trees/count.hpp"
#include "kernels/structures/trees/tree.hpp"
#include "kernels/tiles/instruction_set.hpp"
#include "kernels/tiles/tile_text.hpp"
#include "tests/support/built_in.hpp"
#include "tests/support/distribution.hpp"

namespace rankwise::detail {
namespace {

Family rooted_trees(int n) { return built_in("rooted-trees").at(std::to_string(n)); }
Family free_trees(int n) { return built_in("free-trees").at(std::to_string(n)); }

Objects from_tiles(const Family& family) {
  const std::unique_ptr<TileStream> stream = family.open(family.order());
  stream->seek(0);
  TileReader reader(family.coding);
  Objects all;
  for (Tile tile; (tile = stream->next(kTileLanes)).size > 0;) {
    reader.open(tile);
    for (std::size_t lane = 0; lane < tile.size; ++lane) {
      const ObjectView levels = reader.object(lane);
      all.emplace_back(levels.begin(), levels.end());
    }
  }
  return all;
}

// The least or largest list of a number for each node in preorder, over all orders of the branches.
template <class Compare, class Number>
Object extreme_list(const Object& parents, Symbol node, Symbol level, Number number) {
  Objects branches;
  for (Symbol child = 0; child < std::ssize(parents); ++child) {
    if (parents[child] != node) continue;
    branches.push_back(extreme_list<Compare>(parents, child, level + 1, number));
  }
  std::ranges::sort(branches, Compare());
  Object list{0};
  for (const Object& branch : branches) list.insert(list.end(), branch.begin(), branch.end());
  list[0] = number(level, static_cast<Symbol>(list.size()));
  return list;
}

Object largest_levels(const Object& parents, Symbol root) {
  return extreme_list<std::greater<>>(parents, root, 0, [](Symbol level, Symbol) { return level; });
}

Object least_sizes(const Object& parents) {
  return extreme_list<std::less<>>(parents, 0, 0, [](Symbol, Symbol size) { return size; });
}

std::vector<std::string> output_of(const std::string& command) {
  const std::unique_ptr<FILE, int (*)(FILE*)> pipe(popen(command.c_str(), "r"), pclose);
  std::vector<std::string> lines(1);
  for (int c = 0; pipe && (c = std::fgetc(pipe.get())) != EOF;) {
    if (c == '\n') {
      lines.emplace_back();
    } else {
      lines.back() += static_cast<char>(c);
    }
  }
  lines.pop_back();
  std::ranges::sort(lines);
  return lines;
}

bool has_nauty() {
  return output_of("command -v nauty-gentreeg; command -v nauty-labelg").size() == 2;
}

TEST(UnlabeledTrees, CountsFollowTheRecurrence) {
  constexpr int kLargest = 300;
  std::vector<BigInt> rooted{0, 1};
  std::vector<BigInt> sums(kLargest + 1);
  for (int n = 1; n < kLargest; ++n) {
    for (int k = n; k <= kLargest; k += n) sums[k] += n * rooted[n];
    BigInt total = 0;
    for (int k = 1; k <= n; ++k) total += sums[k] * rooted[n + 1 - k];
    rooted.emplace_back(total / n);
  }
  EXPECT_EQ(unlabeled::rooted_counts(kLargest), rooted);
  EXPECT_EQ(rooted_trees(20).count(), 12'826'228);
  EXPECT_EQ(free_trees(26).count(), 279'793'450);
  EXPECT_EQ(free_trees(32).count(), 109'972'410'221);
  EXPECT_THROW(free_trees(100'000).count(), Error);
}

TEST(UnlabeledTrees, RootedOnesAscendInTheirLeastSizes) {
  Object previous;
  for (const Object& levels : from_tiles(rooted_trees(11))) {
    const Object parents = trees::parents_of_levels(levels);
    ASSERT_EQ(levels, largest_levels(parents, 0));
    ASSERT_LT(std::exchange(previous, least_sizes(parents)), least_sizes(parents));
  }
}

TEST(UnlabeledTrees, FreeOnesAscendInTheirLeastSizes) {
  constexpr Symbol kSize = 14;
  Object previous;
  for (const Object& levels : from_tiles(free_trees(kSize))) {
    Object parents = trees::parents_of_levels(levels);
    ASSERT_EQ(levels, largest_levels(parents, 0));
    const Object below = trees::descendants_of(parents);
    ASSERT_LT(*std::max_element(below.begin() + 1, below.end()), kSize / 2);
    if (const auto twin =
            static_cast<Symbol>(std::ranges::find(below, kSize / 2 - 1) - below.begin());
        twin < kSize) {
      ASSERT_GE(levels, largest_levels(trees::rerooted(parents, twin), twin));
      for (Symbol& parent : parents) ++parent;
      parents[twin] = 0;
      parents.insert(parents.begin(), trees::kNoParent);
    }
    ASSERT_LT(std::exchange(previous, least_sizes(parents)), least_sizes(parents));
  }
}

// At these sizes no one table holds the family.
TEST(UnlabeledTrees, TilesGiveTheTreesOfLevelLex) {
  for (const Family& family : {rooted_trees(15), free_trees(18)}) {
    Objects ours = from_tiles(family);
    Objects others = listing(family, family.order("level-lex"));
    std::ranges::sort(ours);
    std::ranges::sort(others);
    EXPECT_TRUE(ours == others) << family.title();
  }
}

void check_tile(const Family& family, const BigInt& rank) {
  const std::unique_ptr<TileStream> stream = family.open(family.order());
  stream->seek(rank);
  const Tile tile = stream->next(40);
  const Objects objects = walk(family.order(), rank, tile.size).objects;
  ASSERT_EQ(family.order().rank(objects.at(0)), rank);
  for (const Statistic& statistic : family.statistics) {
    const auto largest =
        std::max<std::int64_t>(family.coding.largest, statistic.largest_working_value);
    Column column(statistic.bounds, width_for(largest));
    statistic.of_tile(tile, column);
    for (std::size_t lane = 0; lane < tile.size; ++lane) {
      ASSERT_EQ(column.get(lane), statistic.of_object(objects[lane])) << statistic.name;
    }
  }
}

TEST(UnlabeledTrees, KernelsHoldWhereLevelsAndSumsOutgrowTheirLanes) {
  for (const int n : {256, 257, 363, 364}) {
    for (const Family& family : {rooted_trees(n), free_trees(n)}) {
      SCOPED_TRACE(family.title());
      check_tile(family, 0);
      check_tile(family, family.count() / 3);
      check_tile(family, family.count() - 1);
    }
  }
}

void check_lines(const Family& family, const BigInt& rank) {
  const std::unique_ptr<TileStream> stream = family.open(family.order());
  stream->seek(rank);
  TileReader reader(family.coding);
  reader.open(stream->next(3));
  const Objects objects = walk(family.order(), rank, reader.tile().size).objects;
  for (const Form& form : family.forms) {
    PackedList<char> lines;
    form.tile_text().write(reader, first_lanes(objects.size()), lines);
    std::string expected;
    for (const Object& levels : objects) expected += form.text(levels) + '\n';
    ASSERT_EQ(std::string(lines.items(), lines.starts()[lines.size()]), expected) << form.name;
  }
}

// The sizes cover each width of a field of sparse6, and each place where its last character ends.
TEST(UnlabeledTrees, RowsWriteTheTextOfAnyTree) {
  for (const int n :
       {3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 16, 17, 32, 33, 34, 35, 36, 37, 62, 63, 64, 65}) {
    for (const Family& family : {rooted_trees(n), free_trees(n)}) {
      SCOPED_TRACE(family.title());
      for (const std::string& set : instruction_sets()) {
        use_instruction_set(set);
        check_lines(family, family.count() / 3);
        check_lines(family, family.count() - 1);
      }
    }
  }
  use_instruction_set(instruction_sets().front());
}

TEST(UnlabeledTrees, DeepOnesNeedNoRecursion) {
  constexpr Symbol kSize = 200'001;
  Object path(kSize);
  for (Symbol node = 0; node < kSize; ++node) path[node] = node - 1;
  EXPECT_EQ(unlabeled::canonical_rooted(path).back(), kSize - 1);
  EXPECT_EQ(unlabeled::canonical_free(path).back(), kSize / 2);
}

TEST(UnlabeledTrees, FreeOnesAreNautys) {
  if (!has_nauty()) GTEST_SKIP() << "nauty-gentreeg and nauty-labelg are not installed";
  const std::string file = testing::TempDir() + "rankwise-trees-" + std::to_string(getpid());
  for (const int n : {2, 3, 8, 13, 14}) {
    const Family family = free_trees(n);
    const Form& sparse6 = family.form("sparse6");
    Objects ours = from_tiles(family);
    {
      std::ofstream out(file);
      for (const Object& levels : ours) out << sparse6.text(levels) << '\n';
    }
    const std::string generate = "nauty-gentreeg -q " + std::to_string(n);
    EXPECT_EQ(output_of("nauty-labelg -q <'" + file + "'"),
              output_of(generate + "|nauty-labelg -q"));

    Objects theirs;
    for (const std::string& line : output_of(generate))
      theirs.push_back(family.read(line, sparse6));
    std::ranges::sort(ours);
    std::ranges::sort(theirs);
    EXPECT_EQ(ours, theirs);
  }
  std::filesystem::remove(file);
}

TEST(UnlabeledTrees, DiametersAreNautys) {
  if (!has_nauty()) GTEST_SKIP() << "nauty-gentreeg and nauty-labelg are not installed";
  const std::vector<std::int64_t> counts = distribution(free_trees(13), "diameter");
  ASSERT_EQ(counts.size(), 13);
  for (std::size_t diameter = 2; diameter < counts.size(); ++diameter) {
    // Asked for diameter 2, gentreeg repeats the star.
    const std::string command = fmt::format("nauty-gentreeg -q -Z{0}:{0} 13 | uniq", diameter);
    EXPECT_EQ(std::ssize(output_of(command)), counts[diameter]);
  }
}

}  // namespace
}  // namespace rankwise::detail
