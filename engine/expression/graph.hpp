#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include <utility>
#include "engine/expression/operation.hpp"
#include "engine/expression/program.hpp"

namespace rankwise::detail {
namespace expression {

using Id = Program::Id;

// Each node may need a column in every thread.
inline constexpr std::size_t kMostNodes = 20'000;

// Long chains such as a + b + c + ... lean to the left. Whoever walks the graph loops over left
// operands and recurses only into right ones, whose depth the limit on nesting bounds.
struct Node {
  Operation operation = Operation::constant;
  Id left = 0;
  Id right = 0;
  std::size_t statistic = 0;   // an index into the graph's statistics, arrays or lists of terms
  std::int64_t otherwise = 0;  // a connective's value where its left operand decides
  Bounds bounds = {};
  bool may_fail = false;    // this operation
  bool fallible = false;    // this operation, or one below it
  bool risky = false;       // the same, but by arithmetic, and not in a user's statistic
  bool is_wide = false;     // it, or one below it, may pass 64 bits; only a Formula evaluates it
  std::int64_t cost = 0;    // with all below it, in vector passes
  std::string quoted = {};  // its text, if it may fail

  bool is_constant() const { return operation == Operation::constant; }
  // Its column is a byte for each lane, 0 or 1. A statistic's may be wider.
  bool is_flag() const {
    return operation != Operation::statistic && bounds.least >= 0 && bounds.most <= 1;
  }
  // These two throw an Error that gives the cause.
  std::int64_t value(std::int64_t a, std::int64_t b) const {
    if (const auto result = apply(operation, a, b)) return *result;
    fail_with_right(b);
  }
  [[noreturn]] void fail_with_right(std::int64_t b) const;
};

// One turn of a loop, which counts only where its guard is 1.
struct Term {
  Id guard;
  Id value;
  auto operator<=>(const Term&) const = default;
};

// x[position], or the same in an array.
template <class Numbers>
std::int64_t number_at(const Numbers& numbers, std::int64_t position) {
  return position >= 1 && position <= std::ssize(numbers) ? numbers[position - 1] : 0;
}

// The plain evaluator, for a node that is not wide.
std::int64_t plain_value(const Program::Graph& graph, Id expression, ObjectView object);

[[noreturn]] void fail_with_current_exception(const Statistic& statistic);
[[noreturn]] void fail_outside_bounds(const Statistic& statistic, std::int64_t value);

// Whatever goes wrong in a user's statistic becomes an Error that names it.
inline std::int64_t checked_value(const Statistic& statistic, ObjectView object) {
  std::int64_t value = 0;
  try {
    value = statistic.of_object(object);
  } catch (...) {
    fail_with_current_exception(statistic);
  }
  if (!statistic.bounds.contains(value)) fail_outside_bounds(statistic, value);
  return value;
}

}  // namespace expression

// Equal nodes are one node, and a node whose bounds leave one value is a constant unless it can
// fail. `text` is what the user wrote for the node.
struct Program::Graph {
  using Node = expression::Node;
  using Operation = expression::Operation;

  using Terms = std::vector<expression::Term>;

  Graph(const Family& family, Options options) : family_(family), options_(std::move(options)) {}

  double tolerance() const { return options_.tolerance; }
  // The one whose ranks `rank(x)` gives.
  const Order& order() const;

  const Family& family() const { return family_; }
  const std::vector<Node>& nodes() const { return nodes_; }
  const Statistic& statistic_of(const Node& node) const { return statistics_[node.statistic]; }
  const std::vector<ArrayStatistic>& arrays() const { return arrays_; }
  const Terms& terms_of(const Node& node) const { return lists_[node.statistic]; }
  // The operands of a chain of this connective, in the order of evaluation.
  std::vector<Id> links_of(Operation connective, Id chain) const;
  // The nodes that an expression is made of, ascending.
  std::vector<Id> parts_of(Id root) const;

  // The terms of the outermost `and` of each expression, as they were written.
  struct Written {
    Id id;
    std::string text;
  };
  std::map<Id, std::vector<Written>> written;
  std::vector<std::string> warnings;
  bool has_reals = false;
  // While it is set, arithmetic that could overflow makes wide nodes.
  bool is_exact = false;

  Id constant(std::int64_t value);
  // Statistics of one name are taken to be the same.
  Id statistic(const Statistic& statistic);
  // Likewise. It returns an index into arrays().
  std::size_t array(ArrayStatistic array);
  Id element(std::size_t array, Id position);
  Id length();
  Id number(Id position);
  Id binary(Operation operation, Id left, Id right, std::string_view text = {});
  Id absolute(Id operand, std::string_view text);
  // `both` or `either` of the terms, the cheap ones first where no error can tell the difference.
  Id connect(Operation connective, const std::vector<Id>& terms);
  // The reductions of loops. `operation` is add, real_add, both, either, minimum or maximum.
  Id reduce(Operation operation, const Terms& terms, std::string_view text);
  Id all_different(Terms terms);

 private:
  Id when(Id guard, Id value, std::int64_t otherwise);
  Node combine(Operation operation, Id left, Id right) const;
  void widen(Node& node) const;
  std::vector<Id> flatten(Operation connective, const std::vector<Id>& terms);
  Id intern(Node node);

  const Family& family_;
  Options options_;
  std::vector<ArrayStatistic> arrays_;
  std::vector<Terms> lists_;
  std::map<Terms, std::size_t> known_lists_;
  std::vector<Node> nodes_;
  std::vector<Statistic> statistics_;
  std::map<std::tuple<Operation, Id, Id, std::size_t, std::int64_t, std::int64_t, bool>, Id> known_;
};

}  // namespace rankwise::detail
