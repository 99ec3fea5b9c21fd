#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "engine/expression/graph.hpp"
#include "kernels/base/big.hpp"

namespace rankwise::detail::expression {

// The upper part of a summand, evaluated in integers of any size from a few 64-bit inputs. For
// `2 ** inversions` the input is `inversions`, so its sum follows from a table of that statistic,
// whether the table was visited or merged. Each thread needs its own.
class Formula {
 public:
  static constexpr std::size_t kMostBits = std::size_t{1} << 24;

  Formula(const Program::Graph& graph, Id root);

  const std::vector<Id>& inputs() const { return inputs_; }
  // It reads nothing but its inputs, and cannot fail.
  bool needs_only_inputs() const { return needs_only_inputs_; }

  // An integer, or a real's key; valid until the next call. It may throw an Error.
  const BigInt& evaluate(std::span<const std::int64_t> inputs,
                         const std::function<ObjectView()>& object = {});

 private:
  enum class Source : std::uint8_t { constant, input, object, operands };
  struct Cell {
    Id id;
    Source source;
    std::size_t left = 0;  // or the index of the input
    std::size_t right = 0;
    BigInt value = 0;
    std::uint64_t known_in = 0;
  };

  bool is_computed_here(Id id) const;
  void check_sizes();
  const BigInt& value_of(std::size_t root);
  void compute(Cell& cell);
  void calculate(const Node& node, const BigInt& a, const BigInt& b, BigInt& out) const;

  const Program::Graph& graph_;
  std::vector<Id> inputs_;
  bool needs_only_inputs_ = true;
  std::vector<Cell> cells_;  // operands first

  std::uint64_t call_ = 0;
  std::span<const std::int64_t> given_;
  const std::function<ObjectView()>* object_ = nullptr;
  std::vector<std::size_t> pending_;
};

}  // namespace rankwise::detail::expression
