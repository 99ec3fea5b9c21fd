#include "engine/expression/program.hpp"

#include <algorithm>
#include <map>
#include "engine/expression/graph.hpp"
#include "engine/expression/maps.hpp"
#include "engine/expression/orbits.hpp"
#include "engine/expression/parser.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace expression {
namespace {

class PlainEvaluator {
 public:
  PlainEvaluator(const Program::Graph& graph, ObjectView object)
      : graph_(graph), object_(object), values_(graph.nodes().size()) {}

  std::int64_t evaluate(Id root) {
    const std::size_t base = pending_.size();
    for (Id id = root; !values_[id].known; id = graph_.nodes()[id].left) {
      pending_.push_back(id);
      if (!has_left(graph_.nodes()[id].operation)) break;
    }
    while (pending_.size() > base) {
      const Id id = pending_.back();
      pending_.pop_back();
      values_[id] = {compute(graph_.nodes()[id]), true};
    }
    return values_[root].value;
  }

 private:
  struct Value {
    std::int64_t value = 0;
    bool known = false;
  };

  // The left operand is known.
  std::int64_t compute(const Node& node) {
    const std::int64_t left = values_[node.left].value;
    switch (node.operation) {
      case Operation::constant: return node.bounds.least;
      case Operation::statistic: return checked_value(graph_.statistic_of(node), object_);
      case Operation::length: return std::ssize(object_);
      case Operation::all_different: return are_different(graph_.terms_of(node)) ? 1 : 0;
      case Operation::number: return number_at(object_, left);
      case Operation::element: {
        const auto [array, is_new] = arrays_.try_emplace(node.statistic);
        if (is_new) graph_.arrays()[node.statistic].of_object(object_, array->second);
        return number_at(array->second, left);
      }
      default:
        if (is_connective(node.operation) && left == deciding_value(node.operation))
          return node.otherwise;
        return node.value(left, evaluate(node.right));
    }
  }

  bool are_different(const Program::Graph::Terms& terms) {
    std::vector<std::int64_t> values;
    for (const auto& [guard, value] : terms) {
      if (evaluate(guard) != 0) values.push_back(evaluate(value));
    }
    std::ranges::sort(values);
    return std::ranges::adjacent_find(values) == values.end();
  }

  const Program::Graph& graph_;
  ObjectView object_;
  std::vector<Value> values_;
  std::vector<Id> pending_;
  std::map<std::size_t, Integers> arrays_;
};

}  // namespace

std::int64_t plain_value(const Program::Graph& graph, Id expression, ObjectView object) {
  // A lone statistic is the library's usual case, and needs no table of values.
  if (const Node& node = graph.nodes()[expression]; node.operation == Operation::statistic)
    return checked_value(graph.statistic_of(node), object);
  return PlainEvaluator(graph, object).evaluate(expression);
}

}  // namespace expression

std::vector<std::string> split_expressions(std::string_view list) {
  std::vector<std::string> pieces;
  std::size_t start = 0;
  std::ptrdiff_t open = 0;
  for (std::size_t at = 0; at < list.size(); ++at) {
    if (list[at] == '(' || list[at] == '[') ++open;
    if (list[at] == ')' || list[at] == ']') --open;
    if (list[at] == ',' && open <= 0) {
      pieces.emplace_back(trim(list.substr(start, at - start)));
      start = at + 1;
    }
  }
  pieces.emplace_back(trim(list.substr(start)));
  return pieces;
}

Program::Program(const Family& family, bool prunes) : Program(family, Options{.prunes = prunes}) {}
Program::Program(const Family& family, Options options)
    : graph_(std::make_unique<Graph>(family, std::move(options))) {}
Program::Program(Program&&) noexcept = default;
Program::~Program() = default;

Program::Id Program::add(std::string_view text) {
  return expression::parse(text, *graph_, ValueKind::integer).id;
}

Program::Value Program::add_value(std::string_view text) {
  return expression::parse(text, *graph_, ValueKind::array);
}

Program::Value Program::add_summand(std::string_view text) {
  graph_->is_exact = true;
  const Value value = expression::parse(text, *graph_, ValueKind::real);
  graph_->is_exact = false;
  return value;
}

Program::Id Program::add_up_to(std::optional<Id> condition, std::string_view maps) {
  std::vector<Map> generators;
  for (const std::string& name : split_expressions(maps))
    generators.push_back(expression::checked_map(family(), name));
  const Id is_first = add(expression::first_in_orbit(family(), graph_->order(), generators));
  const Id both = graph_->connect(Graph::Operation::both, {condition.value_or(is_first), is_first});
  std::vector<Graph::Written> written =
      condition ? graph_->written[*condition] : decltype(written){};
  written.push_back({.id = is_first, .text = "--up-to"});
  graph_->written[both] = std::move(written);
  return both;
}

Program::Id Program::add(const Statistic& statistic) { return graph_->statistic(statistic); }

const Family& Program::family() const { return graph_->family(); }

const std::vector<std::string>& Program::warnings() const { return graph_->warnings; }

Bounds Program::bounds(Id expression) const { return graph_->nodes()[expression].bounds; }

std::int64_t Program::evaluate(Id expression, ObjectView object) const {
  return expression::plain_value(*graph_, expression, object);
}

void Program::evaluate(Value value, ObjectView object, Integers& out) const {
  if (value.kind != ValueKind::array) {
    out.push_back(evaluate(value.id, object));
    return;
  }
  Integers numbers;
  graph_->arrays()[value.id].of_object(object, numbers);
  out.push_back(std::ssize(numbers));
  out.insert(out.end(), numbers.begin(), numbers.end());
}

}  // namespace rankwise::detail
