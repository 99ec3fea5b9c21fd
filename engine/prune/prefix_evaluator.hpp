#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "engine/prune/pruning.hpp"

namespace rankwise::detail {

// An expression over all the completions of a prefix.
struct Reckoning {
  Bounds values;          // of those for which it has one
  bool may_fail = false;  // for some
  bool operator==(const Reckoning&) const = default;
};

// For a node with two operands.
Reckoning reckon(const expression::Node& node, const Reckoning& left, const Reckoning& right);

// One thread's interval arithmetic along a path of prefixes. A step down recomputes only the nodes
// whose inputs it narrowed, and notes their old values on a trail, from which a step back restores
// them.
class PrefixEvaluator {
 public:
  PrefixEvaluator(const Program& program, const Prefixes& prefixes, const Pruning& pruning);

  // The parent must be the prefix last entered at the depth above.
  void enter(const Prefix& prefix);

  bool is_false() const { return filter().values == Bounds{0, 0} && !filter().may_fail; }
  bool is_true() const { return filter().values.least == 1 && !filter().may_fail; }
  // The least Witness::key of any match, if no error stands in the way.
  std::int64_t best_key() const;

  // The values of a statistic that the filter does not rule out. Ask before entering anything.
  Bounds limits_of(std::string_view statistic);

 private:
  using Index = std::uint32_t;
  struct Cell {
    expression::Node node;  // with operands that are indices of cells
    Reckoning reckoning;
    std::vector<Index> users = {};
    std::vector<std::pair<Index, Index>> terms = {};  // of all_different
  };
  struct Number {
    Index cell;
    std::int64_t index;
  };
  struct Asked {
    Index cell;
    const Statistic* statistic;
    BoundsFunction bounds;
  };

  const Reckoning& filter() const { return cells_[filter_].reckoning; }
  void add_cells(const Program::Graph& graph, const std::vector<Program::Id>& roots,
                 std::vector<Index>& cell_of);
  Index add_cell(Cell cell);
  void set(Index cell, const Reckoning& reckoning);
  void narrow(Index cell, Bounds values);
  void propagate();
  void undo_to(std::size_t mark);
  Reckoning compute(const Cell& cell);
  Reckoning all_different(const Cell& cell);
  Bounds number_at(std::int64_t index) const;

  const Family& family_;
  const Prefixes& prefixes_;
  std::vector<Cell> cells_;
  Index filter_ = 0;
  Index objective_ = 0;
  bool is_least_ = true;

  std::vector<Number> numbers_;  // at a constant index, ascending
  std::vector<Index> indirect_numbers_;
  std::vector<Index> lengths_;
  std::vector<Asked> statistics_;

  Prefix prefix_;
  Bounds length_;
  std::vector<std::uint64_t> stale_;  // a bit for each cell
  std::vector<std::pair<Index, Reckoning>> trail_;
  std::vector<std::size_t> marks_;  // the trail's length, before the prefix of each depth
  std::vector<std::int64_t> decided_;
};

}  // namespace rankwise::detail
