// Random expressions over tiles, against an evaluator that shares nothing with the engine's.

#include <gtest/gtest.h>

#include <algorithm>
#include <functional>
#include <optional>
#include <random>
#include <stdexcept>
#include <string>
#include <vector>

#include "engine/expression/evaluator.hpp"
#include "kernels/base/error.hpp"
#include "kernels/families/catalog.hpp"
#include "kernels/tiles/instruction_set.hpp"
#include "tests/support/built_in.hpp"

namespace rankwise::detail {
namespace {

using Wide = __int128;
using Value = std::optional<Wide>;  // nothing after a failure

// An object, with its statistics worked out once.
struct Specimen {
  Object object;
  std::vector<Value> statistics;
};

struct Formula {
  std::string text;
  std::function<Value(const Specimen&)> value;
};

Value fitted(Wide value) { return value < INT64_MIN || value > INT64_MAX ? Value() : value; }

Wide floor_quotient(Wide a, Wide b) {
  if (b < 0) return floor_quotient(-a, -b);
  return a >= 0 ? a / b : -((b - 1 - a) / b);
}

struct Infix {
  const char* token;
  Value (*value)(Wide, Wide);
};

const std::vector<Infix> kArithmetic = {
    {"+", [](Wide a, Wide b) { return fitted(a + b); }},
    {"-", [](Wide a, Wide b) { return fitted(a - b); }},
    {"*", [](Wide a, Wide b) { return fitted(a * b); }},
    {"/", [](Wide a, Wide b) { return b == 0 ? Value() : fitted(floor_quotient(a, b)); }},
    {"%", [](Wide a, Wide b) { return b == 0 ? Value() : a - b * floor_quotient(a, b); }}};
const std::vector<Infix> kComparisons = {{"==", [](Wide a, Wide b) { return Value(a == b); }},
                                         {"!=", [](Wide a, Wide b) { return Value(a != b); }},
                                         {"<", [](Wide a, Wide b) { return Value(a < b); }},
                                         {"<=", [](Wide a, Wide b) { return Value(a <= b); }},
                                         {">", [](Wide a, Wide b) { return Value(a > b); }},
                                         {">=", [](Wide a, Wide b) { return Value(a >= b); }}};
const std::vector<Infix> kExtremes = {
    {"min", [](Wide a, Wide b) { return Value(std::min(a, b)); }},
    {"max", [](Wide a, Wide b) { return Value(std::max(a, b)); }}};
// On both sides of each change of lane width or of method.
const std::vector<std::int64_t> kEdges = {127,
                                          128,
                                          255,
                                          256,
                                          1000,
                                          32768,
                                          65535,
                                          65536,
                                          100'003,
                                          8388607,
                                          8388608,
                                          16777217,
                                          2147483647,
                                          4294967295,
                                          4294967296,
                                          INT64_MAX / 40,
                                          INT64_MAX / 2 + 1,
                                          INT64_MAX};

class Formulas {
 public:
  Formulas(const Family& family, std::uint64_t seed) : family_(family), random_(seed) {}

  std::size_t below(std::size_t limit) { return random_() % limit; }

  // Reuses earlier formulas now and then, so that the graph has shared nodes.
  Formula make(int depth) {
    if (depth == 0 || below(8) == 0) return leaf();
    if (!made_.empty() && below(6) == 0) return pick(made_);
    made_.push_back(compound(depth - 1));
    return made_.back();
  }

 private:
  template <class T>
  T pick(const std::vector<T>& items) {
    return items[below(items.size())];
  }

  Formula leaf() {
    if (below(20) == 0) return {"len(x)", [](const Specimen& s) { return Value(s.object.size()); }};
    if (below(5) < 3) {
      std::size_t i = below(family_.statistics.size());
      while (family_.statistics[i].is_real) i = below(family_.statistics.size());
      return {family_.statistics[i].name, [i](const Specimen& s) { return s.statistics[i]; }};
    }
    const auto number = below(3) == 0 ? pick(kEdges) : static_cast<std::int64_t>(below(17));
    return {std::to_string(number), [number](const Specimen&) { return Value(number); }};
  }

  static Formula unary(std::string text, const Formula& a, Value (*value)(Wide, const Object&)) {
    return {std::move(text), [a = a.value, value](const Specimen& s) {
              const Value operand = a(s);
              return operand ? value(*operand, s.object) : operand;
            }};
  }

  static Formula binary(Infix infix, const Formula& a, const Formula& b,
                        std::string_view pattern = "({1} {0} {2})") {
    return {fmt::format(fmt::runtime(pattern), infix.token, a.text, b.text),
            [a = a.value, b = b.value, infix](const Specimen& s) {
              const Value left = a(s);
              const Value right = b(s);
              return left && right ? infix.value(*left, *right) : Value();
            }};
  }

  static Formula connective(bool is_or, const Formula& a, const Formula& b) {
    return {fmt::format("({} {} {})", a.text, is_or ? "or" : "and", b.text),
            [a = a.value, b = b.value, is_or](const Specimen& s) {
              Value last = a(s);
              if (last && (*last != 0) != is_or) last = b(s);
              return last ? Value(*last != 0) : last;
            }};
  }

  Formula chain(const Formula& a, const Formula& b, const Formula& c) {
    const Infix first = pick(kComparisons);
    const Infix second = pick(kComparisons);
    return {fmt::format("({} {} {} {} {})", a.text, first.token, b.text, second.token, c.text),
            connective(false, binary(first, a, b), binary(second, b, c)).value};
  }

  Formula compound(int depth) {
    const Formula a = make(depth);
    const Formula b = make(depth);
    switch (below(18)) {
      case 0:
        return unary("(-" + a.text + ")", a, [](Wide v, const Object&) { return fitted(-v); });
      case 1:
        return unary("abs(" + a.text + ")", a,
                     [](Wide v, const Object&) { return fitted(v < 0 ? -v : v); });
      case 2:
        return unary("(not " + a.text + ")", a,
                     [](Wide v, const Object&) { return Value(v == 0); });
      case 3:
        return unary("x[" + a.text + "]", a, [](Wide v, const Object& x) {
          return Value(v < 1 || v > std::ssize(x) ? 0 : x[static_cast<std::size_t>(v - 1)]);
        });
      case 4: return binary(pick(kExtremes), a, b, "{}({}, {})");
      case 5: return chain(a, b, make(depth));
      case 6:
      case 7: return binary(pick(kComparisons), a, b);
      case 8:
      case 9:
      case 10: return connective(below(2) == 0, binary(pick(kComparisons), a, leaf()), b);
      case 11: return connective(below(2) == 0, a, b);
      default: return binary(pick(kArithmetic), a, b);
    }
  }

  const Family& family_;
  std::mt19937_64 random_;
  std::vector<Formula> made_;
};

std::int64_t scramble(ObjectView object) {
  std::uint64_t hash = 1;
  for (const Symbol symbol : object) hash = (hash + symbol) * 0x9E3779B97F4A7C15 ^ (hash >> 29);
  return static_cast<std::int64_t>(hash);
}

// Adds statistics like those of users.
Family with_plain_statistics(Family family) {
  const auto add = [&](const char* name, Bounds bounds, std::int64_t (*value)(ObjectView)) {
    family.statistics.push_back({name, "", bounds, value});
  };
  add("wild", Bounds::any(), scramble);
  add("signed", {-100, 100}, [](ObjectView x) { return scramble(x) % 101; });
  add("edgy", {INT64_MIN, INT64_MIN + 2},
      [](ObjectView x) { return INT64_MIN + (scramble(x) & 2); });
  add("large", {-8388607, 8388607}, [](ObjectView x) { return scramble(x) % 8388608; });
  add("touchy", {0, 1}, [](ObjectView x) {
    if (scramble(x) % 211 == 0) throw std::runtime_error("not this one");
    return scramble(x) & 1;
  });
  return family;
}

std::vector<Specimen> specimens_of(const Family& family, const Tile& tile) {
  TileReader reader(family.coding);
  reader.open(tile);
  std::vector<Specimen> specimens(tile.size);
  for (std::size_t lane = 0; lane < tile.size; ++lane) {
    const ObjectView object = reader.object(lane);
    specimens[lane].object.assign(object.begin(), object.end());
    for (const Statistic& statistic : family.statistics) {
      try {
        specimens[lane].statistics.emplace_back(statistic.of_object(object));
      } catch (const std::runtime_error&) {
        specimens[lane].statistics.emplace_back();
      }
    }
  }
  return specimens;
}

class RandomExpressions : public testing::TestWithParam<std::string> {
 protected:
  void SetUp() override { use_instruction_set(GetParam()); }
  void TearDown() override { use_instruction_set(instruction_sets().front()); }

  static void check_plain(const Program& program, Program::Id id, const Formula& formula,
                          const Specimen& specimen) {
    if (const Value expected = formula.value(specimen)) {
      EXPECT_EQ(program.evaluate(id, specimen.object), static_cast<std::int64_t>(*expected));
    } else {
      EXPECT_THROW(program.evaluate(id, specimen.object), Error);
    }
  }

  // Like a job: a filter, then a column over the lanes that pass it, then one over all lanes.
  void check_job(const Family& family, const Tile& tile, const std::vector<Specimen>& specimens) {
    Formulas maker(family, ++seed_);
    const std::vector<Formula> formulas = {maker.make(3), maker.make(4), maker.make(3)};
    SCOPED_TRACE(fmt::format("{}: {}; {}; {}", family.title(), formulas[0].text, formulas[1].text,
                             formulas[2].text));
    Program program(family);
    std::vector<Program::Id> ids;
    for (const Formula& formula : formulas) {
      ids.push_back(program.add(formula.text));
      check_plain(program, ids.back(), formula, specimens[maker.below(tile.size)]);
    }

    Evaluator evaluator(program);
    // The first, shorter tile leaves stale values behind.
    for (const std::size_t size : {1 + maker.below(tile.size), tile.size}) {
      Tile cut = tile;
      cut.size = tile.objects != nullptr ? tile.size : size;
      const std::size_t skipped = tile.size - cut.size;
      cut.first += skipped;
      evaluator.open(cut);
      const std::span<const Specimen> open = std::span(specimens).subspan(skipped);
      Selection wanted = Selection::everything(cut.size);
      for (std::size_t i = 0; i < formulas.size(); ++i) {
        try {
          if (i == 0) {
            wanted = evaluator.select(ids[i]);
            check_selection(wanted, formulas[i], open);
          } else {
            if (i == 2) wanted = Selection::everything(cut.size);
            const Column& column = evaluator.column(ids[i], wanted);
            EXPECT_EQ(column.bounds(), program.bounds(ids[i]));
            check_column(column, wanted, formulas[i], open);
          }
          ++successes_;
        } catch (const LaneFailure& failure) {
          ++failures_;
          ASSERT_TRUE(failure.lane < cut.size && wanted.has(failure.lane));
          ASSERT_FALSE(formulas[i].value(open[failure.lane])) << i << ": " << failure.cause;
          evaluator.open(cut);
        }
      }
    }
  }

  static void check_selection(const Selection& chosen, const Formula& formula,
                              std::span<const Specimen> specimens) {
    std::size_t count = 0;
    for (std::size_t lane = 0; lane < specimens.size(); ++lane) {
      const Value expected = formula.value(specimens[lane]);
      ASSERT_TRUE(expected && chosen.flags[lane] == (*expected != 0)) << "lane " << lane;
      count += chosen.flags[lane];
    }
    EXPECT_EQ(chosen.count, count);
    EXPECT_TRUE(std::all_of(chosen.flags + chosen.size,
                            chosen.flags + round_up(chosen.size, kLaneStride), std::logical_not()));
  }

  static void check_column(const Column& column, const Selection& wanted, const Formula& formula,
                           std::span<const Specimen> specimens) {
    for (std::size_t lane = 0; lane < specimens.size(); ++lane) {
      if (!wanted.has(lane)) continue;
      const std::int64_t found = column.get(lane);
      ASSERT_TRUE(formula.value(specimens[lane]) == found && column.bounds().contains(found))
          << formula.text << " gave " << found << " in lane " << lane;
    }
  }

  void check_family(const Family& family, int jobs, std::size_t lanes = 150) {
    for (const Order& order : family.orders) {
      SCOPED_TRACE(order.name);
      const auto stream = family.open(order);
      stream->seek(family.positions(order) / 3);
      const Tile tile = stream->next(lanes);
      if (tile.size == 0) continue;
      const std::vector<Specimen> specimens = specimens_of(family, tile);
      for (int job = 0; job < jobs && !HasFailure(); ++job) check_job(family, tile, specimens);
    }
  }

  std::uint64_t seed_ = 0;
  int successes_ = 0;
  int failures_ = 0;
};

TEST_P(RandomExpressions, AgreeAtEveryLaneWidth) {
  for (const char* const size : {"0", "1", "8", "24", "70", "400"}) {
    const Family family = built_in("dyck").at(size);
    check_family(family, 100);
    check_family(with_plain_statistics(family), 100);
  }
  EXPECT_GT(successes_, 2 * failures_);
  EXPECT_GT(failures_, 100);
}

TEST_P(RandomExpressions, AgreeOverFullTiles) {
  check_family(with_plain_statistics(built_in("permutations").at("9")), 40, kTileLanes);
  EXPECT_GT(successes_, failures_);
}

TEST_P(RandomExpressions, AgreeInEveryFamily) {
  for (const FamilyType& type : built_in_families()) {
    if (!type.trials.small.empty()) check_family(type.at(type.trials.small.back()), 20);
  }
  EXPECT_GT(successes_, failures_);
}

INSTANTIATE_TEST_SUITE_P(InstructionSets, RandomExpressions, testing::ValuesIn(instruction_sets()));

}  // namespace
}  // namespace rankwise::detail
