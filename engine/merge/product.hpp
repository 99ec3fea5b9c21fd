#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "engine/expression/graph.hpp"
#include "kernels/methods/merging/automaton.hpp"
#include "kernels/model/machine.hpp"

namespace rankwise::detail {

// A family's machine, multiplied by the folds of some statistics and by what is left of a filter
// and of a table's columns. It holds copies of all that it needs.
struct Product {
  using Index = std::uint32_t;
  static constexpr std::int64_t kNever = INT64_MAX;

  struct Request {
    std::vector<Program::Id> conditions;  // as if joined by `and`
    std::vector<Program::Id> columns = {};
    bool is_ranked = false;  // its paths are in the default order, and its labels are symbols
    bool may_relax = false;  // it may leave out terms that cannot merge
  };

  // A part of the expressions. Operands come before their users.
  struct Cell {
    expression::Node node;
    // The first and last index of x that it reads. A statistic reads from the start.
    std::int64_t first_index = kNever;
    std::int64_t last_index = 0;
    std::size_t users = 0;
    std::int64_t from_end = 0;  // 1 for x[len(x)], 2 for the number before it
    int bit = -1;               // of a step's comparisons, if those stand in for its number
  };
  struct Folded {
    FoldMaker make;
    std::optional<Index> cell = {};  // if an expression reads it
    std::int64_t modulus = 0;        // if that is only for remainders
    std::uint64_t stride = 0;        // in the labels, if it is a column
  };
  // A column is a cell, whose value the states carry, or else a digit of the sum of the labels.
  struct Column {
    std::optional<Index> cell = {};
    Bounds bounds = {};
    std::uint64_t stride = 0;
    // Terms of the filter may be left to the end: which values pass them, from the least on.
    std::vector<bool> passes = {};
    bool is_shown = true;
  };

  // On the first machine that will serve. Else it throws CannotMerge, and names the cause.
  static Product of(const Program& program, const Request& request);

  bool has_labels() const;
  // The columns' values, from a bin of PathCounter::Counts. Nothing, if it fails the filter.
  std::optional<std::vector<std::int64_t>> row_of(const std::vector<std::int64_t>& bin) const;

  std::size_t machine_index = 0;
  MachineType machine;
  bool is_ranked = false;
  bool is_exact = true;  // it left out no term
  Bounds length;
  Bounds numbers;
  Prefixes::Trend trend = Prefixes::Trend::none;

  std::vector<Cell> cells = {};
  Index filter = 0;
  std::vector<Column> columns = {};
  std::vector<Folded> folds = {};
  std::int64_t numbers_from_end = 0;
};

bool folds_along(const Statistic& statistic, std::size_t machine);

AutomatonMaker automaton_of(Product product);

}  // namespace rankwise::detail
