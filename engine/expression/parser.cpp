// Recursive descent, with one function for each level of precedence, loosest first.

#include "engine/expression/parser.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include <ranges>
#include <utility>
#include "engine/expression/scanner.hpp"
#include "engine/plugin/names.hpp"
#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"
#include "kernels/structures/patterns/statistics.hpp"

namespace rankwise::detail::expression {
namespace {

struct Operator {
  std::string_view token;
  Operation operation;
};

constexpr std::array<Operator, 2> kEither = {
    {{"or", Operation::either}, {"||", Operation::either}}};
constexpr std::array<Operator, 2> kBoth = {{{"and", Operation::both}, {"&&", Operation::both}}};
constexpr std::array<Operator, 6> kComparisons = {{{"==", Operation::equal},
                                                   {"!=", Operation::not_equal},
                                                   {"<", Operation::less},
                                                   {"<=", Operation::less_equal},
                                                   {">", Operation::greater},
                                                   {">=", Operation::greater_equal}}};
constexpr std::array<Operator, 2> kSums = {{{"+", Operation::add}, {"-", Operation::subtract}}};
constexpr std::array<Operator, 3> kProducts = {
    {{"*", Operation::multiply}, {"/", Operation::divide}, {"%", Operation::remainder}}};

constexpr std::array<Operator, 6> kLoops = {{{"sum", Operation::add},
                                             {"all", Operation::both},
                                             {"any", Operation::either},
                                             {"min", Operation::minimum},
                                             {"max", Operation::maximum},
                                             {"all_different", Operation::all_different}}};

class Parser {
 public:
  Parser(std::string_view text, Program::Graph& graph)
      : in_(text), graph_(graph), family_(graph.family()), functions_(family_.functions) {
    for (StatisticFunction& function : patterns::word_functions(family_)) {
      if (std::ranges::count(functions_, function.name, &StatisticFunction::name) == 0)
        functions_.push_back(std::move(function));
    }
  }

  Id whole() {
    const Id result = disjunction();
    if (has_outer_or_) written_ = {{.id = result, .text = std::string(trim(in_.since(0)))}};
    graph_.written[result] = std::move(written_);
    if (!in_.token().empty()) in_.refuse_token("an operator");
    return result;
  }

 private:
  using Level = Id (Parser::*)();

  std::optional<Operation> accept(std::span<const Operator> operators) {
    for (const Operator& each : operators) {
      if (in_.accept(each.token)) return each.operation;
    }
    return std::nullopt;
  }

  void deepen() {
    if (++depth_ > kDeepestNesting) {
      in_.refuse_at(in_.position(),
                    fmt::format("nesting is limited to {} levels", kDeepestNesting));
    }
  }

  Id nested(Level level) {
    deepen();
    const Id result = (this->*level)();
    --depth_;
    return result;
  }

  Id enclosed(std::string_view closer) {
    const Id result = nested(&Parser::disjunction);
    in_.expect(closer);
    return result;
  }

  Id connected(std::span<const Operator> spellings, Level term) {
    std::vector<Id> terms;
    do {
      const std::size_t start = in_.position();
      terms.push_back((this->*term)());
      if (depth_ == 0 && term == &Parser::negation)
        written_.push_back({.id = terms.back(), .text = std::string(in_.since(start))});
    } while (accept(spellings));
    if (depth_ == 0 && term == &Parser::conjunction) has_outer_or_ = terms.size() > 1;
    return terms.size() == 1 ? terms[0] : graph_.connect(spellings[0].operation, terms);
  }

  Id left_to_right(std::span<const Operator> operators, Level operand) {
    const std::size_t start = in_.position();
    Id left = (this->*operand)();
    while (const auto operation = accept(operators)) {
      const Id right = (this->*operand)();
      left = graph_.binary(*operation, left, right, in_.since(start));
    }
    return left;
  }

  Id disjunction() { return connected(kEither, &Parser::conjunction); }
  Id conjunction() { return connected(kBoth, &Parser::negation); }

  Id negation() {
    if (!in_.accept("not") && !in_.accept("!")) return comparison();
    const Id operand = nested(&Parser::negation);
    return graph_.binary(Operation::equal, operand, graph_.constant(0));
  }

  // a < b < c means a < b and b < c.
  Id comparison() {
    Id left = sum();
    std::vector<Id> links;
    while (const auto operation = accept(kComparisons)) {
      const Id right = sum();
      links.push_back(graph_.binary(*operation, left, right));
      left = right;
    }
    return links.empty() ? left : graph_.connect(Operation::both, links);
  }

  Id sum() { return left_to_right(kSums, &Parser::product); }
  Id product() { return left_to_right(kProducts, &Parser::signed_value); }

  Id signed_value() {
    const std::size_t start = in_.position();
    const auto sign = accept(kSums);
    if (!sign) return value();
    const Id operand = nested(&Parser::signed_value);
    if (sign == Operation::add) return operand;
    return graph_.binary(Operation::subtract, graph_.constant(0), operand, in_.since(start));
  }

  Id value() {
    if (in_.at_number()) return integer();
    if (in_.accept("(")) return enclosed(")");
    if (!in_.at_word() || in_.token() == "and" || in_.token() == "or" || in_.token() == "not") {
      in_.refuse_token("a number, a name or '('");
    }
    const std::size_t start = in_.position();
    const std::string_view name = in_.take();
    if (name == "x" && in_.accept("[")) return graph_.number(enclosed("]"));
    return in_.accept("(") ? call(name, start) : variable(name, start);
  }

  Id integer() {
    const std::string_view digits = in_.token();
    std::int64_t number = 0;
    if (std::from_chars(digits.data(), digits.data() + digits.size(), number).ec != std::errc()) {
      in_.refuse_at(in_.position(), fmt::format("numbers are limited to {}", Bounds::any().most));
    }
    in_.take();
    return graph_.constant(number);
  }

  Id variable(std::string_view name, std::size_t start) {
    for (const auto& [counter, value] : counters_ | std::views::reverse) {
      if (counter == name) return graph_.constant(value);
    }
    for (const Statistic& statistic : family_.statistics) {
      if (statistic.name != name) continue;
      if (!statistic.unavailable.empty()) in_.refuse_at(start, statistic.unavailable);
      return graph_.statistic(statistic);
    }
    std::vector<std::string> names = names_of(family_.statistics);
    for (const Arguments::Argument& argument : family_.arguments.all()) {
      const auto* const number = std::get_if<std::int64_t>(&argument.value);
      if (number == nullptr) continue;
      if (argument.parameter.name == name) return graph_.constant(*number);
      names.push_back(argument.parameter.name);
    }
    if (name == "x") in_.refuse_at(start, "x is the whole object; write x[1] or len(x)");
    if (std::ranges::count(function_names(), name) != 0) {
      in_.refuse_at(start, fmt::format("{0} is a function; write {0}(...)", name));
    }
    in_.refuse_at(start, unknown_name("name", name, names));
  }

  // The opening parenthesis has been taken.
  Id call(std::string_view name, std::size_t start) {
    if (Scanner ahead = in_;
        std::ranges::count(kLoops, name, &Operator::token) != 0 && ahead.find_loop()) {
      return loop(name, start, ahead);
    }
    if (name == "min") return extreme(Operation::minimum);
    if (name == "max") return extreme(Operation::maximum);
    if (name == "abs") {
      const Id operand = enclosed(")");
      return graph_.absolute(operand, in_.since(start));
    }
    if (name == "len") {
      in_.expect("x");
      in_.expect(")");
      return graph_.length();
    }
    for (const StatisticFunction& function : functions_) {
      if (function.name == name) return statistic_of_literal(function);
    }
    if (std::ranges::count(kLoops, name, &Operator::token) != 0) {
      in_.refuse_at(start, fmt::format("{0} takes a loop, as in {0}(x[i] for i in 1..n)", name));
    }
    if (std::ranges::count(family_.statistics, name, &Statistic::name) != 0) {
      in_.refuse_at(start, fmt::format("{} is a statistic; write it without parentheses", name));
    }
    in_.refuse_at(start, unknown_name("function", name, function_names()));
  }

  // Unrolls it: the text of the body is read again for each value of the counters. A range whose
  // ends depend on the object takes every value that their bounds allow, each under a guard.
  Id loop(std::string_view name, std::size_t start, const Scanner& clauses) {
    const Scanner body = std::exchange(in_, clauses);
    Program::Graph::Terms terms;
    read_clauses(body, graph_.constant(1), terms);
    in_.expect(")");
    const Operation operation = std::ranges::find(kLoops, name, &Operator::token)->operation;
    if (operation != Operation::all_different)
      return graph_.reduce(operation, terms, in_.since(start));
    return terms.empty() ? graph_.constant(1) : graph_.all_different(std::move(terms));
  }

  // Leaves the scanner after the last clause. A guard of 0 only checks the text.
  void read_clauses(const Scanner& body, Id guard, Program::Graph::Terms& terms) {
    if (in_.accept("for")) {
      deepen();
      read_range(body, guard, terms);
      --depth_;
      return;
    }
    if (in_.accept("if"))
      guard = graph_.connect(Operation::both, {guard, nested(&Parser::disjunction)});
    const Scanner end = std::exchange(in_, body);
    const Id value = nested(&Parser::disjunction);
    if (in_.token() != "for") in_.refuse_token("an operator or 'for'");
    in_ = end;
    if (guard != graph_.constant(0)) terms.push_back({.guard = guard, .value = value});
  }

  void read_range(const Scanner& body, Id guard, Program::Graph::Terms& terms) {
    const std::size_t start = in_.position();
    if (!in_.at_word() || is_reserved_word(in_.token())) in_.refuse_token("a name for the counter");
    const std::string_view counter = in_.take();
    in_.expect("in");
    const Id first = sum();
    in_.expect("..");
    const Id last = sum();
    Bounds range{graph_.nodes()[first].bounds.least, graph_.nodes()[last].bounds.most};
    if (range.least > range.most || guard == graph_.constant(0)) range.most = range.least;
    if (range.spread() >= kMostTurns - turns_) {
      in_.refuse_at(
          start,
          fmt::format("loops are limited to {} turns in all; narrow this range, or write a plugin",
                      kMostTurns));
    }
    turns_ += range.spread() + 1;
    const Scanner rest = in_;
    for (std::uint64_t turn = 0; turn <= range.spread(); ++turn) {
      const std::int64_t value = range.least + static_cast<std::int64_t>(turn);
      const Id here = graph_.constant(value);
      counters_.emplace_back(counter, value);
      in_ = rest;
      read_clauses(
          body,
          graph_.connect(Operation::both, {guard, graph_.binary(Operation::less_equal, first, here),
                                           graph_.binary(Operation::less_equal, here, last)}),
          terms);
      counters_.pop_back();
    }
  }

  Id extreme(Operation operation) {
    Id result = nested(&Parser::disjunction);
    if (in_.token() != ",") in_.refuse_token("',' and a second argument");
    while (in_.accept(",")) result = graph_.binary(operation, result, nested(&Parser::disjunction));
    in_.expect(")");
    return result;
  }

  Id statistic_of_literal(const StatisticFunction& function) {
    const std::size_t start = in_.position();
    const std::string_view literal = in_.take_literal();
    in_.expect(")");
    Statistic statistic;
    try {
      statistic = function.make(literal);
    } catch (const Error& error) {
      in_.refuse_at(start, error.what());
    }
    statistic.name = fmt::format("{}({})", function.name, literal);
    return graph_.statistic(statistic);
  }

  std::vector<std::string> function_names() const {
    std::vector<std::string> names = names_of(functions_);
    names.insert(names.end(), {"abs", "all", "all_different", "any", "len", "max", "min", "sum"});
    return names;
  }

  Scanner in_;
  Program::Graph& graph_;
  const Family& family_;
  std::vector<StatisticFunction> functions_;
  std::size_t depth_ = 0;
  std::vector<std::pair<std::string_view, std::int64_t>> counters_;
  std::uint64_t turns_ = 0;
  std::vector<Program::Graph::Written> written_;
  bool has_outer_or_ = false;
};

}  // namespace

Id parse(std::string_view text, Program::Graph& graph) {
  if (text.size() > kLongestText) {
    refuse("an expression is limited to {} bytes, and this one has {}; write it as a plugin",
           kLongestText, text.size());
  }
  return Parser(text, graph).whole();
}

}  // namespace rankwise::detail::expression
