// The order of the matrices as a tree of prefixes. A path lists cells by their indices, once for
// each unit in them, from the last cell down. The corner is listed once, and takes all that is
// left.

#include <utility>
#include <vector>

#include "kernels/families/plane_partitions/plane_partitions.hpp"
#include "kernels/model/ranked_tree.hpp"

namespace rankwise::detail::plane_partitions {
namespace {

Symbol index_of_cell(prefab::Prime cell) { return static_cast<Symbol>(kCells.index(cell)); }

// The matrix that a path has begun.
class PartialMatrix {
 public:
  struct Stage {
    Symbol left;         // of the weight
    prefab::Prime next;  // the largest cell that may follow
    Symbol units = 0;
    Symbol rows = 0;
  };

  explicit PartialMatrix(Symbol n) : by_depth_{{.left = n, .next = kCells.last(std::max(n, 1))}} {}

  // The latest call at the depth above was for the parent.
  const Stage& at(ObjectView path) {
    if (path.empty()) return by_depth_[0];
    by_depth_.resize(path.size());
    terms_.resize(path.size() - 1);
    const Stage before = by_depth_.back();
    const prefab::Prime cell = kCells.at(path.back());
    const Symbol copies = cell.weight == 1 ? before.left : 1;
    const Symbol left = before.left - copies * cell.weight;
    terms_.push_back({cell, copies});
    return by_depth_.emplace_back(Stage{.left = left,
                                        .next = kCells.fitting(cell, left),
                                        .units = before.units + copies,
                                        .rows = std::max(before.rows, row_of(cell))});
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
    const PartialMatrix::Stage& stage = matrix_.at(path);
    is_whole_ = stage.left == 0;
    children = {.kind = is_whole_ ? Children::Kind::leaf : Children::Kind::range,
                .least = 0,
                .most = index_of_cell(stage.next),
                .descending = true};
  }

  void describe(Prefix& prefix) override {
    if (!is_whole_) return;
    from_nearby_matrix(matrix_.terms(), object_);
    prefix.front = object_;
  }

 private:
  Object path_of(Object partition) const override {
    Object path;
    for (const auto& [cell, copies] : to_matrix(partition)) {
      path.insert(path.end(), cell.weight == 1 ? 1 : copies, index_of_cell(cell));
    }
    return path;
  }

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

// The trace is the matrix's sum.
BoundsFunction trace_on_cells(Symbol n) {
  return [matrix = PartialMatrix(n)](const Prefix& prefix) mutable {
    const PartialMatrix::Stage& stage = matrix.at(prefix.path);
    const Symbol fewest = (stage.left + stage.next.weight - 1) / stage.next.weight;
    return Bounds{stage.units + fewest, stage.units + stage.left};
  };
}

// The number of rows is its last row in use.
BoundsFunction rows_on_cells(Symbol n) {
  return [matrix = PartialMatrix(n)](const Prefix& prefix) mutable {
    const PartialMatrix::Stage& stage = matrix.at(prefix.path);
    return Bounds{stage.rows, std::max({stage.rows, row_of(stage.next), stage.next.weight - 1})};
  };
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
