#include <gtest/gtest.h>

#include <rankwise/rankwise.hpp>

namespace {

// (A)B becomes (B')A'.
std::string transposed(const std::string& word) {
  if (word.empty()) return word;
  std::size_t close = 1;
  for (int open = 1; (open += word[close] == '(' ? 1 : -1) > 0;) ++close;
  return "(" + transposed(word.substr(close + 1)) + ")" + transposed(word.substr(1, close - 1));
}

TEST(Forests, TransposeFollowsItsRecursion) {
  for (const int n : {0, 1, 7}) {
    const rankwise::Family words = rankwise::dyck(n);
    for (const auto word : words) {
      EXPECT_EQ(words.text(rankwise::forests::transpose(word)), transposed(words.text(word)));
    }
  }
}

TEST(Forests, ConjugateIsTheMirrorImage) {
  const rankwise::Family words = rankwise::dyck(5);
  EXPECT_EQ(words.text(rankwise::forests::conjugate(words.parse("(()(()))()"))), "()((())())");
  EXPECT_THROW(rankwise::forests::conjugate(rankwise::Object{0, 1}), rankwise::Error);
  EXPECT_THROW(rankwise::forests::dual(rankwise::Object{1, 0, 0}), rankwise::Error);
}

// Knuth's exercise 19.
TEST(Forests, DualsOfTheLexicographicOrderAreSkarbeks) {
  const rankwise::Family lex = rankwise::family("binary-trees", "7");
  const rankwise::Family skarbek = lex.in_order("skarbek");
  for (mpz_class rank = 0; rank < lex.count(); ++rank) {
    EXPECT_EQ(rankwise::forests::dual(lex.unrank(rank)), skarbek.unrank(rank));
  }
}

}  // namespace
