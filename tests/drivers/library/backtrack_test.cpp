#include <gtest/gtest.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <rankwise/rankwise.hpp>

namespace rankwise {
namespace {

// The candidates fall, and come twice, which must not matter.
Backtrack queens(std::int64_t n) {
  return {.length = n, .numbers = {0, n}, .candidates = [n](ObjectView placed, Object& list) {
            for (auto column = static_cast<std::int32_t>(n); column > 0; --column) {
              auto rows_apart = std::ssize(placed);
              const auto attacks = [&](std::int32_t other) {
                return std::abs(other - column) == rows_apart-- || other == column;
              };
              if (std::ranges::none_of(placed, attacks)) list.insert(list.end(), 2, column);
            }
          }};
}

TEST(Backtracking, CountsTheQueens) {
  const std::vector<long> known{1, 1, 0, 0, 2, 10, 4, 40, 92, 352};  // OEIS A000170
  for (std::int64_t n = 0; n < std::ssize(known); ++n) {
    const Family boards = backtrack(queens(n));
    EXPECT_EQ(boards.count(), known[n]);
    EXPECT_EQ(boards.reduce(0L, [](long& sum, ObjectView) { ++sum; }, std::plus{}), known[n]);
  }
}

TEST(Backtracking, ListsItsMembersInOrderAndHasNoRanks) {
  const Family boards = backtrack(queens(7));
  std::vector<Object> members;
  for (const ObjectView p : permutations(7)) {
    if (boards.contains(p)) members.emplace_back(p.begin(), p.end());
  }
  std::vector<Object> listed;
  for (const ObjectView board : boards) listed.emplace_back(board.begin(), board.end());
  EXPECT_EQ(listed, members);
  EXPECT_EQ(boards.text(listed.at(0)), "1 3 5 7 2 4 6");
  EXPECT_THROW(boards.unrank(0), Error);
  EXPECT_THROW(boards.sample(1), Error);
}

TEST(Backtracking, RefusesADescriptionThatBreaksItsWord) {
  EXPECT_THROW(backtrack({.length = 3, .numbers = {0, 3}}), Error);
  EXPECT_THROW(backtrack(queens(-1)), Error);
  Backtrack narrow = queens(5);
  narrow.numbers = {1, 4};
  EXPECT_THROW(backtrack(narrow).count(), Error);
}

void search_for_queens() {
  Program program;
  program.add_family(
      {.name = "queens",
       .parameters = {{"n", "the board's side", {0, 30}}},
       .example = "4",
       .backtrack = [](const Arguments& given) { return queens(given.integer("n")); }});
  program.add_statistic("queens", {"first", "", [](ObjectView x) { return x[0]; }});
  const std::vector words{"mine", "search", "queens", "6", "--max", "first"};
  dup2(STDERR_FILENO, STDOUT_FILENO);
  std::_Exit(program.run(static_cast<int>(words.size()), words.data()));
}

TEST(Backtracking, JoinsAProgram) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  EXPECT_EXIT(search_for_queens(), testing::ExitedWithCode(0), "-\t5 3 1 6 4 2\t5\n");
}

}  // namespace
}  // namespace rankwise
