#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include <optional>
#include "engine/expression/kind.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail {

// Splits `area,max(a,b)` at the commas outside brackets, and trims each piece.
std::vector<std::string> split_expressions(std::string_view list);

// All the expressions of one job, parsed into one graph so that they share their common parts.
// Once built, any number of threads may read it. The family must outlive it.
class Program {
 public:
  using Id = std::size_t;

  // For an array, `id` is its index among the graph's arrays.
  struct Value {
    ValueKind kind = ValueKind::integer;
    Id id = 0;
  };
  struct Options {
    bool prunes = false;
    double tolerance = kUsualTolerance;
    std::string order = {};
  };

  explicit Program(const Family& family, bool prunes = false);
  Program(const Family& family, Options options);
  Program(Program&&) noexcept;
  ~Program();

  // These refuse bad text, pointing at its column. The first takes only an integer.
  Id add(std::string_view text);
  Value add_value(std::string_view text);
  // A number to be summed, whose integers may have any size. Only a Formula can evaluate it.
  Value add_summand(std::string_view text);
  // The condition, narrowed to the first object of each orbit of these maps.
  Id add_up_to(std::optional<Id> condition, std::string_view maps);
  Id add(const Statistic& statistic);

  const Family& family() const;
  Bounds bounds(Id expression) const;
  // What is allowed, but probably not meant.
  const std::vector<std::string>& warnings() const;
  // The plain evaluator. Overflow and division by zero throw an Error that gives the cause; the
  // caller names the object.
  std::int64_t evaluate(Id expression, ObjectView object) const;
  // Appends a number, or else an array's length and numbers.
  void evaluate(Value value, ObjectView object, Integers& out) const;

  struct Graph;
  const Graph& graph() const { return *graph_; }

 private:
  std::unique_ptr<Graph> graph_;
};

}  // namespace rankwise::detail
