#include <algorithm>
#include <set>

#include "kernels/families/binary_trees/links.hpp"
#include "kernels/families/dyck/words.hpp"
#include "tests/support/built_in.hpp"
#include "tests/support/distribution.hpp"
#include "tests/support/refusal.hpp"

namespace rankwise::detail {
namespace {

Family binary(int n) { return built_in("binary-trees").at(std::to_string(n)); }

Objects trees_in(std::string_view order, int n) {
  const Family family = binary(n);
  return listing(family, family.order(order));
}

// The left and the right subtree.
std::pair<ObjectView, ObjectView> subtrees(ObjectView tree) {
  std::size_t close = 1;
  for (int open = 1; (open += 2 * tree[close] - 1) > 0;) ++close;
  return {tree.subspan(1, close - 1), tree.subspan(close + 1)};
}

Object joined(ObjectView left, ObjectView right) {
  Object tree{1};
  std::ranges::copy(left, std::back_inserter(tree));
  tree.push_back(0);
  std::ranges::copy(right, std::back_inserter(tree));
  return tree;
}

std::set<Object> left_rotations(ObjectView tree) {
  if (tree.empty()) return {};
  const auto [left, right] = subtrees(tree);
  std::set<Object> rotated;
  for (const Object& other : left_rotations(left)) rotated.insert(joined(other, right));
  for (const Object& other : left_rotations(right)) rotated.insert(joined(left, other));
  if (!right.empty()) {
    const auto [middle, outer] = subtrees(right);
    rotated.insert(joined(joined(left, middle), outer));
  }
  return rotated;
}

struct Measures {
  std::int64_t height = 0;
  std::int64_t leaves = 0;
  std::int64_t path_length = 0;
  std::int64_t strahler = 0;
};

Measures measured(ObjectView tree) {
  if (tree.empty()) return {};
  const Measures a = measured(subtrees(tree).first);
  const Measures b = measured(subtrees(tree).second);
  return {std::max(a.height, b.height) + 1, std::max<std::int64_t>(a.leaves + b.leaves, 1),
          a.path_length + b.path_length + std::ssize(tree) / 2 - 1,
          std::max(a.strahler, b.strahler) + (a.strahler == b.strahler ? 1 : 0)};
}

TEST(BinaryTrees, StatisticsFollowTheirRecursiveDefinitions) {
  const Family family = binary(8);
  for (const Object& tree : trees_in("lex", 8)) {
    const auto value = [&](std::string_view name) {
      return find_named(family.statistics, name, "statistic").of_object(tree);
    };
    const Measures expected = measured(tree);
    ASSERT_EQ(value("height"), expected.height);
    ASSERT_EQ(value("leaves"), expected.leaves);
    ASSERT_EQ(value("path_length"), expected.path_length);
    ASSERT_EQ(value("strahler"), expected.strahler);
  }
}

TEST(Dyck, NearPerfectMovesOneParenthesisByAtMostTwo) {
  const Family family = built_in("dyck").at("9");
  const Objects words = listing(family, family.order("near-perfect"));
  for (std::size_t i = 1; i < words.size(); ++i) {
    Object changed;
    for (Symbol at = 0; at < 18; ++at) {
      if (words[i][at] != words[i - 1][at]) changed.push_back(at);
    }
    ASSERT_EQ(changed.size(), 2);
    const Symbol distance = changed[1] - changed[0];
    ASSERT_TRUE(distance == 1 || (distance == 2 && words[i][changed[0] + 1] == 0));
  }
}

TEST(BinaryTrees, RotationStepsAreOneRotation) {
  const Objects trees = trees_in("rotation", 8);
  for (std::size_t i = 1; i < trees.size(); ++i) {
    ASSERT_TRUE(left_rotations(trees[i - 1]).contains(trees[i]) ||
                left_rotations(trees[i]).contains(trees[i - 1]));
  }
}

TEST(BinaryTrees, PruneGraftStepsClearOneLinkAndSetAnotherToTheSameNode) {
  const Objects trees = trees_in("prune-graft", 9);
  for (std::size_t i = 1; i < trees.size(); ++i) {
    const auto before = binary_trees::preorder_links(trees[i - 1]);
    const auto after = binary_trees::preorder_links(trees[i]);
    std::vector<std::pair<Symbol, Symbol>> changes;
    for (Symbol node = 1; node <= 9; ++node) {
      changes.emplace_back(before.left[node], after.left[node]);
      changes.emplace_back(before.right[node], after.right[node]);
    }
    std::erase_if(changes, [](auto change) { return change.first == change.second; });
    std::ranges::sort(changes);
    ASSERT_EQ(changes.size(), 2);
    ASSERT_EQ(changes[0].first, 0);
    ASSERT_EQ(changes[1], std::pair(changes[0].second, 0));
  }
}

TEST(BinaryTrees, CoolLexOnLinksListsTheWordsOfCoolLex) {
  const Family words = built_in("dyck").at("9");
  EXPECT_EQ(trees_in("cool-lex", 9), listing(words, words.order("cool-lex")));
}

TEST(BinaryTrees, KorshIsColexOfTheRuns) {
  const Family words = built_in("dyck").at("8");
  Objects keys;
  for (const Object& tree : trees_in("korsh", 8)) {
    const Object runs = Spelling{}.read(words.form("runs").text(tree));
    keys.emplace_back(runs.rbegin() + 1, runs.rend());
  }
  EXPECT_TRUE(std::ranges::is_sorted(keys));
}

TEST(BinaryTrees, SkarbekDegreesAreTheRunsOfLexBackwards) {
  const Family words = built_in("dyck").at("8");
  const Form degrees = binary(8).form("degrees");
  const Objects lex = trees_in("lex", 8);
  const Objects trees = trees_in("skarbek", 8);
  for (std::size_t i = 0; i < trees.size(); ++i) {
    Object runs = Spelling{}.read(words.form("runs").text(lex[i]));
    std::reverse(runs.begin(), runs.end() - 1);
    runs.back() = 0;
    ASSERT_EQ(Spelling{}.read(degrees.text(trees[i])), runs);
  }
}

TEST(BinaryTrees, BySizeJoinsTheSmallerLists) {
  std::vector<Objects> lists{{Object()}};
  for (int n = 1; n <= 8; ++n) {
    Objects trees;
    for (int size = 0; size < n; ++size) {
      for (const Object& left : lists[size]) {
        for (const Object& right : lists[n - 1 - size]) trees.push_back(joined(left, right));
      }
    }
    ASSERT_EQ(trees_in("by-size", n), lists.emplace_back(trees));
  }
}

// Section 7.2.1.6, answers 25, 38, 44 and 45. His totals include setting up, which takes O(n).
TEST(BinaryTrees, MemsAreAtMostKnuths) {
  for (const int n : {8, 12}) {
    const auto catalan = [](int size) { return dyck::catalan(size).get_d(); };
    const auto mems = [&](std::string_view order) {
      return static_cast<double>(binary(n).order(order).steps.count_mems(0, UINT64_MAX).mems);
    };
    double smaller = 0;
    for (int size = 1; size < n; ++size) smaller += catalan(size);
    EXPECT_NEAR(mems("skarbek"), catalan(n + 1) + 4 * catalan(n) + 2 * smaller, 5 * n);
    EXPECT_LE(mems("korsh"), catalan(n + 1) + 7 * catalan(n) - 9 * catalan(n - 1) + n + 3);
    EXPECT_NEAR(mems("rotation"), 8 * catalan(n) + 3 * smaller, 5 * n);
    EXPECT_LE(mems("prune-graft"), 1.05 * 12.6 * catalan(n));
  }
}

TEST(BinaryTrees, OneTreeInEachForm) {
  const Family family = binary(4);
  const Object tree = family.read("(()())()", family.form());
  const std::map<std::string, std::string> texts = {{"findstat", "[[.,[.,.]],[.,.]]"},
                                                    {"links", "2 0 0 0 / 4 3 0 0"},
                                                    {"degrees", "2 0 0 0"},
                                                    {"descendants", "2 0 0 0"},
                                                    {"newick", "((3,(5,6)4)2,(8,9)7)1;"},
                                                    {"parents", "0 1 2 1"},
                                                    {"edges", "1-2 2-3 1-4"}};
  for (const auto& [form, text] : texts) EXPECT_EQ(family.form(form).text(tree), text);
}

TEST(BinaryTrees, QuadraticRankingsStateTheirLimit) {
  for (const char* order : {"rotation", "prune-graft", "by-size"}) {
    EXPECT_NE(refusal_of([&] { binary(10'001).order(order).unrank(0); }).find("size 10000"),
              std::string::npos);
  }
}

}  // namespace
}  // namespace rankwise::detail
