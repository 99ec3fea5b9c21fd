#include <algorithm>

#include "kernels/families/dyck/cool_lex.hpp"
#include "kernels/families/dyck/words.hpp"
#include "tests/support/built_in.hpp"
#include "tests/support/distribution.hpp"
#include "tests/support/refusal.hpp"

namespace rankwise::detail {
namespace {

using Counts = std::vector<std::int64_t>;

Family words(int n) { return built_in("dyck").at(std::to_string(n)); }

bool is_ballot_word(const Object& word) {
  int level = 0;
  return std::ranges::all_of(word, [&](Symbol symbol) { return (level += 2 * symbol - 1) >= 0; });
}

// Ruskey and Williams: shift the symbol after the first 01 into second place if that leaves a
// ballot word, and otherwise the 1 of that 01. Without a 01, shift the last symbol.
Object cool_lex_shift(const Object& word) {
  const auto shifted = [&](std::ptrdiff_t from) {
    Object result = word;
    std::rotate(result.begin() + 1, result.begin() + from, result.begin() + from + 1);
    return result;
  };
  const auto increase = std::find(std::ranges::find(word, 0), word.end(), 1) - word.begin();
  if (increase + 1 >= std::ssize(word)) return shifted(std::ssize(word) - 1);
  return is_ballot_word(shifted(increase + 1)) ? shifted(increase + 1) : shifted(increase);
}

TEST(Dyck, CountsAreCatalanNumbers) {
  std::vector<BigInt> catalan{1};
  for (int n = 1; n <= 60; ++n) {
    BigInt sum = 0;
    for (int inside = 0; inside < n; ++inside) sum += catalan[inside] * catalan[n - 1 - inside];
    catalan.push_back(sum);
    ASSERT_EQ(words(n).count(), sum);
  }
}

TEST(Dyck, StatisticsHaveTheirKnownDistributions) {
  EXPECT_EQ(distribution(words(5), "area"), (Counts{1, 4, 6, 7, 7, 5, 5, 3, 2, 1, 1}));
  EXPECT_EQ(distribution(words(6), "height"), (Counts{0, 1, 31, 57, 33, 9, 1}));
  EXPECT_EQ(distribution(words(6), "peaks"), (Counts{0, 1, 15, 50, 50, 15, 1}));
  EXPECT_EQ(distribution(words(6), "returns"), (Counts{0, 42, 42, 28, 14, 5, 1}));
  EXPECT_EQ(distribution(words(6), "last_run"), (Counts{0, 42, 42, 28, 14, 5, 1}));
  // MacMahon's q-Catalan number.
  EXPECT_EQ(distribution(words(4), "major_index"), (Counts{1, 0, 1, 1, 2, 1, 2, 1, 2, 1, 1, 0, 1}));
}

TEST(Dyck, DinvAndBounceGiveTheSymmetricQtCatalanNumbers) {
  const Family family = words(8);
  const auto qt_catalan = joint_distribution(family, {"area", "dinv"});
  EXPECT_EQ(joint_distribution(family, {"dinv", "area"}), qt_catalan);
  EXPECT_EQ(joint_distribution(family, {"area", "bounce"}), qt_catalan);
}

// Section 7.2.1.6, exercises 5 and 50.
TEST(Dyck, KnuthsExampleInEachForm) {
  const Family family = words(15);
  const Object word = family.order().unrank(3'141'592);
  const std::map<std::string, std::string> texts = {
      {"parentheses", "(())((())((()(()))())(()(())))"},
      {"bits", "110011100111011000100110110000"},
      {"levels", "0 1 0 1 2 1 2 3 3 4 2 1 2 2 3"},
      {"positions", "1 2 5 6 7 10 11 12 14 15 19 22 23 25 26"},
      {"runs", "0 2 0 0 2 0 0 1 0 3 2 0 1 0 4"},
      {"permutation", "2 1 5 4 8 10 9 7 11 6 13 15 14 12 3"},
      {"matching",
       "4 3 2 1 30 9 8 7 6 21 18 13 12 17 16 15 14 11 20 19 10 29 24 23 28 27 26 25 22 5"},
      {"noncrossing", "1 2 1 3 4 3 5 6 6 7 5 3 8 8 9"},
      {"findstat", "[1,1,0,0,1,1,1,0,0,1,1,1,0,1,1,0,0,0,1,0,0,1,1,0,1,1,0,0,0,0]"}};
  for (const auto& [form, text] : texts) {
    EXPECT_EQ(family.form(form).text(word), text);
    EXPECT_EQ(family.order().rank(family.read(text, family.form(form))), 3'141'592) << form;
  }
}

TEST(Dyck, LexOrderAscends) {
  const Family family = words(8);
  EXPECT_TRUE(std::ranges::is_sorted(listing(family, family.order("lex"))));
}

TEST(Dyck, CoolLexFollowsItsShiftRuleForAnyContent) {
  for (std::size_t ones = 2; ones <= 8; ++ones) {
    for (std::size_t zeros = 1; zeros <= ones; ++zeros) {
      Object word(ones + zeros);
      std::fill_n(word.begin(), ones, 1);
      const Object last = word;
      dyck::CoolLexSuccessor<PlainStorage> successor(dyck::cool_lex_unrank(ones, zeros, 0));
      std::size_t rank = 0;
      for (bool more = true; more; more = successor.next(), ++rank) {
        word = cool_lex_shift(word);
        ASSERT_TRUE(std::ranges::equal(successor.object(), word)) << testing::PrintToString(word);
        ASSERT_EQ(dyck::cool_lex_rank(word), rank);
        ASSERT_EQ(dyck::cool_lex_unrank(ones, zeros, rank), word);
      }
      EXPECT_EQ(word, last);
      EXPECT_EQ(rank, dyck::ballot_number(ones, zeros));
    }
  }
}

TEST(Dyck, RefusalsSayWhere) {
  const Family family = words(2);
  EXPECT_EQ(refusal_of([&] { family.read("())(", family.form()); }),
            "'())(' is not an object of dyck 2 in the form 'parentheses': the parenthesis at "
            "position 3 closes nothing");
  EXPECT_NE(refusal_of([] {
              words(100'001).order().unrank(BigInt(1) << 64);
            }).find("limited to size 100000"),
            std::string::npos);
}

}  // namespace
}  // namespace rankwise::detail
