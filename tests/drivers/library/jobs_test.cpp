// Filters, parts, tables and searches, against loops over the objects.

#include <gtest/gtest.h>
#include <unistd.h>

#include <filesystem>
#include <rankwise/rankwise.hpp>

namespace rankwise {
namespace {

std::vector<Object> objects_of(const Window& window) {
  std::vector<Object> objects;
  for (const ObjectView object : window) objects.emplace_back(object.begin(), object.end());
  return objects;
}

std::int64_t descents_in(ObjectView p) {
  std::int64_t total = 0;
  for (std::size_t i = 1; i < p.size(); ++i) total += p[i - 1] > p[i] ? 1 : 0;
  return total;
}

TEST(LibraryJobs, FiltersKeepTheMatchesInOrder) {
  for (const char* order : {"lex", "plain-changes"}) {
    const Family all = permutations(8).in_order(order);
    std::vector<Object> expected = objects_of(all);
    std::erase_if(expected, [](const Object& p) { return descents_in(p) != 2 || p[0] > 3; });
    const Window some = all.where("descents == 2").where("x[1] == 1 or x[1] <= 3");
    EXPECT_EQ(objects_of(some), expected);
    const auto count = [](std::size_t& total, ObjectView) { ++total; };
    EXPECT_EQ(some.reduce(std::size_t{0}, count, std::plus{}), expected.size());
    EXPECT_EQ(some.stats(), (Window::Table{{{}, expected.size()}}));
  }
  EXPECT_THROW(dyck(3).where("hight > 1"), Error);
  EXPECT_THROW(Walk(dyck(3).where("height > 1")), Error);
}

TEST(LibraryJobs, TheBestAreTheSameWithAndWithoutPruning) {
  for (const bool prune : {true, false}) {
    std::vector<Object> best;
    for (const Window::Witness& witness :
         combinations(12, 3)
             .search({.min = "sum", .limit = 3, .top = true}, {.prune = prune})
             .witnesses)
      best.push_back(witness.object);
    EXPECT_EQ(best, (std::vector<Object>{{1, 2, 3}, {1, 2, 4}, {1, 2, 5}}));
  }
  EXPECT_THROW(dyck(3).search({.top = true}), Error);
}

TEST(LibraryJobs, AFailingFilterGivesTheObjectsBeforeItAndThenThrows) {
  int seen = 0;
  const auto read = [&] {
    for ([[maybe_unused]] const ObjectView p : permutations(4).where("1 / (x[1] - 2)")) ++seen;
  };
  EXPECT_THROW(read(), Error);
  EXPECT_EQ(seen, 6);
}

TEST(LibraryJobs, RealsAndArraysAreRefusedByName) {
  const auto message_of = [](const auto& job) -> std::string {
    try {
      job();
    } catch (const Error& error) {
      return error.what();
    }
    return "";
  };
  const Family all = permutations(4);
  EXPECT_NE(message_of([&] { all.stats("descents,cycle_type"); }).find("'cycle_type' is an array"),
            std::string::npos);
  EXPECT_NE(message_of([&] { all.search({.max = "sqrt(cycles)"}); }).find("is a real"),
            std::string::npos);
  // Inside an expression they are welcome.
  EXPECT_EQ(all.where("sqrt(cycles) > 1.9").stats("round(sqrt(cycles))"),
            (Window::Table{{{2}, 1}}));
}

TEST(LibraryJobs, PartsJoinToTheWhole) {
  for (const Family& whole : {dyck(7), family("colorings", "cycle:7 3")}) {
    std::vector<Object> joined;
    std::size_t steps = 0;
    for (int i = 0; i < 5; ++i) {
      for (const Object& object : objects_of(whole.part(i, 5))) joined.push_back(object);
      for (Walk walk(whole.part(i, 5)); walk.next();) ++steps;
    }
    EXPECT_EQ(joined, objects_of(whole));
    EXPECT_EQ(steps, joined.size());
  }
  EXPECT_THROW(dyck(3).part(2, 2), Error);
}

TEST(LibraryJobs, TablesAndSearchesEqualALoop) {
  const Family all = permutations(7);
  Window::Table table;
  for (const ObjectView p : all.window(100, 4000)) ++table[{descents_in(p), p[6]}];
  EXPECT_EQ(all.window(100, 4000).stats("descents,x[n]", {.threads = 3}), table);
  EXPECT_EQ(all.statistic("10 * descents + x[1]")(Object{2, 1, 3, 4, 5, 7, 6}), 22);

  const Window::Found best = all.where("x[1] == 1").search({.max = "descents"});
  EXPECT_EQ(best.count, 1);
  EXPECT_EQ(best.extreme, 5);
  EXPECT_EQ(best.witnesses.at(0).object, (Object{1, 7, 6, 5, 4, 3, 2}));
  EXPECT_EQ(best.witnesses.at(0).rank, 719);
  EXPECT_EQ(
      permutations(30).where("x[n] == 27").search({.first = true, .limit = 1}).witnesses.at(0).rank,
      9);
  EXPECT_THROW(all.search({.min = "descents", .first = true}), Error);
}

TEST(LibraryJobs, AStoppedRunIsSavedAndResumed) {
  const std::string file = testing::TempDir() + "library-" + std::to_string(getpid()) + ".h5";
  const Family paths = dyck(9);
  const auto stop = [](const Window::Progress&) { return false; };
  EXPECT_THROW(paths.stats("area", {.out = file, .progress = stop}), Window::Stopped);
  EXPECT_THROW(paths.stats("peaks", {.out = file}), Error);
  EXPECT_EQ(paths.stats("area", {.out = file}), paths.stats("area"));
  // Now it is only read.
  EXPECT_EQ(paths.stats("area", {.out = file, .progress = stop}), paths.stats("area"));
  std::filesystem::remove(file);

  EXPECT_THROW(permutations(19).stats("cycles", {.time_limit = 0.05}), Window::Stopped);
  const auto raise = [](const Window::Progress&) -> bool { throw std::range_error("mine"); };
  EXPECT_THROW(paths.stats("area", {.progress = raise}), std::range_error);
}

}  // namespace
}  // namespace rankwise
