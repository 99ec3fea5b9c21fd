#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "kernels/model/family.hpp"

namespace rankwise::detail {

// Splits `area,max(a,b)` at the commas outside brackets, and trims each piece.
std::vector<std::string> split_expressions(std::string_view list);

// All the expressions of one job, parsed into one graph so that they share their common parts.
// Once built, any number of threads may read it. The family must outlive it.
class Program {
 public:
  using Id = std::size_t;

  explicit Program(const Family& family, bool prunes = false);
  Program(Program&&) noexcept;
  ~Program();

  // Refuses bad text, pointing at its column.
  Id add(std::string_view text);

  const Family& family() const;
  Bounds bounds(Id expression) const;
  // What is allowed, but probably not meant.
  const std::vector<std::string>& warnings() const;
  // The plain evaluator. Overflow and division by zero throw an Error that gives the cause; the
  // caller names the object.
  std::int64_t evaluate(Id expression, ObjectView object) const;

  struct Graph;
  const Graph& graph() const { return *graph_; }

 private:
  std::unique_ptr<Graph> graph_;
};

}  // namespace rankwise::detail
