// The conformance suite follows machines path by path, on fixed trials. Here states merge, on
// random graphs and patterns, and on sizes that only mathematics can check.

#include <gtest/gtest.h>

#include <map>
#include <random>
#include <tuple>

#include "kernels/base/words.hpp"
#include "kernels/families/catalog.hpp"
#include "kernels/families/permutations/permutations.hpp"
#include "kernels/structures/graphs/graph.hpp"
#include "kernels/theory/theory.hpp"
#include "kernels/tiles/tile_reader.hpp"

namespace rankwise::detail::merged_folds {
namespace {

using Table = std::map<std::int64_t, BigInt>;

Family family_with(std::string_view name, const std::string& arguments) {
  return find_named(built_in_families(), name, "family").at(arguments);
}

// The table of what a fold adds below each state, which must lie within its rest().
class MergedTables {
 public:
  MergedTables(const Family& family, const Statistic& statistic, std::size_t machine)
      : machine_(family.machines[machine].make()), fold_(statistic.folds[machine]()) {}

  Table whole() {
    KeyBuffer state;
    KeyBuffer own;
    machine_->start(state);
    fold_->start(own);
    return below(0, state.view(), own.view());
  }
  std::size_t states() const { return known_.size(); }

 private:
  const Table& below(std::size_t depth, KeyView state, KeyView own) {
    const auto [entry, is_new] = known_.try_emplace({depth, std::string(state), std::string(own)});
    Table& table = entry->second;
    if (!is_new) return table;
    Moves moves;
    machine_->expand(depth, state, moves);
    if (moves.is_object) table[fold_->finish(depth, state, own)] = 1;
    for (std::size_t i = 0; i < moves.size(); ++i) {
      KeyBuffer next;
      const std::int64_t term =
          fold_->step({depth, state, moves.symbol(i), moves.target(i)}, own, next);
      for (const auto& [sum, count] : below(depth + 1, moves.target(i), next.view())) {
        table[term + sum] += count;
      }
    }
    const Bounds rest = fold_->rest(depth, state, own);
    EXPECT_TRUE(table.empty() ||
                (rest.contains(table.begin()->first) && rest.contains(table.rbegin()->first)));
    return table;
  }

  std::unique_ptr<Machine> machine_;
  std::unique_ptr<PathFold> fold_;
  std::map<std::tuple<std::size_t, std::string, std::string>, Table> known_;
};

Table visited_table(const Family& family, const Statistic& statistic) {
  Table table;
  const auto tiles = family.open(family.order());
  TileReader reader(family.coding);
  const BigInt starts = family.order().ranked() ? BigInt(family.count() > 0 ? 1 : 0)
                                                : family.positions(family.order());
  for (BigInt start = 0; start < starts; ++start) {
    tiles->seek(start);
    for (Tile tile = tiles->next(kTileLanes); tile.size > 0; tile = tiles->next(kTileLanes)) {
      reader.open(tile);
      for (std::size_t lane = 0; lane < tile.size; ++lane) {
        ++table[statistic.of_object(reader.object(lane))];
      }
    }
  }
  return table;
}

// Returns how many folds it has.
int expect_folds_agree(const Family& family, const Statistic& statistic) {
  const Table expected = visited_table(family, statistic);
  int folds = 0;
  for (std::size_t machine = 0; machine < statistic.folds.size(); ++machine) {
    if (!statistic.folds[machine]) continue;
    ++folds;
    EXPECT_EQ(MergedTables(family, statistic, machine).whole(), expected)
        << statistic.name << " of " << family.title() << ", machine " << machine;
  }
  return folds;
}

// With loops, parallel edges and weights of both signs. Most have a cycle through every vertex.
std::string random_graph(std::mt19937_64& random, Symbol n, std::size_t more_edges, bool directed) {
  graphs::Graph graph{.vertices = n, .directed = directed};
  Object ring = permutations::identity(n);
  Random(random(), 0).shuffle(ring);
  for (Symbol i = 0; i < n; ++i) {
    if (random() % 12 != 0) graph.edges.push_back({ring[i] - 1, ring[(i + 1) % n] - 1});
  }
  const auto any = [&] { return static_cast<Symbol>(random() % n); };
  for (std::size_t i = 0; i < more_edges; ++i) graph.edges.push_back({any(), any()});
  Random(random(), 0).shuffle(graph.edges);
  for (std::size_t i = 0; i < graph.edges.size(); ++i) {
    graph.weights.emplace_back(static_cast<int>(random() % 9) - 3);
  }
  return "'" + graph.text() + "'";
}

TEST(MergedFolds, AgreeWithVisitsOnSpanningTrees) {
  std::mt19937_64 random(16);
  for (Symbol trial = 0; trial < 150; ++trial) {
    const Symbol n = 1 + trial % 11;
    const Family family =
        family_with("spanning-trees", random_graph(random, n, random() % 8, false));
    for (const Statistic& statistic : family.statistics) {
      if (statistic.is_real) continue;
      EXPECT_EQ(expect_folds_agree(family, statistic), statistic.name == "diameter" ? 0 : 2);
    }
  }
}

TEST(MergedFolds, AgreeWithVisitsOnHamiltonCycles) {
  std::mt19937_64 random(16);
  int with_both = 0;
  for (Symbol trial = 0; trial < 300; ++trial) {
    const Symbol n = 3 + trial % 13;
    const Family family =
        family_with("hamilton-cycles", random_graph(random, n, random() % 30, trial % 2 == 0));
    with_both += expect_folds_agree(family, family.statistics.front()) == 2 ? 1 : 0;
    EXPECT_EQ(theory_of(family).count(), family.count()) << family.title();
  }
  EXPECT_GT(with_both, 150);
}

TEST(MergedFolds, AgreeWithVisitsOnColorings) {
  std::mt19937_64 random(16);
  for (Symbol trial = 0; trial < 150; ++trial) {
    const Symbol n = 2 + trial % 7;
    const std::string graph = random_graph(random, n, random() % 4, trial % 2 == 0);
    const Family family = family_with("colorings", graph + " " + std::to_string(trial % 5));
    for (const Statistic& statistic : family.statistics) {
      EXPECT_EQ(expect_folds_agree(family, statistic), 2);
    }
    EXPECT_EQ(theory_of(family).count(), family.count()) << family.title();
  }
}

// The visit also holds the sandpiles' tiles to Merino's theorem.
TEST(MergedFolds, AgreeWithVisitsOnSandpiles) {
  std::mt19937_64 random(16);
  int merged = 0;
  for (Symbol trial = 0; trial < 100; ++trial) {
    const Symbol n = 1 + trial % 10;
    const std::string graph = random_graph(random, n, random() % 9, false);
    const Family family = family_with("sandpiles", fmt::format("{} {}", graph, 1 + random() % n));
    merged += expect_folds_agree(family, family.statistics.front());
    EXPECT_EQ(theory_of(family).count(), family.count()) << family.title();
  }
  EXPECT_GT(merged, 80);
}

// Classical, or with some neighbours that must touch.
std::string random_pattern(std::mt19937_64& random, Symbol longest, bool classical) {
  Object entries = permutations::identity(1 + static_cast<Symbol>(random() % longest));
  Random(random(), 0).shuffle(entries);
  std::string text;
  for (const Symbol entry : entries) {
    text += (text.empty() || classical || random() % 2 == 0 ? "" : "-") + std::to_string(entry);
  }
  const bool is_one_block = text.find('-') == std::string::npos;
  return is_one_block && (!classical || text.size() == 1) ? "consecutive(" + text + ")" : text;
}

TEST(MergedFolds, AgreeWithVisitsOnPatterns) {
  std::mt19937_64 random(16);
  const std::vector<Family> families{
      family_with("permutations", "7"), family_with("permutations", "5"),
      family_with("permutations-by-runs", "7 3"), family_with("permutations-by-cycles", "6 2")};
  for (std::size_t trial = 0; trial < 160; ++trial) {
    const Family& family = families[trial % families.size()];
    std::string set = random_pattern(random, 5, trial % 3 == 0);
    while (random() % 2 == 0) set += ", " + random_pattern(random, 7, trial % 3 == 0);
    SCOPED_TRACE(set);
    for (const StatisticFunction& function : family.functions) {
      EXPECT_GE(expect_folds_agree(family, function.make(set)), 1) << function.name;
    }
  }
}

Statistic function_at(const Family& family, std::string_view name, std::string_view argument) {
  return find_named(family.functions, name, "function").make(argument);
}

std::size_t first_fold(const Statistic& statistic) {
  const auto exists = [](const FoldMaker& fold) { return fold != nullptr; };
  return std::ranges::find_if(statistic.folds, exists) - statistic.folds.begin();
}

// Each of these has a machine that reads the objects through a bijection, or forgets their start.
TEST(MergedFolds, FollowWordsInFarFewerStatesThanObjects) {
  for (const auto& [name, arguments, statistic_name] :
       {std::array{"necklaces", "20 2", "sum"}, std::array{"necklaces", "12 3", "period"},
        std::array{"parking-functions", "7", "dinv"}, std::array{"rational-dyck", "10 15", "dinv"},
        std::array{"involutions", "12", "longest_increasing"},
        std::array{"involutions", "12", "longest_cycle"},
        std::array{"matchings", "7", "major_index"}}) {
    const Family family = family_with(name, arguments);
    const Statistic& statistic = find_named(family.statistics, statistic_name, "statistic");
    MergedTables tables(family, statistic, first_fold(statistic));
    EXPECT_EQ(tables.whole(), visited_table(family, statistic)) << family.title();
    EXPECT_LT(10 * tables.states(), family.count()) << family.title();
  }
}

TEST(MergedFolds, FollowSetsOfManyPatterns) {
  const Family family = family_with("permutations", "7");
  std::vector<std::string> set;
  Object entries = permutations::identity(6);
  for (int i = 0; std::ranges::next_permutation(entries).found; ++i) {
    if (i % 2 != 0) continue;
    std::string& digits = set.emplace_back();
    for (const Symbol entry : entries) digits += std::to_string(entry);
  }
  EXPECT_EQ(expect_folds_agree(family, function_at(family, "avoids", join(set, ", "))), 1);
}

TEST(MergedFolds, CountAvoidersAsPublished) {
  const auto avoiders = [](Symbol n, std::string_view set) {
    const Family family = family_with("permutations", std::to_string(n));
    const Statistic avoids = function_at(family, "avoids", set);
    return MergedTables(family, avoids, first_fold(avoids)).whole()[1];
  };
  // OEIS A061552, A000108, A000110 and A049774.
  EXPECT_EQ(avoiders(12, "1324"), 25'431'452);
  EXPECT_EQ(avoiders(127, "321"), BigInt(binomial(254, 127) / 128));
  // Two of these would need 10^8 states if they were read from the left.
  for (const char* pattern : {"123", "132", "213", "231", "312"}) {
    EXPECT_EQ(avoiders(40, pattern), BigInt(binomial(80, 40) / 41)) << pattern;
  }
  EXPECT_EQ(avoiders(12, "1-23"), 4'213'597);
  EXPECT_EQ(avoiders(10, "consecutive(123)"), 822'041);
}

TEST(MergedFolds, GiveTheKnownDistributionsOfPermutationsInFewStates) {
  const Family family = family_with("permutations", "14");
  for (const KnownDistribution& known : theory_of(family).distributions) {
    const Statistic& statistic = find_named(family.statistics, known.statistic, "statistic");
    MergedTables tables(family, statistic, first_fold(statistic));
    EXPECT_EQ(tables.whole(), known.counts()) << known.statistic;
    EXPECT_LT(tables.states(), 20'000) << known.statistic;
  }
}

}  // namespace
}  // namespace rankwise::detail::merged_folds
