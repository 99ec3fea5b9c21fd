#include "engine/expression/vocabulary.hpp"

#include <algorithm>
#include <ranges>
#include <variant>

#include "engine/expression/orbits.hpp"
#include "engine/expression/parser.hpp"
#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"
#include "kernels/structures/patterns/statistics.hpp"

namespace rankwise::detail::expression {
namespace {

template <class Item>
bool has_named(const std::vector<Item>& items, std::string_view name) {
  return std::ranges::count(items, name, &Item::name) != 0;
}

}  // namespace

Vocabulary::Vocabulary(Scanner& in, Program::Graph& graph)
    : in_(in), graph_(graph), family_(graph.family()), functions_(family_.functions) {
  for (StatisticFunction& function : patterns::word_functions(family_)) {
    if (!has_named(functions_, function.name)) functions_.push_back(std::move(function));
  }
}

const Statistic* Vocabulary::find_statistic(std::string_view name, std::size_t start) const {
  const auto found = std::ranges::find(family_.statistics, name, &Statistic::name);
  if (found == family_.statistics.end()) return nullptr;
  if (!found->unavailable.empty()) in_.refuse_at(start, found->unavailable);
  return &*found;
}

Value Vocabulary::variable(std::string_view name, std::size_t start) {
  if (const Statistic* statistic = find_statistic(name, start))
    return statistic_value(graph_, *statistic);
  if (has_named(family_.arrays, name))
    return array_value(find_named(family_.arrays, name, "array"));
  std::vector<std::string> names = names_of(family_.statistics);
  for (const Arguments::Argument& argument : family_.arguments.all()) {
    const auto* const number = std::get_if<std::int64_t>(&argument.value);
    if (number == nullptr) continue;
    if (argument.parameter.name == name) return {.id = graph_.constant(*number)};
    names.push_back(argument.parameter.name);
  }
  if (name == "x") return array_value(numbers_of_image(family_, the_object()));
  if (const std::optional<Value> form = array(name)) return *form;
  if (has_named(family_.maps, name))
    in_.refuse_at(start, fmt::format("{0} is a map; write {0}(x)", name));
  if (has_named(family_.forms, name))
    in_.refuse_at(start,
                  fmt::format("the form {} is no list of numbers; print it with --as", name));
  if (std::ranges::count(function_names(), name) != 0)
    in_.refuse_at(start, fmt::format("{0} is a function; write {0}(...)", name));
  std::ranges::copy(names_of(family_.arrays), std::back_inserter(names));
  in_.refuse_at(start, unknown_name("name", name, names));
}

std::optional<Value> Vocabulary::array(std::string_view name) {
  std::optional<ArrayStatistic> found = find_array(family_, name);
  return found ? std::optional(array_value(std::move(*found))) : std::nullopt;
}

// Takes `reverse(inverse(x)))`, with the parenthesis after it.
std::optional<Image> Vocabulary::read_image(Scanner& in) const {
  std::vector<std::string_view> names;
  while (has_named(family_.maps, in.token()) && names.size() < kDeepestNesting) {
    names.push_back(in.take());
    if (!in.accept("(")) return std::nullopt;
  }
  if (!in.accept("x") || !in.accept(")")) return std::nullopt;
  Image image = the_object();
  for (const std::string_view name : names | std::views::reverse) {
    if (!in.accept(")")) return std::nullopt;
    image = image_under(checked_map(family_, name), image);
  }
  return image;
}

std::optional<Value> Vocabulary::of_image(std::string_view name, std::size_t start) {
  Scanner ahead = in_;
  const std::optional<Image> image = read_image(ahead);
  if (!image || name == "len") return std::nullopt;
  std::optional<Value> value;
  if (const Statistic* statistic = find_statistic(name, start);
      statistic != nullptr && ahead.token() != "[") {
    value = statistic_value(graph_, statistic_of_image(family_, *statistic, *image));
  } else if (has_named(family_.maps, name)) {
    value = array_value(numbers_of_image(family_, image_under(checked_map(family_, name), *image)));
  } else if (const std::optional<ArrayStatistic> array = find_array(family_, name)) {
    value = array_value(array_of_image(*array, *image));
  } else if (name == "rank") {
    const Order& order = graph_.order();
    if (!order.rank)
      in_.refuse_at(start, fmt::format("the order {} has no ranks", quote(order.name)));
    value = statistic_value(graph_, statistic_of_image(family_, rank_statistic(order), *image));
  }
  if (value) in_ = ahead;
  return value;
}

Value Vocabulary::call(std::string_view name, std::size_t start) {
  for (const StatisticFunction& function : functions_) {
    if (function.name == name) return statistic_of_literal(function);
  }
  if (name == "orbit_size") return read_orbit_size();
  const bool is_statistic = has_named(family_.statistics, name);
  if (is_statistic || name == "rank" || has_named(family_.maps, name) ||
      find_array(family_, name)) {
    // The fault may be in the name of a map.
    if (Scanner ahead = in_; ahead.at_word() && ahead.take() != "x" && ahead.token() == "(")
      read_map();
    in_.refuse_at(start, is_statistic
                             ? fmt::format("{} is a statistic; write it without parentheses", name)
                             : fmt::format("{0} takes x or a map of it, as in {0}(x)", name));
  }
  in_.refuse_at(start, unknown_name("function", name, function_names()));
}

Value Vocabulary::statistic_of_literal(const StatisticFunction& function) {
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
  if (Scanner ahead = in_; ahead.accept("(")) {
    if (const std::optional<Image> image = read_image(ahead)) {
      statistic = statistic_of_image(family_, statistic, *image);
      in_ = ahead;
    }
  }
  return statistic_value(graph_, statistic);
}

Map Vocabulary::read_map() {
  const std::size_t start = in_.position();
  if (!in_.at_word()) in_.refuse_token("the name of a map");
  const std::string_view name = in_.take();
  try {
    return checked_map(family_, name);
  } catch (const Error& error) {
    in_.refuse_at(start, error.what());
  }
}

Value Vocabulary::read_orbit_size() {
  std::vector<Map> maps = {read_map()};
  while (in_.accept(",")) maps.push_back(read_map());
  in_.expect(")");
  return statistic_value(graph_, orbit_size(maps));
}

std::vector<std::string> Vocabulary::function_names() const {
  std::vector<std::string> names = names_of(functions_);
  std::ranges::copy(names_of(family_.maps), std::back_inserter(names));
  names.insert(names.end(),
               {"abs", "all", "all_different", "any", "ceil", "exp", "floor", "gcd", "len", "log",
                "max", "min", "orbit_size", "rank", "round", "sqrt", "sum"});
  return names;
}

}  // namespace rankwise::detail::expression
