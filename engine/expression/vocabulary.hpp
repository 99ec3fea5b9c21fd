#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/expression/maps.hpp"
#include "engine/expression/scanner.hpp"
#include "engine/expression/values.hpp"

namespace rankwise::detail::expression {

// The part of the parser that knows the family: its statistics, parameters, arrays, forms and maps.
// A name has been taken, and `start` is where it stood.
class Vocabulary {
 public:
  Vocabulary(Scanner& in, Program::Graph& graph);

  Value variable(std::string_view name, std::size_t start);
  // Before an index, a name that is both a statistic and a form is the form.
  std::optional<Value> array(std::string_view name);

  // In these, the opening parenthesis has been taken too.
  // For S(F(x)) and the like. Nothing, and nothing is taken, if it is no such call.
  std::optional<Value> of_image(std::string_view name, std::size_t start);
  Value call(std::string_view name, std::size_t start);

 private:
  const Statistic* find_statistic(std::string_view name, std::size_t start) const;
  std::optional<Image> read_image(Scanner& in) const;
  Value array_value(ArrayStatistic array) {
    return {ValueKind::array, graph_.array(std::move(array))};
  }
  Value statistic_of_literal(const StatisticFunction& function);
  Value read_orbit_size();
  Map read_map();
  std::vector<std::string> function_names() const;

  Scanner& in_;
  Program::Graph& graph_;
  const Family& family_;
  std::vector<StatisticFunction> functions_;
};

}  // namespace rankwise::detail::expression
