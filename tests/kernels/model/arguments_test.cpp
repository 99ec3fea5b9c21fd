#include "kernels/model/arguments.hpp"

#include <gtest/gtest.h>

#include "kernels/base/big.hpp"
#include "tests/support/refusal.hpp"

namespace rankwise::detail {
namespace {

Arguments parse(std::string_view typed) {
  return Arguments::parse({{"n", "the size", {0, 100}},
                           {"d", "the degrees", {0, 9}, "", Parameter::Kind::integer_list},
                           {"k", "the blocks", {1, 5}, "blocks"}},
                          typed);
}

std::string refusal(std::string_view typed) {
  return refusal_of([&] { parse(typed); });
}

TEST(Arguments, HoldIntegersListsAndFlags) {
  const Arguments arguments = parse("7 3,0,2 --blocks 4");
  EXPECT_EQ(arguments.integer("n"), 7);
  EXPECT_EQ(arguments.integers("d"), (std::vector<std::int64_t>{3, 0, 2}));
  EXPECT_EQ(arguments.optional_integer("k"), 4);
  EXPECT_EQ(parse("7 1").optional_integer("k"), std::nullopt);
  EXPECT_TRUE(parse("7 ''").integers("d").empty());
}

TEST(Arguments, HaveOneText) {
  EXPECT_EQ(parse("--blocks 04  010 3,00").text(), "10 3,0 --blocks 4");
  EXPECT_EQ(parse("0 ''").text(), "0 ''");
}

TEST(Arguments, NameWhatIsWrong) {
  EXPECT_EQ(refusal(""), "N is missing after the family's name: the size");
  EXPECT_EQ(refusal("101 1"), "N must be a whole number from 0 to 100, not '101'");
  EXPECT_EQ(refusal("1 1,,2"), "each of D,D,... must be a whole number from 0 to 9, not ''");
  EXPECT_EQ(refusal("1 1 --blocks"), "--blocks K must be a whole number from 1 to 5, not ''");
  EXPECT_EQ(refusal("1 1 --ups 2"), "this family takes no --ups; leave it out");
  EXPECT_EQ(refusal("1 1 1"), "'1' is one argument too many; this family takes 2");
}

TEST(Numbers, AreOnlyPlainDigits) {
  EXPECT_EQ(parse_natural("018446744073709551616", "it"), BigInt(1) << 64);
  EXPECT_EQ(parse_integer("-5", "it", -5, 5), -5);
  for (const char* text : {"", "-", "+1", "1e3", "0x1", " 1", "1 1", "1.0", "-6"}) {
    EXPECT_THROW(parse_natural(text, "it"), Error) << text;
    EXPECT_THROW(parse_integer(text, "it", -5, 5), Error) << text;
  }
  EXPECT_THROW(parse_integer("18446744073709551617", "it", -5, 5), Error);
}

}  // namespace
}  // namespace rankwise::detail
