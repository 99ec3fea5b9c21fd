#include "kernels/structures/grammars/automaton.hpp"

#include <gtest/gtest.h>

#include <regex>
#include <set>

#include "kernels/base/words.hpp"
#include "tests/support/built_in.hpp"

namespace rankwise::detail::derivations {
namespace {

// Without spaces, and as often as they have trees.
std::multiset<std::string> sentences_of(const std::string& grammar, int length) {
  const FamilyType& type = built_in("derivations");
  const Family family =
      type.at(Arguments::parse(type.parameters, {grammar, std::to_string(length)}, {},
                               [](const Parameter&, const std::string& typed) {
                                 return Input{typed, Grammar::from_text(typed).text(), false};
                               }));
  std::multiset<std::string> all;
  for (BigInt rank = 0; rank < family.count(); ++rank) {
    std::string text = family.form().text(family.order().unrank(rank));
    std::erase(text, ' ');
    all.insert(text);
  }
  return all;
}

TEST(Automata, KeepTheLanguageAndGiveEachSentenceOnce) {
  for (const auto& [grammar, pattern, states] :
       {std::tuple("s -> a s | b s | a t\nt -> a b | b b | u\nu -> a a | b a", "[ab]*a[ab][ab]", 8),
        {"s -> a b s | a b a b s | t\nt -> b t |", "(ab)*b*", 3},
        {"s -> a s | b s", "none", 1}}) {
    const std::string table = FiniteAutomaton::of(Grammar::from_text(grammar)).minimal().table();
    const std::vector<std::string_view> lines = split(table, '\n');
    const FiniteAutomaton read = FiniteAutomaton::from_table({lines.begin(), lines.end()});
    EXPECT_EQ(read.states.size(), states);
    for (int length = 0; length < 8; ++length) {
      std::multiset<std::string> expected;
      for (int bits = 0; bits < 1 << length; ++bits) {
        std::string word;
        for (int i = 0; i < length; ++i) word += "ab"[bits >> i & 1];
        if (std::regex_match(word, std::regex(pattern))) expected.insert(word);
      }
      EXPECT_EQ(sentences_of(read.grammar(), length), expected) << grammar;
    }
  }
  EXPECT_THROW(FiniteAutomaton::of(Grammar::from_text("s -> a s b |")), Error);
  EXPECT_THROW(FiniteAutomaton::from_table({"state\taccepts\ta", "p\t1\tq"}), Error);
}

}  // namespace
}  // namespace rankwise::detail::derivations
