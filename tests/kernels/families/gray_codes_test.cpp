// What a step of each Gray order changes, and the sample output of Nijenhuis and Wilf's chapter 13.

#include <gtest/gtest.h>

#include "tests/support/built_in.hpp"

namespace rankwise::detail {
namespace {

template <class Holds>
void expect_of_each_step(const Family& family, Holds holds) {
  const Order& order = family.order("gray");
  const std::unique_ptr<Cursor> cursor = order.steps.cursor(0);
  Object before = order.unrank(0);
  cursor->next();
  while (const std::optional<ObjectView> object = cursor->next()) {
    ASSERT_TRUE(holds(before, *object)) << family.form().text(*object);
    before.assign(object->begin(), object->end());
  }
}

TEST(GrayCodes, OfCompositionsMoveOneUnit) {
  for (const char* const size : {"7 5", "2 9", "12 3"}) {
    expect_of_each_step(built_in("compositions").at(size), [](ObjectView a, ObjectView b) {
      Symbol distance = 0;
      for (std::size_t i = 0; i < a.size(); ++i) distance += std::abs(a[i] - b[i]);
      return distance == 2;
    });
  }
}

TEST(GrayCodes, OfSetPartitionsMoveOneElement) {
  expect_of_each_step(built_in("set-partitions").at("8"), [](ObjectView a, ObjectView b) {
    const auto moved = static_cast<std::size_t>(std::ranges::mismatch(a, b).in1 - a.begin());
    return moved < a.size() && std::ranges::equal(a.subspan(moved + 1), b.subspan(moved + 1));
  });
}

TEST(RecurrenceOrders, GiveTheBooksSampleOutput) {
  const auto first_ten = [](const Family& family, std::string_view form) {
    std::string text;
    for (int rank = 0; rank < 10; ++rank)
      text += family.form(form).text(family.order("recurrence").unrank(rank)) + ';';
    std::erase(text, ' ');
    return text;
  };
  EXPECT_EQ(first_ten(built_in("set-partitions").at("5 --blocks 3"), ""),
            "12311;12321;12331;12131;12231;11231;12312;12322;12332;12132;");
  EXPECT_EQ(first_ten(built_in("permutations-by-cycles").at("5 3"), "cycles"),
            "(154)(2)(3);(15)(24)(3);(15)(2)(34);(153)(2)(4);(15)(23)(4);(152)(3)(4);(145)(2)(3);("
            "1)(254)(3);(1)(25)(34);(135)(2)(4);");
}

TEST(Representatives, AnyOneNamesItsObject) {
  const auto read = [](const char* name, const char* size, const char* text) {
    const Family family = built_in(name).at(size);
    return family.form().text(family.read(text, family.form()));
  };
  EXPECT_EQ(read("rooted-trees", "4", "0 1 1 2"), "0 1 2 1");
  EXPECT_EQ(read("free-trees", "5", "0 1 2 3 4"), "0 1 2 1 2");
  // Knuth, exercise 73.
  const Family chains = built_in("chains").at("30");
  EXPECT_EQ(chains.order().rank(chains.read("011001001000011111101101011100", chains.form())),
            84867708);
}

}  // namespace
}  // namespace rankwise::detail
