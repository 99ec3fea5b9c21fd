// Random filters and tables on every family: merged, against a plain loop over the objects.

#include <cstdlib>
#include <map>
#include <sstream>

#include "engine/merge/merged_tables.hpp"
#include "engine/merge/subfamily.hpp"
#include "engine/query.hpp"
#include "kernels/base/words.hpp"
#include "kernels/methods/merging/diagram_order.hpp"
#include "tests/engine/random_filters.hpp"
#include "tests/support/statistics.hpp"

namespace rankwise::detail {
namespace {

using Rows = std::map<std::vector<std::int64_t>, BigInt>;

Rows rows_in(const Histogram& table) {
  Rows rows;
  for (std::size_t bin = 0; bin < table.counts.size(); ++bin) {
    const auto values = std::span(table.values).subspan(bin * table.columns, table.columns);
    EXPECT_TRUE(rows.empty() || std::ranges::lexicographical_compare(rows.rbegin()->first, values));
    rows[{values.begin(), values.end()}] = table.count(bin);
  }
  return rows;
}

// Nothing, if an expression fails on some object.
std::optional<Rows> rows_by_loop(const Plan& plan, const std::vector<Object>& objects) try {
  Rows rows;
  for (const Object& object : objects) {
    if (plan.where && plan.program.evaluate(*plan.where, object) == 0) continue;
    std::vector<std::int64_t> row;
    for (const Program::Id column : ids_of(plan.tables[0]))
      row.push_back(plan.program.evaluate(column, object));
    ++rows[row];
  }
  return rows;
} catch (const Error&) {
  return std::nullopt;
}

Family family_named(const char* name, const std::string& arguments) {
  return find_named(built_in_families(), name, "family").at(arguments);
}

Rows merged_rows(const Family& family, const std::string& where, const std::string& by,
                 int threads = 1) {
  const Plan plan({.command = "stats", .where = where, .by = {by}}, family, family.order());
  MergedTables tables(plan.program, plan.where, {ids_of(plan.tables[0])},
                      Allowance{.threads = threads}.resources());
  while (!tables.is_done()) tables.advance();
  return rows_in(tables.histogram(0));
}

int merging_trials(int usual) {
  const char* const factor = std::getenv("RANKWISE_MORE_TRIALS");
  if (factor != nullptr) return usual * static_cast<int>(parse_natural(factor, "trials").get_si());
  return std::getenv("RANKWISE_FEW_TRIALS") != nullptr ? 1 : usual;
}

class Merged : public testing::TestWithParam<std::size_t> {
 protected:
  template <class Check>
  void on_small_families(int trials, Check check) {
    const FamilyType& type = built_in_families()[GetParam()];
    for (const std::string& arguments : type.trials.small) {
      const Family family = type.at(arguments);
      if (family.count() > 1500 || family.length.most > 40) continue;
      const std::vector<Object> objects = objects_of(family);
      FilterWriter writer(family, random_);
      for (int round = 0; round < (objects.size() < 10 ? (trials + 7) / 8 : trials); ++round) {
        check(family, objects, writer);
        if (HasFailure()) return;
      }
    }
  }

  std::mt19937 random_{static_cast<unsigned>(GetParam())};
};

TEST_P(Merged, RandomTablesEqualAPlainLoop) {
  on_small_families(
      merging_trials(60), [&](const Family& family, const auto& objects, auto& writer) {
        Job job{.command = "stats", .ranked = family.order().ranked(), .by = {writer.value(0)}};
        if (random_() % 5 != 0) job.where = writer.filter();
        while (random_() % 2 == 0) job.by[0] += "," + writer.value(random_() % 2);
        SCOPED_TRACE(family.title() + " " + job.json());
        const Plan plan(job, family, family.order(), Plan::Prunes::by_merging);
        const std::optional<Rows> plain = rows_by_loop(plan, objects);
        try {
          EXPECT_EQ(merged_rows(family, job.where, job.by[0]), plain);
        } catch (const CannotMerge& error) {
          // It gives up for an error just where there is one.
          EXPECT_FALSE(plain && std::string_view(error.what()).ends_with("for some object"));
        }
        const Tally visited = in_pieces(plan, random_);
        EXPECT_EQ(visited.failure ? std::nullopt : std::optional(rows_in(visited.histograms[0])),
                  plain);
      });
}

TEST_P(Merged, SubfamiliesAreTheMatchesInOrder) {
  on_small_families(
      merging_trials(8), [&](const Family& family, const auto& objects, auto& writer) {
        const std::string condition = writer.filter();
        SCOPED_TRACE(family.title() + " " + condition);
        const Plan filter({.command = "stats", .where = condition, .by = {"0"}}, family,
                          family.order());
        if (!rows_by_loop(filter, objects)) {
          EXPECT_THROW(subfamily(family, condition, {}, {}), Error);
          return;
        }
        // So little memory sends some to the search, and leaves that few marks.
        const Allowance allowance{.bytes = random_() % 4 == 0 ? 1000U : 1U << 26};
        const Family within = subfamily(family, condition, allowance, {});
        std::vector<Object> members;
        for (const Object& object : objects) {
          const bool is_member = filter.program.evaluate(filter.where.value_or(0), object) != 0;
          ASSERT_EQ(!within.check(object), is_member);
          if (is_member) members.push_back(object);
        }
        ASSERT_EQ(within.count(), members.size());
        ASSERT_EQ(objects_of(within), members);
        for (std::size_t rank = 0; rank < members.size(); rank += 1 + random_() % 50) {
          ASSERT_EQ(within.order().unrank(rank), members[rank]);
          ASSERT_EQ(within.order().rank(members[rank]), rank);
        }
        const Plan table({.command = "stats", .by = {writer.value(0) + "," + writer.value(0)}},
                         within, within.order());
        EXPECT_EQ(rows_in(in_pieces(table, random_).histograms[0]), rows_by_loop(table, members));
      });
}

// A diagram's tables hold only some of a state's tails, which no kernel or writer may mind.
TEST_P(Merged, EveryFormAndStatisticReadsADiagramsTiles) {
  constexpr std::uint64_t kWindow = 3000;
  const FamilyType& type = built_in_families()[GetParam()];
  const Family family = type.at(type.trials.benchmark);
  std::vector<std::string> columns = {"x[2]", "x[len(x) - 1]"};
  std::vector<std::string> conditions = {"x[3] + x[len(x) - 1] != x[len(x) - 3] + 1"};
  for (const Statistic& statistic : family.statistics) {
    if (!is_small_integer(statistic)) continue;
    columns.push_back(statistic.name);
    if (conditions.size() < 3) conditions.push_back(statistic.name + " % 3 != 1");
  }
  for (const std::string& condition : conditions) {
    Program program(family);
    const Product::Request request{.conditions = {program.add(condition)}, .is_ranked = true};
    Family within = family;
    try {
      const Product product = Product::of(program, request);
      DiagramBuilder builder(automaton_of(product),
                             product.machine.sequence == MachineType::Sequence::descending,
                             {.bytes = 1 << 23});
      while (!builder.is_done()) builder.advance();
      const auto diagram = std::make_shared<const Diagram>(builder.take());
      within.count = [diagram] { return diagram->count(); };
      within.orders = {diagram_order(family, product.machine_index, diagram)};
    } catch (const CannotMerge&) {
      continue;
    }
    if (within.count() < 10 * kWindow) continue;
    SCOPED_TRACE(family.title() + " " + condition);
    const BigInt from = (within.count() - kWindow) * (1 + random_() % 99) / 100;
    const Slice slice{.from = from, .to = from + kWindow};
    std::vector<Object> objects;
    for (const auto cursor = within.order().steps.cursor(from); objects.size() < kWindow;) {
      const ObjectView object = cursor->next().value_or(ObjectView{});
      objects.emplace_back(object.begin(), object.end());
    }
    for (const Form& form : family.forms) {
      std::string plain;
      for (const Object& object : objects) plain += form.text(object) + "\n";
      std::string text;
      Query({.family = within,
             .job = {.command = "list", .listing = Listing{.form = form.name}},
             .slice = slice})
          .list(1, [&](std::string_view lines) { text += lines; });
      EXPECT_TRUE(text == plain) << form.name;
    }
    for (const std::string& column : columns) {
      // With x beside it a statistic runs its kernel, and alone its fold.
      for (const std::string& by : {column, column + ",x[len(x)]"}) {
        const Plan plan({.command = "stats", .by = {by}}, within, within.order());
        Visitor visitor(plan, std::make_shared<Visitor::Common>());
        visitor.start({from, from + kWindow});
        visitor.visit();
        EXPECT_TRUE(rows_in(visitor.take().histograms[0]) == rows_by_loop(plan, objects)) << by;
      }
    }
  }
}

INSTANTIATE_TEST_SUITE_P(, Merged, every_family(), family_in_test_name);

TEST(Merging, LargeTablesEqualTheirFormulas) {
  // The Narayana numbers.
  const Rows peaks = merged_rows(family_named("dyck", "150"), "", "peaks");
  ASSERT_EQ(peaks.size(), 150);
  for (const auto& [row, count] : peaks)
    EXPECT_EQ(count * 150, binomial(150, row[0]) * binomial(150, row[0] - 1));
  // MacMahon: the two are equidistributed.
  const Family permutations = family_named("permutations", "30");
  EXPECT_EQ(merged_rows(permutations, "", "inversions"),
            merged_rows(permutations, "", "major_index"));
  EXPECT_EQ(merged_rows(permutations, "avoids(231)", "0"), (Rows{{{0}, binomial(60, 30) / 31}}));
  // Euler's identity, and the first of Rogers and Ramanujan.
  const Family partitions = family_named("partitions", "120");
  EXPECT_EQ(merged_rows(partitions, "parts == distinct_parts", "0"),
            merged_rows(partitions, "all(x[i] % 2 == 1 for i in 1..len(x))", "0"));
  EXPECT_EQ(merged_rows(partitions, "all(x[i] - x[i + 1] >= 2 for i in 1..len(x) - 1)", "0"),
            merged_rows(partitions, "all(x[i] % 5 == 1 or x[i] % 5 == 4 for i in 1..len(x))", "0"));
}

// The bound on memory is checked only between states.
TEST(Merging, NoOneStateHasGigabytesOfEdges) {
  const auto merges = [](const Family& family, const std::string& where) {
    Program program(family);
    const Program::Id condition = program.add(where);
    try {
      return Product::of(program, {.conditions = {condition}}).is_exact;
    } catch (const CannotMerge&) {
      return false;
    }
  };
  const std::string named_star = "x[1] == 2 and max_degree == n - 1";
  EXPECT_TRUE(merges(family_named("labeled-trees", "1000"), named_star));
  EXPECT_FALSE(merges(family_named("labeled-trees", "100000"), named_star));
  EXPECT_TRUE(merges(family_named("partitions", "2000000 --largest 2"), "parts > 5"));
  EXPECT_TRUE(merges(family_named("partitions", "100000000 --largest 1"), "parts > 5"));
  EXPECT_FALSE(merges(family_named("partitions", "100000000 --largest 2"), "parts > 5"));
}

TEST(Merging, ComparisonsNeedOnlyThePlacesOfAPermutationsEntries) {
  const Family family = family_named("permutations", "6");
  const std::vector<Object> objects = objects_of(family);
  std::mt19937 random(1);
  const auto comparison = [&] {
    return fmt::format("x[{}] {} x[{}]", 1 + random() % 6,
                       std::array{"<", "<=", ">", ">=", "==", "!="}[random() % 6],
                       1 + random() % 6);
  };
  for (int round = 0; round < 200; ++round) {
    const Job job{
        .command = "stats",
        .where = fmt::format("({} or {}) and {}", comparison(), comparison(), comparison()),
        .by = {fmt::format("inversions,({}) + ({})", comparison(), comparison())}};
    const Plan plan(job, family, family.order(), Plan::Prunes::by_merging);
    const std::optional<Rows> plain = rows_by_loop(plan, objects);
    ASSERT_EQ(merged_rows(family, job.where, job.by[0]), plain) << job.json();
    ASSERT_EQ(rows_in(in_pieces(plan, random).histograms[0]), plain) << job.json();
  }
  // An Euler number, OEIS A000111.
  EXPECT_EQ(merged_rows(family_named("permutations", "30"),
                        "all((x[i] < x[i + 1]) == i % 2 for i in 1..n - 1)", "0"),
            (Rows{{{0}, BigInt("441543893249023104553682821")}}));
}

TEST(Merging, WideLevelsGiveOneAnswerOnAnyThreads) {
  const Family family = family_named("permutations", "15");
  const Rows alone = merged_rows(family, "avoids(1324)", "inversions");
  EXPECT_EQ(merged_rows(family, "avoids(1324)", "inversions", 3), alone);
  BigInt total = 0;
  for (const auto& row : alone) total += row.second;
  EXPECT_EQ(total, 8'604'450'011);  // OEIS A061552
}

TEST(Merging, TablesGoOnFromASaveAtAnyPoint) {
  const Family family = family_named("dyck", "40");
  const Plan plan({.command = "stats", .where = "height < 9", .by = {"area", "x[3],peaks"}}, family,
                  family.order());
  const auto fresh = [&] {
    return MergedTables(plan.program, plan.where, {ids_of(plan.tables[0]), ids_of(plan.tables[1])},
                        Allowance{}.resources());
  };
  MergedTables unbroken = fresh();
  while (!unbroken.is_done()) unbroken.advance();
  MergedTables tables = fresh();
  while (!tables.is_done()) {
    tables.advance();
    std::stringstream saved;
    tables.save(saved);
    tables = fresh();
    tables.restore(saved);
  }
  for (const std::size_t table : {0, 1})
    EXPECT_TRUE(tables.histogram(table) == unbroken.histogram(table));
}

}  // namespace
}  // namespace rankwise::detail
