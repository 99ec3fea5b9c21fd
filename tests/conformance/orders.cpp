// Each order lists the family, and its ranks agree with its cursor.

#include <algorithm>
#include <set>

#include "kernels/base/words.hpp"
#include "tests/conformance/conformance.hpp"

namespace rankwise::detail {
namespace {

constexpr std::size_t kMostCandidates = std::size_t{1} << 20;
constexpr std::size_t kNearMisses = 500;
// A wrong direction in a Gray order can stay hidden for many steps, so walks are long.
constexpr std::size_t kStepsPerOrder = 200'000;

bool suits_brute_force(const Family& family) {
  BigInt longest_words;
  mpz_ui_pow_ui(longest_words.get_mpz_t(), family.numbers.spread() + 1, family.length.most);
  return longest_words <= kMostCandidates;
}

// Every word within the family's bounds that meets its definition, sorted.
Objects brute_force(const Family& family) {
  const auto least = static_cast<Symbol>(family.numbers.least);
  Objects members;
  for (std::int64_t length = family.length.least; length <= family.length.most; ++length) {
    if (length > 0 && family.numbers.most < least) break;
    for (Object word(length, least);;) {
      if (!family.check(word)) members.push_back(word);
      auto digit = word.rbegin();
      for (; digit != word.rend() && *digit == family.numbers.most; ++digit) *digit = least;
      if (digit == word.rend()) break;
      ++*digit;
    }
  }
  std::ranges::sort(members);
  return members;
}

template <class Item>
void expect_named_and_defined(const std::vector<Item>& items) {
  std::set<std::string> names;
  for (const Item& item : items) {
    EXPECT_TRUE(!item.name.empty() && names.insert(item.name).second) << quote(item.name);
    EXPECT_NE(item.definition, "") << item.name;
  }
}

TEST_P(Conformance, DescribesItself) {
  EXPECT_NE(type().definition, "");
  EXPECT_EQ(type().name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-"),
            std::string::npos)
      << "a family's name is lower-case words, joined by -";
  EXPECT_FALSE(type().trials.small.empty()) << "set trials.small";
  ASSERT_NE(type().trials.example, "") << "set trials.example";
  ASSERT_NE(type().trials.benchmark, "") << "set trials.benchmark, without which no benchmark runs";
  EXPECT_NO_THROW(type().at(type().trials.benchmark));
  expect_named_and_defined(type().parameters);
  EXPECT_GT(type().at(type().trials.example).count(), 0) << "trials.example needs objects";
  each_family(Trials::all, [](const Family& family) {
    ASSERT_FALSE(family.orders.empty());
    ASSERT_FALSE(family.forms.empty());
    expect_named_and_defined(family.orders);
    expect_named_and_defined(family.forms);
    expect_named_and_defined(family.statistics);
    expect_named_and_defined(family.functions);
    expect_named_and_defined(family.arrays);
    expect_named_and_defined(family.maps);
  });
}

TEST_P(Conformance, ListsEachMemberOnce) {
  each_family(Trials::small, [](const Family& family) {
    Objects members =
        suits_brute_force(family) ? brute_force(family) : listing(family, family.order());
    std::ranges::sort(members);
    ASSERT_EQ(members.size(), family.count())
        << "`count` disagrees with `objection`, or beyond brute force with the first order";
    ASSERT_EQ(std::ranges::adjacent_find(members), members.end()) << "an object comes twice";
    for (const Object& object : members) {
      ASSERT_EQ(family.check(object), std::nullopt) << testing::PrintToString(object);
    }
    for (const Order& order : family.orders) {
      Objects listed = listing(family, order);
      std::ranges::sort(listed);
      ASSERT_EQ(listed, members) << "--order " << order.name << " lists other objects";
    }
  });
}

// This holds the definition to the listing at sizes beyond brute force too.
TEST_P(Conformance, AcceptsOnlyWhatItLists) {
  each_family(Trials::small, [this](const Family& family) {
    Objects members = listing(family, family.order());
    std::ranges::sort(members);
    for (std::size_t miss = 0; miss < kNearMisses && !members.empty(); ++miss) {
      Object word = members[below(members.size())];
      if (word.empty()) continue;
      Symbol& changed = word[below(word.size())];
      if (miss % 2 == 0) {
        changed = static_cast<Symbol>(family.numbers.least + below(family.numbers.spread() + 1));
      } else {
        std::swap(changed, word[below(word.size())]);
      }
      ASSERT_EQ(!family.check(word), std::ranges::binary_search(members, word))
          << "`objection` and the first order disagree about " << testing::PrintToString(word);
    }
  });
}

TEST_P(Conformance, StartsAtEveryRank) {
  each_order(Trials::small, [](const Family& family, const Order& order) {
    if (!order.ranked()) return;
    const Objects all = listing(family, order);
    for (std::size_t rank = 0; rank < all.size(); ++rank) {
      ASSERT_EQ(order.unrank(rank), all[rank]) << "rank " << rank;
      ASSERT_EQ(order.rank(all[rank]), rank);
      const std::unique_ptr<Cursor> cursor = order.steps.cursor(rank);
      const std::size_t end = std::min(all.size(), rank + 2 + kStepsPerOrder / all.size());
      for (std::size_t at = rank; at < end; ++at) {
        const std::optional<ObjectView> object = cursor->next();
        ASSERT_TRUE(object && std::ranges::equal(*object, all[at]))
            << "at rank " << at << ", starting from " << rank;
      }
      ASSERT_EQ(cursor->next().has_value(), end < all.size()) << "starting from " << rank;
    }
  });
}

TEST_P(Conformance, RanksLargeObjects) {
  each_order(Trials::large, [this](const Family& family, const Order& order) {
    const BigInt positions = family.positions(order);
    for (const auto& [position, objects, reaches_end] : windows(family, order)) {
      SCOPED_TRACE("from position " + position.get_str());
      for (const Object& object : objects) ASSERT_EQ(family.check(object), std::nullopt);
      if (!order.ranked()) continue;
      ASSERT_FALSE(objects.empty());
      ASSERT_EQ(reaches_end, position + objects.size() == positions);
      for (const std::size_t step : {std::size_t{0}, below(objects.size()), objects.size() - 1}) {
        ASSERT_EQ(order.unrank(position + step), objects[step]) << "step " << step;
        ASSERT_EQ(order.rank(objects[step]), position + step);
      }
    }
  });
}

}  // namespace
}  // namespace rankwise::detail
