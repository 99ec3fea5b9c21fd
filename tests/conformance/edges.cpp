// The faults that other tools' users report most, which no family's trials may leave out.

#include <algorithm>

#include "kernels/base/error.hpp"
#include "tests/conformance/conformance.hpp"

namespace rankwise::detail {
namespace {

constexpr std::uint64_t kMostAtAnEdge = 3000;

// Every way to give the integer parameters their least values or small ones, and lists that are
// empty or repeat an item. That takes in size 0, k = 0 and k > n. An input keeps its example.
std::vector<std::string> edge_arguments(const FamilyType& type) {
  const Arguments example = Arguments::parse(type.parameters, type.trials.example);
  std::vector<std::string> all = {""};
  for (const Parameter& parameter : type.parameters) {
    std::vector<std::string> choices;
    if (parameter.kind == Parameter::Kind::integer) {
      for (const int above : {0, 1, 2, 4})
        choices.push_back(std::to_string(parameter.bounds.least + above));
    } else if (parameter.kind == Parameter::Kind::integer_list) {
      choices = {"''", "0", "1", "0,0", "1,1", "2,2", "2,0,0", "0,2,1", "2,1,1", "2,2,0,0,0"};
    } else if (parameter.flag.empty()) {
      choices = {"'" + example.input(parameter.name)->typed + "'"};
    }
    if (!parameter.flag.empty()) {
      for (std::string& choice : choices) choice.insert(0, "--" + parameter.flag + " ");
      choices.emplace_back();
    }
    std::vector<std::string> longer;
    for (const std::string& start : all) {
      for (const std::string& choice : choices)
        longer.push_back(fmt::format("{} {}", start, choice));
    }
    all = std::move(longer);
  }
  return all;
}

std::optional<Family> unless_refused(const FamilyType& type, const std::string& arguments) {
  try {
    return type.at(arguments);
  } catch (const Error& error) {
    EXPECT_EQ(error.status(), ExitStatus::bad_usage) << error.what();
    return std::nullopt;
  }
}

TEST_P(Conformance, CountsWhatItListsAtTheEdges) {
  int checked = 0;
  for (const std::string& arguments : edge_arguments(type())) {
    SCOPED_TRACE(type().name + arguments);
    const std::optional<Family> family = unless_refused(type(), arguments);
    if (!family || family->count() > kMostAtAnEdge) continue;
    ++checked;
    for (const Order& order : family->orders) {
      Objects objects = listing(*family, order);
      ASSERT_EQ(objects.size(), family->count()) << order.name;
      for (std::size_t rank = 0; rank < objects.size(); ++rank) {
        ASSERT_EQ(family->check(objects[rank]), std::nullopt) << order.name;
        ASSERT_TRUE(!order.ranked() || order.rank(objects[rank]) == rank) << order.name;
      }
      std::ranges::sort(objects);
      ASSERT_EQ(std::ranges::adjacent_find(objects), objects.end()) << order.name;
    }
  }
  EXPECT_GT(checked, 0);
}

TEST_P(Conformance, StepsAcrossTheLimitsOfDoublesAndWords) {
  if (!type().at(type().trials.example).order().ranked()) return;
  bool crossed = false;
  each_order(Trials::large, [&](const Family& family, const Order& order) {
    for (const int bits : {32, 53, 64}) {
      const BigInt boundary = BigInt(1) << bits;
      if (!order.ranked() || family.count() <= boundary) return;
      const Objects pair = walk(order, boundary - 1, 2).objects;
      ASSERT_EQ(order.rank(pair.at(0)), boundary - 1);
      ASSERT_EQ(order.rank(pair.at(1)), boundary);
    }
    crossed = true;
  });
  EXPECT_TRUE(crossed) << "add to trials.large some arguments that give over 2^64 objects";
}

std::vector<std::uint64_t> spreads_of(const Family& family) {
  std::vector<std::uint64_t> spreads;
  spreads.reserve(family.statistics.size());
  for (const Statistic& statistic : family.statistics) spreads.push_back(statistic.bounds.spread());
  return spreads;
}

TEST_P(Conformance, IgnoresNoOption) {
  for (const Parameter& parameter : type().parameters) {
    if (parameter.flag.empty()) continue;
    bool has_effect = false;
    for (const std::string& with : type().trials.small) {
      const std::size_t flag = with.find("--" + parameter.flag);
      if (flag == std::string::npos) continue;
      const Family plain = type().at(with.substr(0, flag));
      const Family flagged = type().at(with);
      has_effect |= plain.count() != flagged.count() || spreads_of(plain) != spreads_of(flagged);
    }
    EXPECT_TRUE(has_effect) << "no small trial shows what --" << parameter.flag << " does";
  }
}

}  // namespace
}  // namespace rankwise::detail
