#include <map>
#include <rankwise/family.hpp>
#include <rankwise/grammar.hpp>

#include "kernels/base/words.hpp"
#include "kernels/families/catalog.hpp"
#include "kernels/families/derivations/tiles.hpp"
#include "kernels/theory/theory.hpp"
#include "kernels/tiles/tile_text.hpp"
#include "tests/conformance/conformance.hpp"
#include "tests/support/refusal.hpp"
#include "tests/support/table_budget.hpp"

namespace rankwise::detail {
namespace {

using derivations::Grammar;
using derivations::TileLimits;

Family trees_of(const std::string& grammar, int n) {
  const FamilyType& type = find_named(built_in_families(), "derivations", "family");
  return type.at(Arguments::parse(type.parameters, {grammar, std::to_string(n)}, {}));
}

bool is_refused_with(std::string_view piece, const std::string& grammar, int n = 1) {
  return refusal_of([&] { trees_of(grammar, n); }).find(piece) != std::string::npos;
}

std::string repeated(const std::string& text, int times) {
  std::string all;
  while (times-- > 0) all += text;
  return all;
}

struct Tree {
  Object rules;
  std::string sentence;
  std::int64_t height;
  std::string bracketed;  // with a space before each symbol
};

// The definition of the order, to a given depth.
std::vector<Tree> forests(const Grammar& grammar, ObjectView symbols, int n, int depth) {
  if (symbols.empty()) return std::vector<Tree>(n == 0 ? 1 : 0, Tree{{}, "", -1, ""});
  std::vector<Tree> all;
  for (int size = 0; size <= n; ++size) {
    const std::vector<Tree> rests = forests(grammar, symbols.subspan(1), n - size, depth);
    if (rests.empty()) continue;
    std::vector<Tree> firsts;
    if (grammar.is_terminal(symbols[0]) && size == 1) {
      firsts.push_back({{}, grammar.names[symbols[0]] + " ", 0, " " + grammar.names[symbols[0]]});
    }
    for (Symbol number = 1; depth > 0 && number <= std::ssize(grammar.rules); ++number) {
      if (grammar.rule(number).head != symbols[0]) continue;
      for (Tree& below : forests(grammar, grammar.rule(number).body, size, depth - 1)) {
        below.rules.insert(below.rules.begin(), number);
        firsts.push_back({below.rules, below.sentence, below.height + 1,
                          " (" + grammar.names[symbols[0]] + below.bracketed + ")"});
      }
    }
    for (const Tree& first : firsts) {
      for (const Tree& rest : rests) {
        all.push_back({first.rules, first.sentence + rest.sentence,
                       std::max(first.height, rest.height), first.bracketed + rest.bracketed});
        std::ranges::copy(rest.rules, std::back_inserter(all.back().rules));
      }
    }
  }
  return all;
}

std::string random_grammar(std::mt19937& random) {
  std::string text = "u -> a b\n";
  for (const char head : std::string_view("ttuss")) {
    std::string rule = std::string(1, head) + " ->";
    for (auto length = random() % 4; length-- > 0;) (rule += ' ') += "stuab"[random() % 5];
    text.insert(0, rule + "\n");
  }
  return text;
}

void check_parses(const std::string& text, const std::vector<Tree>& trees, int n) {
  for (int bits = 0; bits < 1 << n; ++bits) {
    std::string sentence;
    for (int i = 0; i < n; ++i) sentence += (bits >> i & 1) != 0 ? "a " : "b ";
    const calc::Parse found = calc::parse(text, sentence);
    ASSERT_EQ(found.trees, std::ranges::count(trees, sentence, &Tree::sentence)) << sentence;
    const auto first = std::ranges::find(trees, sentence, &Tree::sentence);
    ASSERT_EQ(found.rules, first == trees.end() ? Object{} : first->rules) << sentence;
  }
}

// Compares the tiles from a rank on with the successor, the plain statistics and the plain text.
// Returns the number of trees that came from tables.
std::size_t check_tiles(const Family& family, const Form& form, const TileLimits& limits,
                        const BigInt& from, std::size_t trees) {
  using namespace derivations;
  const auto shapes = std::make_shared<const Shapes>(
      Parts(Grammar::from_text(family.arguments.input("grammar")->content),
            Parts::Terminals::counted),
      family.arguments.integer("n"));
  SkeletonTiles tiles(shapes, Lazy<Counts>([=] { return count_trees(*shapes); }), CacheId(),
                      limits);
  const Window window = walk(family.order(), from, trees);
  TileReader reader(family.coding);
  TileText text = form.tile_text();
  std::vector<Column> columns;
  for (const Statistic& statistic : family.statistics) {
    columns.emplace_back(statistic.bounds, width_for(family.coding.largest));
  }
  std::size_t from_tables = 0;
  tiles.seek(from);
  for (std::span<const Object> left = window.objects; !left.empty();) {
    const Tile tile = tiles.next(std::min(left.size(), left.size() % 3 == 0 ? 5 : kTileLanes));
    PackedList<char> lines;
    reader.open(tile);
    text.write(reader, first_lanes(tile.size), lines);
    const std::size_t kernels = reader.suits_vectors() ? columns.size() : 0;
    for (std::size_t i = 0; i < kernels; ++i) family.statistics[i].of_tile(tile, columns[i]);
    bool agrees = tile.size > 0;
    for (std::size_t lane = 0; agrees && lane < tile.size; ++lane) {
      agrees = std::ranges::equal(reader.object(lane), left[lane]) &&
               std::ranges::equal(lines[lane], form.text(left[lane]) + '\n');
      for (std::size_t i = 0; i < kernels; ++i) {
        agrees = agrees && columns[i].get(lane) == family.statistics[i].of_object(left[lane]);
      }
    }
    EXPECT_TRUE(agrees) << form.name << ", from " << from << " with " << left.size() << " left";
    if (!agrees) return 0;
    from_tables += kernels > 0 ? tile.size : 0;
    left = left.subspan(tile.size);
  }
  EXPECT_EQ(tiles.next(1).size == 0, window.reaches_end);
  return from_tables;
}

TEST(Derivations, SmallTilesOfRandomGrammarsHoldTheirTrees) {
  std::mt19937 random(7216);
  std::size_t from_tables = 0;
  for (int trial = 0; trial < 1500 && !HasFailure(); ++trial) {
    const std::string text = random_grammar(random);
    const int n = trial % 13;
    SCOPED_TRACE(text + std::to_string(n));
    if (is_refused_with("infinitely many", text)) continue;
    const Family family = trees_of(text, n);
    if (family.count() == 0) continue;
    const TileLimits limits{.most_lanes = 2 + random() % 100,
                            .few_lanes = random() % 50,
                            .fewest_lanes = 2 + random() % 3};
    const TableBudget budget(random() % 100'000);
    const BigInt from = family.count() * (random() % 100) / 100;
    from_tables += check_tiles(family, family.forms[trial % 3], limits, from, 400);
  }
  EXPECT_GT(from_tables, 20'000);
}

TEST(Derivations, TilesServeGrammarsOfEveryBuild) {
  const auto words = [](int letters) {
    std::string text = "s -> l s |\nl -> w0";
    for (int i = 1; i < letters; ++i) text += fmt::format(" | w{}", i);
    return text;
  };
  const std::vector<std::pair<std::string, int>> cases = {
      {words(100), 4},
      {words(6000), 2},
      {"s -> a s | b s |", 700},
      {"s -> s a | s b |", 300},
      {"s -> s s | s s s | a", 12},
      {"s -> t t t t ; t -> a t |", 90},
      {"s -> e e ; e -> f f | ; f -> g g | ; g -> h h | ; h -> |", 0},
      {"s -> t | x s y s z ; t -> u ; u -> v ; v -> w | a ; w -> b", 29},
      {"s -> s s | " + std::string(300, 'a') + " | b", 7}};
  for (const auto& [text, n] : cases) {
    SCOPED_TRACE(text.substr(0, 60));
    const Family family = trees_of(text, n);
    BigInt from = 0;
    std::size_t from_tables = 0;
    for (const Form& form : family.forms) {
      from_tables += check_tiles(family, form, {}, from, n > 100 ? 600 : 7000);
      from += family.count() * 3 / 7;
    }
    EXPECT_GT(from_tables, 1000);
  }
}

TEST(Derivations, RandomGrammarsFollowTheDefinition) {
  constexpr int kDeepest = 7;
  std::mt19937 random(122);
  std::size_t checked = 0;
  for (int trial = 0; trial < 3000; ++trial) {
    const std::string text = random_grammar(random);
    const int n = trial % 5;
    SCOPED_TRACE(text + std::to_string(n));
    if (is_refused_with("infinitely many", text)) continue;
    const Family family = trees_of(text, n);
    ASSERT_EQ(theory_of(family).count(), family.count());
    const Statistic& height = family.statistics[0];
    if (family.count() > 500 || height.bounds.most >= kDeepest) continue;
    const std::vector<Tree> trees = forests(Grammar::from_text(text), Object{0}, n, kDeepest);
    const Objects listed = listing(family, family.order());
    ASSERT_EQ(family.count(), trees.size());
    ASSERT_EQ(listed.size(), trees.size());
    for (std::size_t rank = 0; rank < trees.size(); ++rank) {
      ASSERT_EQ(listed[rank], trees[rank].rules);
      ASSERT_EQ(family.order().unrank(rank), listed[rank]);
      ASSERT_EQ(family.order().rank(listed[rank]), rank);
      ASSERT_EQ(family.form().text(listed[rank]), trim(trees[rank].sentence));
      std::string bracketed = family.form("tree").text(listed[rank]);
      // The definition does not mark the second of two equal rules.
      for (std::size_t at = 0; (at = bracketed.find(" #")) != std::string::npos;) {
        bracketed.erase(at, 3);
      }
      ASSERT_EQ(bracketed, trim(trees[rank].bracketed));
      ASSERT_EQ(family.form("rules").text(listed[rank]), spelled_form({}, {}).text(listed[rank]));
      ASSERT_EQ(height.of_object(listed[rank]), trees[rank].height);
    }
    check_parses(text, trees, n);
    checked += trees.size();
    if (trees.empty()) continue;
    const auto [shortest, longest] = std::ranges::minmax(listed, {}, std::ranges::size);
    EXPECT_EQ(family.length, (Bounds{std::ssize(shortest), std::ssize(longest)}));
    EXPECT_EQ(height.bounds.most, std::ranges::max(trees, {}, &Tree::height).height);
  }
  EXPECT_GT(checked, 1000);
}

TEST(Derivations, LargeCountsMatchFormulas) {
  for (const int n : {255, 256, 257, 384, 512, 1100}) {
    EXPECT_EQ(trees_of("s -> s s | a", n + 1).count(), binomial(2UL * n, n) / (n + 1));
    EXPECT_EQ(trees_of("s -> a s s s |", n).count(), binomial(3UL * n, n) / (2 * n + 1));
  }
}

TEST(Derivations, ReadsWhatPeopleWrite) {
  const std::string text = Grammar::from_text(R"x(# a comment
    <a list> ::= <a list>","e' # another

      | ε
    e' → '|' "->" '#' C# "e'" '"'|''
    <a list>->; ; e' ->)x")
                               .text();
  EXPECT_EQ(text, R"x(<a list> -> <a list> "," e'
<a list> ->
e' -> "|" "->" "#" "C#" "e'" '"'
e' ->
<a list> -> ";"
e' ->
)x");
  EXPECT_EQ(Grammar::from_text(text).text(), text);
  const Family family = trees_of(text, 8);
  const Object tree = {1, 1, 2, 6, 3};
  const std::string written = R"x(("<a list>" ("<a list>" ("<a list>") , (e' #2)) , )x"
                              R"x((e' | -> "#" "C#" e' """")))x";
  EXPECT_EQ(family.form("tree").text(tree), written);
  EXPECT_EQ(family.read(written, family.form("tree")), tree);
  EXPECT_TRUE(refusal_of([&] { family.read("", family.form()); }).find("--as tree or --as rules") !=
              std::string::npos);
}

TEST(Derivations, DoubtsSymbolsWithNoSpacesBetween) {
  for (const char* text : {"S -> aSb | ab", "s -> asb |", "S -> AB ; A -> a ; B -> b",
                           "S -> aSb | a b", "e -> e + e | (e) | x"}) {
    EXPECT_NE(Grammar::from_text(text).doubt, "") << text;
  }
  for (const char* text : {"S -> a S b | ab", "S -> 'aSb'", "s -> yes s | no", "d -> 0 | 10",
                           "S -> N V ; N -> Sam | NUM ; V -> runs"}) {
    EXPECT_EQ(Grammar::from_text(text).doubt, "") << text;
  }
}

TEST(Derivations, RefusalsNameTheCause) {
  EXPECT_TRUE(is_refused_with("line 3 of the grammar: a line must", "s -> a\n\nb c"));
  EXPECT_TRUE(is_refused_with("line 1 of the grammar: a line must", "| a"));
  EXPECT_TRUE(is_refused_with("not closed", "s -> 'a"));
  EXPECT_TRUE(is_refused_with("out of place", "s -> a t -> b"));
  EXPECT_TRUE(is_refused_with("no rule", "# s -> a"));
  EXPECT_TRUE(is_refused_with("cycle s -> s ", "s -> s s | a |"));
  EXPECT_TRUE(is_refused_with("cycle t -> u -> t ", "s -> a t ; t -> e u e | b ; u -> t ; e ->"));
  EXPECT_EQ(trees_of("s -> a | t u ; t -> t | ; u -> u ; v -> v | a", 1).count(), 1);
}

TEST(Derivations, NestedEmptyRulesHaveTrueBounds) {
  const auto nested = [](int levels) {
    std::string text;
    for (int i = 0; i < levels; ++i) text += fmt::format("e{0} -> e{1} e{1} |\n", i, i + 1);
    return text + fmt::format("e{} ->", levels);
  };
  EXPECT_EQ(trees_of(nested(5), 0).count(), 458'330);  // OEIS A003095
  EXPECT_EQ(trees_of(nested(20), 0).length, (Bounds{1, (1 << 21) - 1}));
  EXPECT_TRUE(is_refused_with("limited to 10000000 rules", nested(70), 0));
}

TEST(Derivations, DeepTreesNeedNoRecursion) {
  for (const std::string text : {"s -> s a | s b |", "s -> a s | b s |"}) {
    const Family family = trees_of(text, 20'000);
    const BigInt rank = family.count() / 7;
    const Object tree = family.order().unrank(rank);
    const std::string written = family.form("tree").text(tree);
    EXPECT_EQ(family.order().rank(family.read(written, family.form("tree"))), rank);
    EXPECT_EQ(family.statistics[0].of_object(tree), 20'000);
    EXPECT_EQ(calc::parse(text, family.form().text(tree)).tree, written);
  }
}

TEST(Derivations, ParseCountsTreesAndNamesAStrayWord) {
  EXPECT_EQ(calc::parse("e -> e + e | x", "x" + repeated("+x", 50)).trees, binomial(100, 50) / 51);
  EXPECT_THROW(calc::parse("s -> a s |", "a b"), rankwise::Error);
  EXPECT_THROW(calc::parse("s -> s | a", "a"), rankwise::Error);
}

}  // namespace
}  // namespace rankwise::detail
