#include <gtest/gtest.h>
#include <oneapi/tbb/global_control.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <rankwise/families.hpp>

#include "drivers/library/stretch.hpp"
#include "kernels/families/catalog.hpp"

namespace rankwise {
namespace {

using Listing = std::vector<Object>;

static_assert(std::ranges::input_range<const Family> && std::ranges::view<Family>);
static_assert(std::ranges::view<Window> && !std::ranges::forward_range<Window>);

void keep(Listing& listing, ObjectView object) {
  listing.emplace_back(object.begin(), object.end());
}

Listing iterated(const Window& window) {
  Listing listing;
  for (auto object : window) keep(listing, object);
  return listing;
}

// Concatenation is associative, but not commutative.
Listing reduced(const Window& window, int threads = 0) {
  const auto concatenate = [](Listing earlier, const Listing& later) {
    earlier.insert(earlier.end(), later.begin(), later.end());
    return earlier;
  };
  return window.reduce(Listing{}, keep, concatenate, threads);
}

TEST(Library, IteratesAndReducesLikeNextPermutation) {
  const tbb::global_control more_than_cores(tbb::global_control::max_allowed_parallelism, 5);
  for (const int n : {0, 1, 5, 8}) {
    Listing expected;
    Object p(n);
    std::iota(p.begin(), p.end(), 1);
    do {
      expected.push_back(p);
    } while (std::ranges::next_permutation(p).found);
    EXPECT_EQ(iterated(permutations(n)), expected);
    for (const int threads : {0, 1, 5}) EXPECT_EQ(reduced(permutations(n), threads), expected);
  }
  EXPECT_EQ(iterated(set_partitions(3, 5)), Listing{});
  EXPECT_EQ(reduced(set_partitions(3, 5)), Listing{});
}

TEST(Library, EveryOrderOfEveryFamilyMatchesItsCursor) {
  for (const detail::FamilyType& type : detail::built_in_families()) {
    const detail::Family inner = type.at(type.trials.example);
    for (const detail::Order& order : inner.orders) {
      Listing expected;
      for (mpz_class start = 0; start < (order.ranked() ? 1 : order.shards()); ++start) {
        const auto cursor = order.steps.cursor(start);
        while (const auto object = cursor->next()) keep(expected, *object);
      }
      const Family outer = family(type.name, type.trials.example).in_order(order.name);
      EXPECT_EQ(iterated(outer), expected) << type.name << ' ' << order.name;
      EXPECT_EQ(reduced(outer), expected) << type.name << ' ' << order.name;
    }
  }
}

TEST(Library, ReadsAcrossEmptyShards) {
  // Shard s holds the objects {s, 0} to {s, s % 3 - 1}.
  struct ShardCursor : detail::Cursor {
    Object object;
    std::optional<ObjectView> next() override {
      if (++object[1] >= object[0] % 3) return std::nullopt;
      return object;
    }
  };
  const detail::Order order{.name = "shards",
                            .definition = "",
                            .shards = [] { return 7; },
                            .steps = {.cursor = [](const mpz_class& shard) {
                              auto cursor = std::make_unique<ShardCursor>();
                              cursor->object = {static_cast<int>(shard.get_si()), -1};
                              return cursor;
                            }}};
  detail::Family family;
  family.orders = {order};
  detail::StretchReader reader(std::make_shared<const detail::Query>(
      detail::Query::Description{.family = family, .job = {}}));
  reader.start({0, 7});
  Listing listing;
  for (auto batch = reader.next(); !batch.empty(); batch = reader.next()) {
    for (; !batch.empty(); ++batch.start) keep(listing, batch.front());
  }
  EXPECT_EQ(listing, (Listing{{1, 0}, {2, 0}, {2, 1}, {4, 0}, {5, 0}, {5, 1}}));
}

TEST(Library, WindowsOpenAnywhere) {
  const Family words = dyck(60);
  const mpz_class from = words.count() / 3;
  const Listing listing = iterated(words.window(from, from + 6000));
  ASSERT_EQ(listing.size(), 6000U);
  for (int i = 0; i < 6000; i += 97) {
    EXPECT_EQ(words.rank(listing[i]), from + i);
    EXPECT_EQ(words.unrank(from + i), listing[i]);
  }
  EXPECT_EQ(reduced(words.window(from, from + 6000)), listing);
  EXPECT_EQ(iterated(words.window(words.count(), words.count())), Listing{});
}

TEST(Library, WorksWithViewsAndOutlivesItsFamily) {
  auto avoiders = permutations(7) | std::views::filter(permutations(7).statistic("avoids(132)"));
  EXPECT_EQ(std::ranges::distance(avoiders), 429);
  auto first = permutations(30).begin();
  EXPECT_EQ((*++first).back(), 29);
}

TEST(Library, ReadsWritesAndMeasuresObjects) {
  const Family words = dyck(3);
  EXPECT_EQ(words.parse("(())()"), (Object{1, 1, 0, 0, 1, 0}));
  EXPECT_EQ(words.text(words.parse("110010", "bits")), "(())()");
  EXPECT_EQ(words.statistic("height")(words.parse("(())()")), 2);
  EXPECT_TRUE(words.contains(Object{1, 1, 1, 0, 0, 0}));
  EXPECT_FALSE(words.contains(Object{0, 1, 1, 1, 0, 0}));
}

TEST(Library, SamplesAreUniformAndRepeatable) {
  const Family words = dyck(3);
  std::map<mpz_class, int> seen;
  for (int index = 0; index < 5000; ++index) ++seen[words.rank(words.sample(7, index))];
  ASSERT_EQ(seen.size(), 5U);
  for (const auto& [rank, times] : seen) EXPECT_NEAR(times, 1000, 150);
  EXPECT_EQ(dyck(50).sample(1, 2), dyck(50).sample(1, 2));
  EXPECT_NE(dyck(50).sample(1, 2), dyck(50).sample(2, 2));
}

TEST(Library, EvenRoundingIgnoresTheThreadCount) {
  const tbb::global_control more_than_cores(tbb::global_control::max_allowed_parallelism, 5);
  const auto add = [](double& sum, ObjectView p) { sum += 1.0 / (p[0] + 11 * p[8]); };
  const double alone = permutations(9).reduce(0.0, add, std::plus{}, 1);
  for (const int threads : {2, 5}) {
    EXPECT_EQ(permutations(9).reduce(0.0, add, std::plus{}, threads), alone);
  }
}

TEST(Library, AnExceptionEndsAnEndlessReduction) {
  const auto add = [](int&, ObjectView p) {
    if (p[0] == 1) throw std::domain_error("the caller's own");
  };
  EXPECT_THROW(permutations(30).reduce(0, add, std::plus{}), std::domain_error);
  const auto combine = [](int, int) -> int { throw std::domain_error("the caller's own"); };
  EXPECT_THROW(permutations(6).reduce(0, [](int&, ObjectView) {}, combine), std::domain_error);
}

TEST(Library, BadInputThrowsThePublicError) {
  const Family three = permutations(3);
  const Object stranger{1, 1, 9};
  EXPECT_THROW(family("permutation", "3"), Error);
  EXPECT_THROW(permutations(-1), Error);
  EXPECT_THROW(three.in_order("none"), Error);
  EXPECT_THROW(three.rank(stranger), Error);
  EXPECT_THROW(three.text(stranger), Error);
  EXPECT_THROW(three.statistic("cycles")(stranger), Error);
  EXPECT_THROW(three.statistic("none"), Error);
  EXPECT_THROW(three.statistic("avoids(11)"), Error);
  EXPECT_THROW(three.parse("1 2"), Error);
  EXPECT_THROW(three.unrank(-1), Error);
  EXPECT_THROW(three.unrank(6), Error);
  EXPECT_THROW(three.window(2, 1), Error);
  EXPECT_THROW(three.window(0, 7), Error);
  EXPECT_THROW(reduced(three, -1), Error);
  EXPECT_THROW(set_partitions(3, 5).sample(1), Error);
}

}  // namespace
}  // namespace rankwise
