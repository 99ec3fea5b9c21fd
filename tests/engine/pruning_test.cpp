// Random filters on every family: pruned, in random pieces, against a plain loop over the objects.

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cstdlib>
#include <random>

#include "engine/run/visitor.hpp"
#include "kernels/base/words.hpp"
#include "kernels/families/catalog.hpp"

namespace rankwise::detail {
namespace {

class FilterWriter {
 public:
  FilterWriter(const Family& family, std::mt19937& random) : family_(family), random_(random) {
    for (const Statistic& statistic : family.statistics) {
      if (statistic.unavailable.empty()) statistics_.push_back(&statistic);
    }
  }

  std::string filter() {
    std::string text = condition(2);
    while (below(2) == 0) text += " and " + condition(2);
    return text;
  }

  std::string value(int depth) {
    switch (below(depth > 0 ? 9 : 4)) {
      case 0: return fmt::format("x[{}]", index());
      case 1: return below(4) == 0 ? "len(x)" : std::to_string(number());
      case 2:
      case 3: return statistics_.empty() ? "x[1]" : statistics_[below(statistics_.size())]->name;
      case 4:
        return fmt::format("({} {} {})", value(depth - 1),
                           among({"+", "-", "*", "+", "-", "/", "%"}), value(depth - 1));
      case 5: return fmt::format("x[{}]", value(depth - 1));
      case 6: return fmt::format("occurrences({})", pattern());
      default:
        return fmt::format("{}({} for i in {}{})", among({"sum", "sum", "min", "max"}), term(),
                           range(), below(3) == 0 ? " if " + local_condition() : "");
    }
  }

 private:
  std::size_t below(std::size_t limit) { return random_() % limit; }
  std::string among(std::initializer_list<const char*> texts) {
    return texts.begin()[below(texts.size())];
  }
  std::int64_t within(Bounds bounds) {
    return bounds.least +
           static_cast<std::int64_t>(below(std::min<std::uint64_t>(bounds.spread(), 400) + 1));
  }
  std::int64_t number() { return within(family_.numbers); }
  std::int64_t index() { return within({0, family_.length.most + 1}); }
  std::string comparison() { return among({"<", "<=", ">", ">=", "==", "!="}); }
  std::string range() {
    return among({"1..len(x)", "1..len(x) - 1", "2..len(x) - 2", "1..3", "x[1]..4"});
  }
  std::string term() {
    return among({"x[i]", "x[i] + i", "x[i] - i", "x[i + 1] - x[i]", "x[i] - x[i + 2]",
                  "abs(x[i] - x[i + 1])", "x[i] + x[i + 1]", "x[i] * i % 7"});
  }
  std::string local_condition() { return fmt::format("{} {} {}", term(), comparison(), below(4)); }
  std::string pattern() {
    return among({"12", "132", "321", "2413", "1-32", "123, 3412", "231, 4321, 1243",
                  "consecutive(213)", "mesh(21, (0,0), (1,1))", "mesh(12, (2,2))"});
  }

  std::string condition(int depth) {
    switch (below(depth > 0 ? 11 : 8)) {
      case 0:
      case 1:
        if (!statistics_.empty()) {
          const Statistic& statistic = *statistics_[below(statistics_.size())];
          return fmt::format("{} {} {}", statistic.name, comparison(), within(statistic.bounds));
        }
        [[fallthrough]];
      case 2:
        return fmt::format(
            "x[{}] {} {}", index(), comparison(),
            below(2) == 0 ? std::to_string(number()) : fmt::format("x[{}]", index()));
      case 3:
        return fmt::format("{}({} for i in {})", among({"all", "all", "any"}), local_condition(),
                           range());
      case 4: return fmt::format("all_different({} for i in {})", term(), range());
      case 5:
        return fmt::format(
            "all_different(x[j] {} x[i] for j in 1..min(len(x), {}) for i in 1..j - 1)",
            among({"-", "+"}), 2 + below(4));
      case 6: return fmt::format("{}({})", among({"avoids", "avoids", "contains"}), pattern());
      case 7: return fmt::format("{} {} {}", value(2), comparison(), value(1));
      case 8: return fmt::format("(not {})", condition(depth - 1));
      default:
        return fmt::format("({} {} {})", condition(depth - 1), among({"or", "or", "and"}),
                           condition(depth - 1));
    }
  }

  const Family& family_;
  std::mt19937& random_;
  std::vector<const Statistic*> statistics_;
};

struct Plainly {
  std::vector<std::pair<std::int64_t, std::string>> matches;  // a key, and the object
  std::string failing;                                        // the first object that fails
};

Plainly by_plain_loop(const Plan& plan, const std::vector<Object>& objects) {
  Plainly plain;
  const Search search = plan.job.search.value_or(Search{});
  for (const Object& object : objects) {
    try {
      if (plan.where && plan.program.evaluate(*plan.where, object) == 0) continue;
      const std::int64_t key =
          plan.objective ? search.key_of(plan.program.evaluate(*plan.objective, object)) : 0;
      plain.matches.emplace_back(key, plan.family.form().text(object));
    } catch (const Error&) {
      plain.failing = ": " + plan.family.form().text(object);
      break;
    }
  }
  std::ranges::stable_sort(plain.matches, {}, [](const auto& match) { return match.first; });
  plain.matches.resize(std::min<std::size_t>(plain.matches.size(), search.limit));
  return plain;
}

// The pieces come in any order, and some are paused.
Tally in_pieces(const Plan& plan, std::mt19937& random) {
  const Interval all{0, plan.family.positions(plan.order) << plan.order.shard_bits};
  std::vector<Interval> pieces;
  for (std::size_t piece = 0, count = 1 + random() % 7; piece < count; ++piece)
    pieces.push_back(all.part(piece, count));
  std::ranges::shuffle(pieces, random);
  Visitor visitor(plan, std::make_shared<Visitor::Common>());
  Tally tally = Tally::empty(plan.job);
  for (Interval piece : pieces) {
    for (int turn = 0; !piece.empty(); ++turn) {
      Watch::current().pause = turn < 4 && random() % 2 == 0;
      visitor.start(piece);
      piece.from = visitor.visit();
      if (visitor.has_cutoff()) piece = {};
      tally.merge(visitor.take(), plan.job);
    }
  }
  Watch::current().pause = false;
  return tally;
}

void expect_plain_answer(const Plan& plan, const Plainly& plain, std::mt19937& random) {
  const Tally tally = in_pieces(plan, random);
  ASSERT_EQ(tally.failure.has_value(), !plain.failing.empty());
  if (tally.failure) {
    ASSERT_TRUE(tally.failure->message.ends_with(plain.failing)) << tally.failure->message;
    return;
  }
  Plainly found;
  tally.findings.witnesses.each(
      [&](const Witness& witness) { found.matches.emplace_back(witness.key, witness.object); });
  ASSERT_EQ(found.matches, plain.matches);
  ASSERT_EQ(tally.matched, plain.matches.size());
  ASSERT_EQ(tally.coverage.size(), plan.family.positions(plan.order) << plan.order.shard_bits);
}

std::vector<Object> objects_of(const Family& family) {
  std::vector<Object> objects;
  const Order& order = family.order();
  for (BigInt start = 0;
       start < (order.ranked() ? std::min<BigInt>(family.count(), 1) : order.shards()); ++start) {
    const auto cursor = order.steps.cursor(start);
    while (const auto object = cursor->next()) objects.emplace_back(object->begin(), object->end());
  }
  return objects;
}

class Pruned : public testing::TestWithParam<std::size_t> {};

TEST_P(Pruned, RandomFiltersGiveThePlainAnswer) {
  constexpr int kMostObjects = 1500;
  const int filters = std::getenv("RANKWISE_FEW_TRIALS") != nullptr ? 1 : 30;
  const FamilyType& type = built_in_families()[GetParam()];
  std::mt19937 random(GetParam());
  for (const std::string& arguments : type.trials.small) {
    const Family family = type.at(arguments);
    if (family.count() > kMostObjects || family.length.most > 40) continue;
    const std::vector<Object> objects = objects_of(family);
    FilterWriter writer(family, random);
    for (int round = 0;
         round < (objects.size() < 10 ? (filters + 5) / 6 : 2 * filters) && !HasFatalFailure();
         ++round) {
      Job job{.command = "search",
              .ranked = family.order().ranked(),
              .where = writer.filter(),
              .search = Search{.limit = kMostObjects}};
      if (round % 3 == 2) {
        job.search = {.goal = random() % 2 == 0 ? Search::Goal::least : Search::Goal::greatest,
                      .objective = writer.value(1),
                      .limit = 1 + random() % 5,
                      .top = true};
        if (random() % 2 == 0) job.where.clear();
      }
      SCOPED_TRACE(family.title() + " " + job.json());
      const Plan unpruned(job, family, family.order(), Plan::Prunes::never);
      const Plainly plain = by_plain_loop(unpruned, objects);
      expect_plain_answer(unpruned, plain, random);
      expect_plain_answer(Plan(job, family, family.order(), Plan::Prunes::always), plain, random);
    }
  }
}

INSTANTIATE_TEST_SUITE_P(, Pruned, testing::Range<std::size_t>(0, built_in_families().size()),
                         [](const auto& test) {
                           std::string name = built_in_families()[test.param].name;
                           std::ranges::replace(name, '-', '_');
                           return name;
                         });

// Masks of 128 and 256 bits, and searches long enough to back off and return.
TEST(Pruning, LargerJobsAgreeWithEvaluatingEverything) {
  std::mt19937 random(1);
  const auto family_at = [](const char* name, const char* arguments) {
    return find_named(built_in_families(), name, "family").at(arguments);
  };
  for (const auto& [family, where] :
       {std::pair(family_at("combinations", "70 4"),
                  "all_different(x[j] - x[i] for j in 1..k for i in 1..j - 1)"),
        {family_at("combinations", "200 3"), "all((x[i] * x[i + 1]) % 11 == 1 for i in 1..2)"},
        {family_at("partitions", "140 --largest 5"),
         "all(x[i] - x[i + 30] > 0 for i in 1..len(x) - 30)"},
        {family_at("permutations", "10"), "avoids(2413, 3142) and x[9] != 3"},
        {family_at("dyck", "14"), "area % 5 != 1 or height < 4"},
        {family_at("dyck", "14"), "area < 30 and 50 / (1 + peaks) > 4"}}) {
    const Job job{.command = "stats", .where = where, .by = {"x[2] + x[3]"}};
    const Tally plain = in_pieces(Plan(job, family, family.order(), Plan::Prunes::never), random);
    EXPECT_GT(plain.matched, 0) << where;
    EXPECT_TRUE(in_pieces(Plan(job, family, family.order()), random).histograms == plain.histograms)
        << where;
  }
}

}  // namespace
}  // namespace rankwise::detail
