#pragma once

#include <array>
#include <memory>
#include <vector>

#include "engine/expression/graph.hpp"
#include "engine/expression/lane_lists.hpp"
#include "engine/expression/passes.hpp"
#include "engine/expression/plan.hpp"

namespace rankwise::detail::expression {

// One thread's column for each node, and the arithmetic that makes a column from its operands'.
// Which nodes and lanes need values is the Evaluator's affair.
class Calculator {
 public:
  explicit Calculator(const Program::Graph& graph);

  void set_size(std::size_t lanes) { size_ = lanes; }
  const Plan& plan(Id id) const { return plans_[id]; }
  Column& storage(Id id);

  // In vectors, for every lane. It must be one that cannot fail.
  void calculate(Id id);
  // May throw a LaneFailure.
  void calculate_checked(Id id, const Selection& wanted);
  // Returns whether the other lanes were computed too.
  bool all_different(Id id, const Selection& wanted);
  // A flag for each lane, valid until the next operation.
  const std::uint8_t* nonzero(Id id);

 private:
  Operand operand(Id id, LaneWidth width, std::size_t slot);
  LaneMemory& spare(std::size_t slot);
  void calculate_reals(Id id, LaneList lanes);
  void sort_terms(Id id, LaneList lanes);

  const Program::Graph& graph_;
  const std::vector<Node>& nodes_;
  const Passes& passes_ = passes();
  std::vector<Plan> plans_;
  std::vector<std::unique_ptr<Column>> columns_;  // allocated on first use
  std::size_t size_ = 0;
  std::array<LaneMemory, 3> resized_;  // two operands and a result, allocated on first use
  LaneLister list_;
};

}  // namespace rankwise::detail::expression
