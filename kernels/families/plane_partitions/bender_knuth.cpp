// Knuth's insertion turns a matrix into two tableaux of one shape, whose rows weakly fall and whose
// columns fall strictly: `arms` of its column numbers, and `legs` of its row numbers. Their k-th
// columns are the hooks of the diagram of entries that are at least k. So row d of `arms` is
// conjugate to row d of the plane partition from the diagonal on, and row d of `legs` to column d.
//
// A matrix whose only entry is a 1 in row 2 and column 3 has the arm 3 and the leg 2. It gives the
// hook 1 1 1 / 1, whose sum is that cell's weight.

#include <utility>

#include "kernels/families/plane_partitions/plane_partitions.hpp"

namespace rankwise::detail::plane_partitions {
namespace {

// Calls write(offset, entry) for each entry of the conjugate of `parts`.
template <class Write>
void conjugate(const Object& parts, Write write) {
  Symbol offset = 0;
  for (auto entry = static_cast<Symbol>(parts.size()); entry > 0; --entry) {
    for (const Symbol end = parts[entry - 1]; offset < end; ++offset) write(offset, entry);
  }
}

Object conjugate(const Object& parts) {
  Object other;
  conjugate(parts, [&](Symbol, Symbol entry) { other.push_back(entry); });
  return other;
}

class TableauPair {
 public:
  struct Cell {
    Symbol row;
    Symbol column;
  };

  TableauPair() = default;
  explicit TableauPair(const std::vector<ObjectView>& rows) {
    for (; depth_ < rows.size() && depth_ < rows[depth_].size(); ++depth_) {
      const ObjectView right = rows[depth_].subspan(depth_);
      Object down;
      for (std::size_t i = depth_; i < rows.size() && depth_ < rows[i].size(); ++i) {
        down.push_back(rows[i][depth_]);
      }
      arms_.push_back(conjugate({right.begin(), right.end()}));
      legs_.push_back(conjugate(down));
    }
  }

  bool empty() const { return depth_ == 0; }

  // Keeps the memory.
  void clear() {
    while (depth_ > 0) {
      arms_[--depth_].clear();
      legs_[depth_].clear();
    }
  }

  // Cells come by falling row, and then by falling column.
  void insert(Cell cell) {
    std::size_t d = 0;
    for (; d < depth_ && arms_[d].back() < cell.column; ++d) {
      std::swap(cell.column, *std::ranges::upper_bound(arms_[d], cell.column, std::greater()));
    }
    if (d == arms_.size()) {
      arms_.emplace_back();
      legs_.emplace_back();
    }
    depth_ = std::max(depth_, d + 1);
    arms_[d].push_back(cell.column);
    legs_[d].push_back(cell.row);
  }

  // Undoes the last insertion, which put the rightmost of the smallest legs.
  Cell remove() {
    std::size_t d = 0;
    for (std::size_t other = 1; other < depth_; ++other) {
      if (legs_[other].back() < legs_[d].back()) d = other;
    }
    Cell cell{legs_[d].back(), arms_[d].back()};
    legs_[d].pop_back();
    arms_[d].pop_back();
    if (arms_[d].empty()) --depth_;
    while (d-- > 0) {
      std::swap(cell.column, std::ranges::lower_bound(arms_[d], cell.column, std::greater())[-1]);
    }
    return cell;
  }

  void write(Object& partition) {
    partition.clear();
    if (empty()) return;
    // Rows below the last diagonal entry are as long as the number of legs that reach them.
    starts_.resize(legs_[0][0]);
    Symbol size = 0;
    auto reaching = static_cast<Symbol>(depth_);
    for (Symbol row = 0; row < std::ssize(starts_); ++row) {
      while (reaching - 1 + legs_[reaching - 1][0] <= row) --reaching;
      starts_[row] = size;
      size += 1 + (row < reaching ? row + arms_[row][0] : reaching);
    }
    partition.resize(size - 1, kRowBreak);
    for (std::size_t d = 0; d < depth_; ++d) {
      Symbol* const column = &partition[d];
      const Symbol* const start = &starts_[d];
      conjugate(arms_[d], [=](Symbol right, Symbol entry) { column[*start + right] = entry; });
      conjugate(legs_[d], [=](Symbol down, Symbol entry) { column[start[down]] = entry; });
    }
  }

 private:
  std::vector<Object> arms_;
  std::vector<Object> legs_;
  std::size_t depth_ = 0;  // later rows are empty
  Object starts_;
};

}  // namespace

void from_matrix(prefab::TermView matrix, Object& partition) {
  // Kept, since allocating would cost more than the insertion.
  thread_local TableauPair tableaux;
  thread_local prefab::Terms by_row;
  by_row.assign(matrix.begin(), matrix.end());
  std::ranges::sort(by_row, std::greater(), [](const prefab::Term& term) {
    return std::int64_t{row_of(term.prime)} << 32 | column_of(term.prime);
  });
  tableaux.clear();
  for (const auto& [cell, copies] : by_row) {
    for (Symbol copy = 0; copy < copies; ++copy) tableaux.insert({row_of(cell), column_of(cell)});
  }
  tableaux.write(partition);
}

prefab::Terms to_matrix(ObjectView partition) {
  prefab::Terms matrix;
  for (TableauPair tableaux(rows_of(partition)); !tableaux.empty();) {
    const auto [row, column] = tableaux.remove();
    const prefab::Prime cell{row + column - 1, row - 1};
    if (matrix.empty() || matrix.back().prime != cell) matrix.push_back({cell, 0});
    ++matrix.back().copies;
  }
  std::ranges::sort(matrix, std::greater(), &prefab::Term::prime);
  return matrix;
}

}  // namespace rankwise::detail::plane_partitions
