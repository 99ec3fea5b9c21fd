#pragma once

// What the tests of pruning and of merging share.

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <random>

#include "engine/run/visitor.hpp"
#include "kernels/families/catalog.hpp"
#include "tests/support/statistics.hpp"

namespace rankwise::detail {

class FilterWriter {
 public:
  FilterWriter(const Family& family, std::mt19937& random) : family_(family), random_(random) {
    for (const Statistic& statistic : family.statistics) {
      if (is_small_integer(statistic)) statistics_.push_back(&statistic);
    }
  }

  std::string filter() {
    std::string text = condition(2);
    while (below(2) == 0) text += " and " + condition(2);
    return text;
  }

  std::string value(int depth) {
    switch (below(depth > 0 ? 9 : 4)) {
      case 0:
        return below(5) == 0 ? among({"x[len(x)]", "x[len(x) - 1]"})
                             : fmt::format("x[{}]", index());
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
                  "abs(x[i] - x[i + 1])", "x[i] + x[i + 1]", "x[i] * i % 7", "x[i] % x[i + 1]",
                  "(len(x) > 2) * x[i]"});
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
        if (below(4) == 0) return fmt::format("{} % {} == 1", value(0), 2 + below(3));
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

// The pieces come in any order, and some are paused.
inline Tally in_pieces(const Plan& plan, std::mt19937& random) {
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

inline std::vector<Object> objects_of(const Family& family) {
  std::vector<Object> objects;
  const Order& order = family.order();
  for (BigInt start = 0;
       start < (order.ranked() ? std::min<BigInt>(family.count(), 1) : order.shards()); ++start) {
    const auto cursor = order.steps.cursor(start);
    while (const auto object = cursor->next()) objects.emplace_back(object->begin(), object->end());
  }
  return objects;
}

inline auto every_family() { return testing::Range<std::size_t>(0, built_in_families().size()); }

inline std::string family_in_test_name(const testing::TestParamInfo<std::size_t>& test) {
  std::string name = built_in_families()[test.param].name;
  std::ranges::replace(name, '-', '_');
  return name;
}

}  // namespace rankwise::detail
