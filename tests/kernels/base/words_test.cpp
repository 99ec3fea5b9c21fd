#include "kernels/base/words.hpp"

#include <gtest/gtest.h>

namespace rankwise::detail {
namespace {

TEST(Words, QuoteEscapesAndShortens) {
  EXPECT_EQ(quote("a\tb\x1b"), "'a\\x09b\\x1b'");
  EXPECT_EQ(quote(std::string(500, 'x')), "'" + std::string(120, 'x') + "...'");
  // The cut would fall inside a character of two bytes.
  EXPECT_EQ(quote(std::string(119, 'x') + "üü"), "'" + std::string(119, 'x') + "...'");
}

TEST(Words, TrimSplitAndJoin) {
  EXPECT_EQ(trim(" \ta b\r\n"), "a b");
  EXPECT_EQ(trim("  "), "");
  EXPECT_EQ(split("a,,b,", ','), (std::vector<std::string_view>{"a", "", "b", ""}));
  EXPECT_EQ(join({"a", "", "b"}, ", "), "a, , b");
  EXPECT_EQ(join({}, ", "), "");
}

TEST(Words, OfferTheNearestName) {
  const std::vector<std::string> names = {"area", "peaks", "major_index"};
  EXPECT_EQ(
      unknown_name("statistic", "aera", names),
      "unknown statistic 'aera'; did you mean 'area'? The choices are: area, peaks, major_index");
  EXPECT_NE(unknown_name("statistic", "maj", names).find("mean 'major_index'"), std::string::npos);
  EXPECT_NE(unknown_name("statistic", "PEAKS", names).find("mean 'peaks'"), std::string::npos);
  for (const std::string far : {"banana", "q", "leaves", "--x", ""}) {
    EXPECT_EQ(unknown_name("name", far, names),
              "unknown name '" + far + "'; the choices are: area, peaks, major_index");
  }
  EXPECT_EQ(unknown_name("form", "x", {}), "unknown form 'x'; there are none here");
}

}  // namespace
}  // namespace rankwise::detail
