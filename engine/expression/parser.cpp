// Recursive descent, with one function for each level of precedence, loosest first.

#include "engine/expression/parser.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <ranges>
#include <utility>
#include "engine/expression/scanner.hpp"
#include "engine/expression/vocabulary.hpp"
#include "engine/plugin/names.hpp"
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

constexpr std::array<Operator, 6> kLoops = {{{"sum", Operation::add},
                                             {"all", Operation::both},
                                             {"any", Operation::either},
                                             {"min", Operation::minimum},
                                             {"max", Operation::maximum},
                                             {"all_different", Operation::all_different}}};

constexpr std::array<Operator, 5> kRealFunctions = {{{"sqrt", Operation::square_root},
                                                     {"log", Operation::logarithm},
                                                     {"exp", Operation::exponential},
                                                     {"floor", Operation::floor},
                                                     {"round", Operation::round}}};

// A value, and where its text starts.
struct Parsed : Value {
  std::size_t start = 0;
  std::string_view quotient = {};  // the text of a division of integers in it
  bool has_minus = false;          // its outermost operator is a minus sign
};

class Parser {
 public:
  Parser(std::string_view text, Program::Graph& graph)
      : in_(text), graph_(graph), vocabulary_(in_, graph) {}

  Value whole(ValueKind widest) {
    const Parsed result = disjunction();
    if (!in_.token().empty()) in_.refuse_token("an operator");
    require(widest, result);
    if (result.kind == ValueKind::array) return result;
    if (has_outer_or_) written_ = {{.id = result.id, .text = std::string(trim(in_.since(0)))}};
    graph_.written[result.id] = std::move(written_);
    return result;
  }

 private:
  using Level = Parsed (Parser::*)();

  // The terms of a loop.
  struct Turns {
    Program::Graph::Terms terms = {};
    std::vector<Parsed> values = {};
    ValueKind kind = ValueKind::integer;
  };

  std::optional<Operation> accept(std::span<const Operator> operators) {
    for (const Operator& each : operators) {
      if (in_.accept(each.token)) return each.operation;
    }
    return std::nullopt;
  }

  Parsed require(ValueKind widest, const Parsed& value) const {
    if (value.kind <= widest) return value;
    if (value.kind == ValueKind::real)
      in_.refuse_at(value.start,
                    "this is real, where an integer is needed; compare it, or take floor(...) or "
                    "round(...) of it");
    const std::string& name = graph_.arrays()[value.id].name;
    in_.refuse_at(value.start, fmt::format("{0} is {1}; write {0}[1] or len({0})", name,
                                           name == "x" ? "the whole object" : "an array"));
  }
  Id integer(const Parsed& value) const { return require(ValueKind::integer, value).id; }
  Parsed number(const Parsed& value) const { return require(ValueKind::real, value); }

  void warn(std::string warning) {
    if (std::ranges::count(graph_.warnings, warning) == 0)
      graph_.warnings.push_back(std::move(warning));
  }

  // Whoever wants a real seldom wants it rounded down first.
  void check_quotient(const Parsed& operand) {
    if (!operand.quotient.empty())
      warn(
          fmt::format("{} divides integers, and so rounds down; for a real quotient, put 1.0 * "
                      "before it, and else floor(...) around it",
                      quote(operand.quotient)));
  }

  Parsed combine(Operation operation, const Parsed& a, const Parsed& b) {
    if (!is_comparison(operation) || a.kind != ValueKind::array || b.kind != ValueKind::array) {
      const bool is_whole = operation == Operation::remainder || operation == Operation::gcd;
      for (const Parsed* each : {&a, &b})
        require(is_whole ? ValueKind::integer : ValueKind::real, *each);
    }
    Parsed result{combined(graph_, operation, a, b, in_.since(a.start)), a.start};
    if (result.kind == ValueKind::real) {
      check_quotient(a);
      check_quotient(b);
    } else if (!is_comparison(operation)) {
      result.quotient = operation == Operation::divide ? in_.since(a.start)
                        : a.quotient.empty()           ? b.quotient
                                                       : a.quotient;
    }
    return result;
  }

  void deepen() {
    if (++depth_ > kDeepestNesting) {
      in_.refuse_at(in_.position(),
                    fmt::format("nesting is limited to {} levels", kDeepestNesting));
    }
  }

  Parsed nested(Level level) {
    deepen();
    const Parsed result = (this->*level)();
    --depth_;
    return result;
  }

  // Indices, ranges and the like have 64 bits, even inside an exact sum.
  Id narrow(Level level) {
    const bool was_exact = std::exchange(graph_.is_exact, false);
    const Id result = integer(nested(level));
    graph_.is_exact = was_exact;
    return result;
  }

  Parsed enclosed() {
    const Parsed result = nested(&Parser::disjunction);
    in_.expect(")");
    return result;
  }

  Parsed connected(std::span<const Operator> spellings, Level term) {
    std::vector<Parsed> terms;
    do {
      const std::size_t start = in_.position();
      terms.push_back((this->*term)());
      if (depth_ == 0 && term == &Parser::negation)
        written_.push_back({.id = terms.back().id, .text = std::string(in_.since(start))});
    } while (accept(spellings));
    if (depth_ == 0 && term == &Parser::conjunction) has_outer_or_ = terms.size() > 1;
    if (terms.size() == 1) return terms[0];
    std::vector<Id> flags;
    flags.reserve(terms.size());
    for (const Parsed& each : terms) flags.push_back(integer(each));
    return {{.id = graph_.connect(spellings[0].operation, flags)}, terms[0].start};
  }

  Parsed left_to_right(std::span<const Operator> operators, Level operand) {
    Parsed left = (this->*operand)();
    while (const auto operation = accept(operators)) {
      const Parsed right = (this->*operand)();
      left = combine(*operation, left, right);
    }
    return left;
  }

  Parsed disjunction() { return connected(kEither, &Parser::conjunction); }
  Parsed conjunction() { return connected(kBoth, &Parser::negation); }

  Parsed negation() {
    const std::size_t start = in_.position();
    if (!in_.accept("not") && !in_.accept("!")) return comparison();
    const Id operand = integer(nested(&Parser::negation));
    return {{.id = graph_.binary(Operation::equal, operand, graph_.constant(0))}, start};
  }

  // a < b < c means a < b and b < c.
  Parsed comparison() {
    const Parsed first = sum();
    std::vector<Id> links;
    for (Parsed left = first; const auto operation = accept(kComparisons);) {
      const Parsed right = sum();
      links.push_back(combine(*operation, left, right).id);
      left = right;
    }
    return links.empty() ? first
                         : Parsed{{.id = graph_.connect(Operation::both, links)}, first.start};
  }

  Parsed sum() { return left_to_right(kSums, &Parser::product); }
  Parsed product() { return left_to_right(kProducts, &Parser::signed_value); }

  // It serves reals too, whose keys are negated as integers are.
  Parsed negated(Parsed value) {
    value.id =
        graph_.binary(Operation::subtract, graph_.constant(0), value.id, in_.since(value.start));
    return value;
  }

  Parsed signed_value() {
    const std::size_t start = in_.position();
    const auto sign = accept(kSums);
    if (!sign) return power();
    Parsed operand = number(nested(&Parser::signed_value));
    operand.start = start;
    operand.has_minus = sign == Operation::subtract;
    return sign == Operation::add ? operand : negated(operand);
  }

  // The text alone decides whether it is real, so no size or counter can cost a sum its exactness.
  Parsed power() {
    const Parsed base = indexed();
    if (!in_.accept("**")) return base;
    Parsed exponent = number(nested(&Parser::signed_value));
    check_quotient(exponent);
    if (exponent.has_minus && (base.kind == ValueKind::real || base.id != graph_.constant(-1)))
      exponent = {as_real(graph_, exponent), exponent.start};
    return combine(Operation::power, base, exponent);
  }

  Parsed indexed() {
    const std::size_t start = in_.position();
    const bool is_object = in_.token() == "x" && token_after() == "[";
    if (is_object) in_.take();
    Parsed source = is_object ? Parsed{{.kind = ValueKind::array}} : value();
    source.start = start;
    if (source.kind != ValueKind::array || !in_.accept("[")) return source;
    const std::size_t counters_read = counters_read_;
    const Id position = narrow(&Parser::disjunction);
    in_.expect("]");
    const Bounds index = graph_.nodes()[position].bounds;
    const Bounds length = is_object ? graph_.family().length : graph_.arrays()[source.id].length;
    if (counters_read_ == counters_read && (index.most < 1 || index.least > length.most)) {
      warn(
          fmt::format("{} is always 0, since it is outside the object; {}", quote(in_.since(start)),
                      index.most < 0   ? "the last number is x[len(x)]"
                      : index.most < 1 ? "indices count from 1"
                                       : fmt::format("there are at most {} numbers", length.most)));
    }
    return {{.id = is_object ? graph_.number(position) : graph_.element(source.id, position)},
            start};
  }

  std::string_view token_after() const {
    Scanner ahead = in_;
    ahead.take();
    return ahead.token();
  }

  Parsed value() {
    if (in_.at_number()) return {{.id = graph_.constant(literal<std::int64_t>())}};
    if (in_.at_real()) return {real_constant(graph_, literal<double>())};
    if (in_.accept("(")) return enclosed();
    if (!in_.at_word() || in_.token() == "and" || in_.token() == "or" || in_.token() == "not") {
      in_.refuse_token("a number, a name or '('");
    }
    const std::size_t start = in_.position();
    const std::string_view name = in_.take();
    if (in_.accept("(")) return call(name, start);
    if (in_.token() == "[") {
      if (const std::optional<Value> array = vocabulary_.array(name)) return {*array};
    }
    for (const auto& [counter, value] : counters_ | std::views::reverse) {
      if (counter != name) continue;
      ++counters_read_;
      return {{.id = graph_.constant(value)}};
    }
    return {vocabulary_.variable(name, start)};
  }

  template <class Number>
  Number literal() {
    const std::string_view digits = in_.token();
    Number value = 0;
    if (std::from_chars(digits.data(), digits.data() + digits.size(), value).ec != std::errc()) {
      in_.refuse_at(in_.position(), std::is_integral_v<Number>
                                        ? fmt::format("numbers are limited to {}", INT64_MAX)
                                        : "reals are limited to sizes from 1e-307 to 1e308");
    }
    in_.take();
    return value;
  }

  // The opening parenthesis has been taken.
  Parsed call(std::string_view name, std::size_t start) {
    const bool may_loop = std::ranges::count(kLoops, name, &Operator::token) != 0;
    if (Scanner ahead = in_; may_loop && ahead.find_loop()) return loop(name, start, ahead);
    if (const std::optional<Value> of_image = vocabulary_.of_image(name, start)) return {*of_image};
    if (name == "min") return chained(Operation::minimum, start);
    if (name == "max") return chained(Operation::maximum, start);
    if (name == "gcd") return chained(Operation::gcd, start);
    if (name == "len") return {{.id = length()}};
    if (name == "abs") {
      Parsed operand = number(enclosed());
      operand.id = graph_.absolute(operand.id, in_.since(start));
      operand.has_minus = false;
      return operand;
    }
    if (name == "ceil") {
      const Parsed operand = negated(number(enclosed()));
      check_quotient(operand);
      return negated({function_of(graph_, Operation::floor, operand, in_.since(start)), start});
    }
    for (const auto& [token, operation] : kRealFunctions) {
      if (token != name) continue;
      const Parsed operand = number(enclosed());
      if (operation != Operation::floor) check_quotient(operand);
      return {function_of(graph_, operation, operand, in_.since(start))};
    }
    if (may_loop)
      in_.refuse_at(start, fmt::format("{0} takes a loop, as in {0}(x[i] for i in 1..n)", name));
    return {vocabulary_.call(name, start)};
  }

  Id length() {
    if (in_.token() == "x" && token_after() == ")") {
      in_.take();
      in_.take();
      return graph_.length();
    }
    const Parsed array = enclosed();
    if (array.kind != ValueKind::array) in_.refuse_at(array.start, "len takes x or an array");
    return graph_.statistic(length_of(graph_.arrays()[array.id]));
  }

  Parsed chained(Operation operation, std::size_t start) {
    Parsed result = nested(&Parser::disjunction);
    if (in_.token() != ",") in_.refuse_token("',' and a second argument");
    while (in_.accept(",")) result = combine(operation, result, nested(&Parser::disjunction));
    in_.expect(")");
    result.start = start;
    return result;
  }

  // Unrolls it: the text of the body is read again for each value of the counters. A range whose
  // ends depend on the object takes every value that their bounds allow, each under a guard.
  Parsed loop(std::string_view name, std::size_t start, const Scanner& clauses) {
    Operation operation = std::ranges::find(kLoops, name, &Operator::token)->operation;
    const bool is_extreme = operation == Operation::minimum || operation == Operation::maximum;
    const bool was_exact = graph_.is_exact;
    graph_.is_exact = was_exact && operation == Operation::add;
    const Scanner body = std::exchange(in_, clauses);
    Turns turns;
    read_clauses(body, graph_.constant(1), turns);
    in_.expect(")");
    for (std::size_t i = 0; i < turns.terms.size(); ++i) {
      require(is_extreme || operation == Operation::add ? ValueKind::real : ValueKind::integer,
              turns.values[i]);
      if (turns.kind == ValueKind::real) turns.terms[i].value = as_real(graph_, turns.values[i]).id;
    }
    if (turns.kind == ValueKind::real && operation == Operation::add)
      operation = Operation::real_add;
    const Id result = operation != Operation::all_different
                          ? graph_.reduce(operation, turns.terms, in_.since(start))
                      : turns.terms.empty() ? graph_.constant(1)
                                            : graph_.all_different(std::move(turns.terms));
    graph_.is_exact = was_exact;
    if (!is_extreme && operation != Operation::add && operation != Operation::real_add)
      return {{.id = result}, start};
    const bool has_quotient = turns.kind == ValueKind::integer && !turns.values.empty();
    return {{turns.kind, result}, start, has_quotient ? turns.values.front().quotient : ""};
  }

  // Leaves the scanner after the last clause. A guard of 0 only checks the text.
  void read_clauses(const Scanner& body, Id guard, Turns& turns) {
    if (in_.accept("for")) {
      deepen();
      read_range(body, guard, turns);
      --depth_;
      return;
    }
    if (in_.accept("if"))
      guard = graph_.connect(Operation::both, {guard, narrow(&Parser::disjunction)});
    const Scanner end = std::exchange(in_, body);
    const Parsed value = number(nested(&Parser::disjunction));
    if (in_.token() != "for") in_.refuse_token("an operator or 'for'");
    in_ = end;
    turns.kind = std::max(turns.kind, value.kind);
    if (guard == graph_.constant(0)) return;
    turns.terms.push_back({.guard = guard, .value = value.id});
    turns.values.push_back(value);
  }

  void read_range(const Scanner& body, Id guard, Turns& turns) {
    const std::size_t start = in_.position();
    if (!in_.at_word() || is_reserved_word(in_.token())) in_.refuse_token("a name for the counter");
    const std::string_view counter = in_.take();
    in_.expect("in");
    const Id first = narrow(&Parser::sum);
    in_.expect("..");
    const Id last = narrow(&Parser::sum);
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
          turns);
      counters_.pop_back();
    }
  }

  Scanner in_;
  Program::Graph& graph_;
  Vocabulary vocabulary_;
  std::size_t depth_ = 0;
  std::vector<std::pair<std::string_view, std::int64_t>> counters_;
  std::size_t counters_read_ = 0;
  std::uint64_t turns_ = 0;
  std::vector<Program::Graph::Written> written_;
  bool has_outer_or_ = false;
};

}  // namespace

Value parse(std::string_view text, Program::Graph& graph, ValueKind widest) {
  if (text.size() > kLongestText) {
    refuse("an expression is limited to {} bytes, and this one has {}; write it as a plugin",
           kLongestText, text.size());
  }
  return Parser(text, graph).whole(widest);
}

}  // namespace rankwise::detail::expression
