// The order of the matrices as a tree of prefixes. A path lists cells by their indices, once for
// each unit in them, from the last cell down. The corner is listed once, and takes all that is
// left.

#include <utility>
#include <vector>

#include "kernels/families/plane_partitions/plane_partitions.hpp"
#include "kernels/methods/appending/rule_folds.hpp"
#include "kernels/model/ranked_tree.hpp"

namespace rankwise::detail::plane_partitions {
namespace {

Symbol index_of_cell(prefab::Prime cell) { return static_cast<Symbol>(kCells.index(cell)); }

struct ListedCells {
  struct State {
    Symbol left;         // of the weight
    prefab::Prime next;  // the largest cell that may follow
  };

  Symbol n;

  State start() const { return {n, kCells.last(std::max(n, 1))}; }
  static prefab::Term append(State& state, Symbol index) {
    const prefab::Prime cell = kCells.at(index);
    const Symbol copies = cell.weight == 1 ? state.left : 1;
    state.left -= copies * cell.weight;
    state.next = kCells.fitting(cell, state.left);
    return {cell, copies};
  }
  static Children children(const State& state) {
    if (state.left == 0) return {};
    return {.kind = Children::Kind::range, .most = index_of_cell(state.next), .descending = true};
  }
};

Object cells_of(ObjectView partition) {
  Object path;
  for (const auto& [cell, copies] : to_matrix(partition)) {
    path.insert(path.end(), cell.weight == 1 ? 1 : copies, index_of_cell(cell));
  }
  return path;
}

// The matrix that a path has begun.
class PartialMatrix {
 public:
  using Stage = ListedCells::State;

  explicit PartialMatrix(Symbol n) : by_depth_{ListedCells{n}.start()} {}

  // The latest call at the depth above was for the parent.
  const Stage& at(ObjectView path) {
    if (path.empty()) return by_depth_[0];
    by_depth_.resize(path.size());
    terms_.resize(path.size() - 1);
    Stage stage = by_depth_.back();
    terms_.push_back(ListedCells::append(stage, path.back()));
    return by_depth_.emplace_back(stage);
  }

  // Of the latest path that was not empty.
  prefab::TermView terms() const { return terms_; }

 private:
  std::vector<Stage> by_depth_;
  prefab::Terms terms_;
};

class CellTree final : public RankedTree {
 public:
  CellTree(Symbol n, Ranks ranks) : RankedTree(std::move(ranks)), matrix_(n) {}

  void open(ObjectView path, Children& children) override {
    children = ListedCells::children(matrix_.at(path));
    is_whole_ = children.kind == Children::Kind::leaf;
  }

  void describe(Prefix& prefix) override {
    if (!is_whole_) return;
    from_nearby_matrix(matrix_.terms(), object_);
    prefix.front = object_;
  }

 private:
  Object path_of(Object partition) const override { return cells_of(partition); }

  // Only for the leaf that is open.
  Object object_at(Object /*path*/) const override {
    Object partition;
    from_matrix(matrix_.terms(), partition);
    return partition;
  }

  PartialMatrix matrix_;
  bool is_whole_ = false;
  Object object_;
};

}  // namespace

Prefixes cell_prefixes(Symbol n, const Order& order) {
  return {.make_tree = [n, ranks = RankedTree::Ranks(order)](const Limits&) {
    return std::make_unique<CellTree>(n, ranks);
  }};
}

// The trace is the matrix's sum, and the number of rows is its last row in use.
void add_cell_machine(Family& family, Symbol n) {
  using State = ListedCells::State;
  const ListedCells rule{n};
  MachineType type = counting_machine(rule);
  type.sequence = MachineType::Sequence::descending;
  type.path_of = cells_of;
  type.object_of = [rule](ObjectView path, Object& partition) {
    State state = rule.start();
    prefab::Terms terms;
    for (const Symbol index : path) terms.push_back(ListedCells::append(state, index));
    from_matrix(terms, partition);
  };
  family.machines.push_back(std::move(type));

  const auto units = [](const State& before, Symbol index) { return index == 0 ? before.left : 1; };
  const auto later_units = [](const State& state) {
    return Bounds{ceiling_of(state.left, state.next.weight), state.left};
  };
  give_fold(family, "trace", sum_over(rule, units, later_units));
  const auto row = [](const State&, Symbol index) { return row_of(kCells.at(index)); };
  const auto later_row = [](const State& state) {
    return Bounds{0, state.left == 0 ? 0 : std::max(row_of(state.next), state.next.weight - 1)};
  };
  give_fold(family, "rows", maximum_over(rule, row, later_row));
  drop_machines_if_wide(family, pairs_among(n + 1L));
}

// The largest entry is the greatest sum on a path that goes down and right. The cells still to come
// lie in w rows and weigh at most w. Each row is a path, so a sum of s allows a weight of s w w.
BoundsFunction largest_on_cells(Symbol n) {
  struct Sums {
    Symbol from_cell;
    Symbol greatest;
  };
  return [matrix = PartialMatrix(n), sums = std::vector<Sums>()](const Prefix& prefix) mutable {
    const PartialMatrix::Stage& stage = matrix.at(prefix.path);
    if (prefix.path.empty()) return Bounds{0, stage.left};
    const prefab::TermView terms = matrix.terms();
    const auto [cell, copies] = terms.back();
    sums.resize(terms.size() - 1);
    Symbol onward = 0;
    for (std::size_t i = 0; i < sums.size(); ++i) {
      const prefab::Prime other = terms[i].prime;
      if (row_of(other) >= row_of(cell) && column_of(other) >= column_of(cell)) {
        onward = std::max(onward, sums[i].from_cell);
      }
    }
    const Symbol greatest = std::max(onward + copies, sums.empty() ? 0 : sums.back().greatest);
    sums.push_back({.from_cell = onward + copies, .greatest = greatest});
    const std::int64_t held = std::int64_t{stage.next.weight} * stage.next.weight;
    return Bounds{std::max<std::int64_t>(greatest, (stage.left + held - 1) / held),
                  greatest + stage.left};
  };
}

}  // namespace rankwise::detail::plane_partitions
