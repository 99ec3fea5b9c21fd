// Loops and patterns, in lanes and for one object, against C++ that follows their definitions.

#include <gtest/gtest.h>

#include <bit>
#include <set>

#include "engine/expression/evaluator.hpp"
#include "tests/support/built_in.hpp"
#include "tests/support/refusal.hpp"

namespace rankwise::detail {
namespace {

using Definition = std::function<std::int64_t(ObjectView)>;

void expect_defined_by(const Family& family, const std::string& text,
                       const Definition& definition) {
  Program program(family);
  const Program::Id id = program.add(text);
  Evaluator evaluator(program);
  const auto stream = family.open(family.order());
  stream->seek(0);
  for (Tile tile; (tile = stream->next(kTileLanes)).size > 0;) {
    evaluator.open(tile);
    const Column& column = evaluator.column(id, Selection::everything(tile.size));
    for (std::size_t lane = 0; lane < tile.size; ++lane) {
      const ObjectView x = evaluator.reader().object(lane);
      ASSERT_EQ(column.get(lane), definition(x)) << text << " of " << family.form().text(x);
      ASSERT_EQ(program.evaluate(id, x), definition(x)) << text;
    }
  }
}

TEST(ExpressionLoops, FollowTheirDefinitions) {
  const Family parts = built_in("partitions").at("14");
  expect_defined_by(parts, "sum(60 / x[i] for i in 2..len(x) if x[i] != 2)", [](ObjectView x) {
    std::int64_t sum = 0;
    for (const Symbol part : x.subspan(1)) sum += part != 2 ? 60 / part : 0;
    return sum;
  });
  expect_defined_by(parts, "min(x[i] - 300 * i for i in 1..len(x))",
                    [](ObjectView x) { return x.back() - 300 * std::ssize(x); });
  expect_defined_by(parts, "max(j for i in 1..1 for j in i..x[len(x)])",
                    [](ObjectView x) { return x.back(); });
  expect_defined_by(
      parts, "any(x[i] == 3 for i in 1..n) + 2 * all(x[i] % 2 for i in 1..len(x))",
      [](ObjectView x) {
        return int{std::ranges::count(x, 3) > 0} +
               2 * int{std::ranges::all_of(x, [](Symbol part) { return part % 2 == 1; })};
      });
  for (const std::string scale : {"1", "9", "1000000"}) {
    expect_defined_by(parts, "all_different(" + scale + " * x[i] for i in 1..len(x))",
                      [](ObjectView x) { return std::set(x.begin(), x.end()).size() == x.size(); });
  }
  expect_defined_by(parts,
                    "sum(1 for i in 2..1) + 2 * all(0 for i in 2..1) + 4 * any(1 for i in 2..1)",
                    [](ObjectView) { return 2; });
  expect_defined_by(parts, "sum(n for n in -1..3) + sum(for for for in 1..2) + n",
                    [](ObjectView) { return 5 + 3 + 14; });
}

TEST(ExpressionLoops, AreRefusedOrFailWithTheCause) {
  const Family family = built_in("permutations").at("3");
  Program program(family);
  EXPECT_NE(
      refusal_of([&] { program.add("sum(i for i in 1..1000000000000)"); }).find("100000 turns"),
      std::string::npos);
  EXPECT_NE(refusal_of([&] {
              program.add("sum(1 for i in 1..400 for j in 1..400)");
            }).find("100000 turns"),
            std::string::npos);
  EXPECT_NE(refusal_of([&] { program.add("sum(x[i] for i in 1)"); }).find("'..'"),
            std::string::npos);
  EXPECT_NE(refusal_of([&] { program.add("sum(typo for i in 2..1)"); }).find("typo"),
            std::string::npos);
  EXPECT_NE(refusal_of([&] { program.add("all(x[1])"); }).find("takes a loop"), std::string::npos);
  const Program::Id least = program.add("min(x[i] for i in 2..x[1])");
  EXPECT_EQ(program.evaluate(least, Object{3, 2, 1}), 1);
  EXPECT_THROW(program.evaluate(least, Object{1, 2, 3}), Error);
}

// Every subsequence in the pattern's relative order, at places that `allows` accepts.
std::int64_t subsequences(ObjectView x, const Object& pattern,
                          const std::function<bool(const Object&)>& allows) {
  std::int64_t found = 0;
  for (unsigned chosen = 0; chosen < 1U << x.size(); ++chosen) {
    if (std::popcount(chosen) != std::ssize(pattern)) continue;
    Object at;
    for (unsigned rest = chosen; rest != 0; rest &= rest - 1) at.push_back(std::countr_zero(rest));
    bool fits = allows(at);
    for (std::size_t i = 0; i < at.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j)
        fits = fits && (x[at[i]] <=> x[at[j]]) == (pattern[i] <=> pattern[j]);
    }
    found += fits ? 1 : 0;
  }
  return found;
}

TEST(ExpressionPatterns, FollowTheirDefinitions) {
  const auto anywhere = [](const Object&) { return true; };
  for (const Family& family :
       {built_in("permutations").at("6"), built_in("set-partitions").at("6"),
        built_in("partitions").at("7"), built_in("multiset-permutations").at("1,1,300,300,7")}) {
    expect_defined_by(family, "occurrences(1212, [2,1,3])", [&](ObjectView x) {
      return subsequences(x, {1, 2, 1, 2}, anywhere) + subsequences(x, {2, 1, 3}, anywhere);
    });
    expect_defined_by(family, "avoids(321, 1324) + 2 * contains(21, 123)", [&](ObjectView x) {
      return int{subsequences(x, {3, 2, 1}, anywhere) + subsequences(x, {1, 3, 2, 4}, anywhere) ==
                 0} +
             2 * int{subsequences(x, {2, 1}, anywhere) + subsequences(x, {1, 2, 3}, anywhere) > 0};
    });
    expect_defined_by(family, "occurrences(1-32)", [](ObjectView x) {
      return subsequences(x, {1, 3, 2}, [](const Object& at) { return at[2] == at[1] + 1; });
    });
    expect_defined_by(family, "occurrences(consecutive(211))", [](ObjectView x) {
      return subsequences(x, {2, 1, 1}, [](const Object& at) { return at[2] == at[0] + 2; });
    });
    // Nothing larger before the inversion, and nothing between its values after it.
    expect_defined_by(family, "occurrences(mesh(21, [(0,2), (2,1)]))", [](ObjectView x) {
      return subsequences(x, {2, 1}, [&](const Object& at) {
        return std::ranges::none_of(x.first(at[0]), [&](Symbol v) { return v > x[at[0]]; }) &&
               std::ranges::none_of(x.subspan(at[1] + 1),
                                    [&](Symbol v) { return x[at[1]] < v && v < x[at[0]]; });
      });
    });
  }
}

}  // namespace
}  // namespace rankwise::detail
