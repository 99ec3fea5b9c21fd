#include <gtest/gtest.h>

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/expression/graph.hpp"
#include "engine/expression/parser.hpp"
#include "kernels/base/error.hpp"
#include "tests/support/built_in.hpp"

namespace rankwise::detail {
namespace {

std::string repeated(std::string_view text, std::size_t times) {
  std::string result;
  for (std::size_t i = 0; i < times; ++i) result += text;
  return result;
}

class ExpressionLanguage : public testing::Test {
 protected:
  // For (()(())): area 4, height 3, peaks 2.
  std::int64_t value(std::string_view text) {
    return program_.evaluate(program_.add(text), Object{1, 1, 0, 1, 1, 0, 0, 0});
  }

  std::string problem(std::string_view text, ExitStatus status = ExitStatus::bad_usage) {
    try {
      value(text);
    } catch (const Error& error) {
      EXPECT_EQ(error.status(), status);
      return error.what();
    }
    return "no error";
  }

  void expect_refusal(std::string_view text, std::string_view part) {
    const std::string message = problem(text);
    EXPECT_NE(message.find(part), std::string::npos) << message;
  }

  Family family_ = built_in("dyck").at("4");
  Program program_{family_};
};

TEST_F(ExpressionLanguage, FollowsPython) {
  const std::vector<std::pair<std::string, std::int64_t>> cases = {
      {"1 + area * height - peaks", 11},
      {"area - height - peaks", -1},
      {"24 / area / peaks", 3},
      {"-area / height", -2},
      {"-area % height", 2},
      {"area % -height", -2},
      {"- -area + +n", 8},
      {"peaks < height < area", 1},
      {"area > height > peaks", 1},
      {"(area > height) > peaks", 0},
      {"not area == 3", 1},
      {"!area == 3", 1},
      {"1 or 0 and 0", 1},
      {"not 0 && 0 || 0", 0},
      {"area and height", 1},
      {"min(area, height, peaks) + max(1, area, 2) * abs(peaks - area)", 10},
      {"x[1] + 2 * x[3] + 4 * x[area] + 8 * x[0] + 16 * x[9]", 5},
      {"len ( x )", 8},
      {"(-9223372036854775807 - 1) % (height - area)", 0}};
  for (const auto& [text, expected] : cases) EXPECT_EQ(value(text), expected) << text;
}

TEST_F(ExpressionLanguage, FailuresNameTheOperationAndRespectGuards) {
  EXPECT_EQ(problem("2 + 1 / (area - 4) * 3", ExitStatus::failed),
            "division by zero in '1 / (area - 4)'");
  EXPECT_EQ(problem("area * 9223372036854775807 > 0", ExitStatus::failed),
            "64-bit overflow in 'area * 9223372036854775807'");
  EXPECT_EQ(problem("1 % 0 and 0", ExitStatus::failed), "division by zero in '1 % 0'");
  EXPECT_EQ(value("dinv + area - dinv != 4 and 1 / (area - 4) > 1"), 0);
  EXPECT_EQ(value("n == 4 or 1 / (n - 4)"), 1);
}

TEST_F(ExpressionLanguage, SyntaxErrorsPointAtTheirColumn) {
  EXPECT_EQ(problem("area + * 2"),
            "column 8 of the expression: expected a number, a name or '(', but found '*'\n"
            "  area + * 2\n"
            "         ^");
  expect_refusal("", "column 1 ");
  expect_refusal("(area", "column 6 of the expression: expected ')', but found the end");
  expect_refusal("area = 2", "write ==");
  expect_refusal("area + 1.5", "an integer is needed");
  expect_refusal("area \u2264 2", "'\u2264'");
  expect_refusal("2n", "'2n'");
  expect_refusal("min(area)", "second argument");
  expect_refusal("9223372036854775808", "limited to 9223372036854775807");
  expect_refusal("1 + hieght", "did you mean 'height'?");
  expect_refusal("mx(1, 2)", "did you mean 'max'?");
  expect_refusal("area(1)", "without parentheses");
  expect_refusal("abs + 1", "is a function");
  expect_refusal(repeated("1 + ", 100) + "?", "column 401 ");
  EXPECT_LT(problem(repeated("1 + ", 100) + "?").size(), 250);
}

TEST_F(ExpressionLanguage, LimitsAreStated) {
  constexpr std::size_t kDeepest = expression::kDeepestNesting;
  EXPECT_EQ(value(repeated("(", kDeepest) + "area" + repeated(")", kDeepest)), 4);
  for (const char* const opener : {"(", "-", "not ", "x[", "abs(", "min(1,"}) {
    expect_refusal(repeated(opener, kDeepest + 1), "nesting is limited to 100");
  }
  expect_refusal(repeated(" ", expression::kLongestText + 1), "limited to 100000 bytes");
  EXPECT_EQ(value("area" + repeated("+1", 15'000)), 15'004);
  expect_refusal("peaks" + repeated("+1", expression::kMostNodes), "limited to 20000");
}

TEST_F(ExpressionLanguage, BoundsAreTight) {
  const std::vector<std::pair<std::string, Bounds>> cases = {
      {"area", {0, 6}},       {"area % 2", {0, 1}},         {"area > 2", {0, 1}},
      {"area > 6", {0, 0}},   {"abs(area - 4)", {0, 4}},    {"area - height", {-4, 5}},
      {"12 / area", {2, 12}}, {"min(area, 2) * n", {0, 8}}, {"len(x)", {8, 8}},
      {"x[9]", {0, 0}},       {"n * (n - 1) / 2", {6, 6}},  {"area % -3", {-2, 0}}};
  for (const auto& [text, bounds] : cases) {
    EXPECT_EQ(program_.bounds(program_.add(text)), bounds) << text;
  }
}

TEST_F(ExpressionLanguage, EqualPartsAreOneNode) {
  EXPECT_EQ(program_.add("area+2*2"), program_.add("(area) + n"));
  EXPECT_EQ(program_.add("dinv > 1 and area > 1"), program_.add("area > 1 && dinv > 1"));
}

TEST_F(ExpressionLanguage, FunctionsGetTheirArgumentAsText) {
  const auto letters = [](std::string_view text) -> Statistic {
    if (text.empty()) refuse("give some letters");
    return {"letters", "", {0, 99}, [size = std::ssize(text)](ObjectView) { return size; }};
  };
  family_.functions.push_back({"area", "", "ab", letters});
  EXPECT_EQ(value("area( 0(1, 3)2 ) * 100 + area(007) * 10 + area"), 834);
  expect_refusal("area()", "column 6 of the expression: give some letters");
  expect_refusal("area((1)", "expected ')'");
}

TEST(ExpressionLists, SplitOutsideBrackets) {
  EXPECT_EQ(split_expressions("area, max(a,b) ,x[min(1,2)],"),
            (std::vector<std::string>{"area", "max(a,b)", "x[min(1,2)]", ""}));
}

}  // namespace
}  // namespace rankwise::detail
