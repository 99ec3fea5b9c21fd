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

#include "engine/expression/scanner.hpp"
#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"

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

class Parser {
 public:
  Parser(std::string_view text, Program::Graph& graph)
      : in_(text), graph_(graph), family_(graph.family()) {}

  Id whole() {
    const Id result = disjunction();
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

  Id nested(Level level) {
    if (++depth_ > kDeepestNesting) {
      in_.refuse_at(in_.position(),
                    fmt::format("nesting is limited to {} levels", kDeepestNesting));
    }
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
    std::vector<Id> terms = {(this->*term)()};
    while (accept(spellings)) terms.push_back((this->*term)());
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
    for (const StatisticFunction& function : family_.functions) {
      if (function.name == name) return statistic_of_literal(function);
    }
    if (std::ranges::count(family_.statistics, name, &Statistic::name) != 0) {
      in_.refuse_at(start, fmt::format("{} is a statistic; write it without parentheses", name));
    }
    in_.refuse_at(start, unknown_name("function", name, function_names()));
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
    std::vector<std::string> names = names_of(family_.functions);
    names.insert(names.end(), {"abs", "len", "max", "min"});
    return names;
  }

  Scanner in_;
  Program::Graph& graph_;
  const Family& family_;
  std::size_t depth_ = 0;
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
