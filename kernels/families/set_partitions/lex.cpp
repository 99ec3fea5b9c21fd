// Lexicographic order. With r elements left and m blocks open, the ways to finish number
//     T(r, m) = m T(r - 1, m) + T(r - 1, m + 1).
// The whole table would take n^3 log n bits, so ranks keep one column of it: solved for its last
// term, the recurrence turns column m into column m + 1.
//
// For r from 0 up, the Bell numbers 1, 1, 2, 5 are column 0. Column 1 is 1, 2, 5, and column 2 is
// 1, 3.

#include "kernels/base/assertion.hpp"
#include "kernels/families/set_partitions/set_partitions.hpp"
#include "kernels/methods/state_graph/graph_order.hpp"

namespace rankwise::detail::set_partitions {
namespace {

constexpr std::int64_t kLargestRanked = 10'000;

// An element joins an open block or opens the next, as long as the number of blocks can come right.
struct BlockGraph {
  struct State {
    Symbol remaining;
    Symbol blocks;
    auto operator<=>(const State&) const = default;
  };

  Size size;

  State start() const { return {size.n, 0}; }
  static std::size_t few_lanes() { return kTileLanes / 2; }
  Symbol lowest_block(State state) const {
    return state.blocks + state.remaining > size.fewest_blocks() ? 1 : state.blocks + 1;
  }
  std::size_t degree(State state) const {
    return std::min(state.blocks + 1, size.most_blocks()) + 1 - lowest_block(state);
  }
  Edge<State> edge(State state, std::size_t index) const {
    const Symbol block = lowest_block(state) + static_cast<Symbol>(index);
    return {block, {state.remaining - 1, std::max(state.blocks, block)}};
  }
};

// T(r, 0) for r from 0 to n: Bell numbers, or a column of Stirling numbers.
std::vector<BigInt> first_column(Size size) {
  require_size(size.n, kLargestRanked, "ranking set partitions");
  std::vector<BigInt> row(size.most_blocks() + 2);
  std::fill(row.begin() + size.blocks.value_or(0), row.end() - 1, 1);
  std::vector<BigInt> column{row[0]};
  for (Symbol left = 1; left <= size.n; ++left) {
    for (Symbol open = 0; open <= std::min(size.most_blocks(), size.n - left); ++open) {
      row[open] *= open;
      row[open] += row[open + 1];
    }
    column.push_back(row[0]);
  }
  return column;
}

// T(r, open) for r up to the number of elements left, kept up to date element by element.
class Completions {
 public:
  explicit Completions(std::vector<BigInt> first_column) : column_(std::move(first_column)) {}

  Symbol open() const { return open_; }
  // If the next element joins any one open block.
  const BigInt& if_joining() const { return column_[column_.size() - 2]; }

  void take(Symbol block) {
    if (block > open_) {
      for (std::size_t left = 0; left + 1 < column_.size(); ++left) {
        column_[left] *= -open_;
        column_[left] += column_[left + 1];
      }
      ++open_;
    }
    column_.pop_back();
  }

 private:
  std::vector<BigInt> column_;
  Symbol open_ = 0;
};

BigInt rank(Completions completions, ObjectView partition) {
  BigInt rank = 0;
  for (const Symbol block : partition) {
    rank += completions.if_joining() * (block - 1);
    completions.take(block);
  }
  return rank;
}

Object unrank(Completions completions, Symbol n, BigInt rank) {
  Object partition(n);
  BigInt quotient;
  for (Symbol& block : partition) {
    const BigInt& each = completions.if_joining();
    Symbol skipped = completions.open();
    if (each != 0) {
      quotient = rank / each;
      skipped = static_cast<Symbol>(at_most(quotient, skipped));
    }
    rank -= each * skipped;
    block = skipped + 1;
    completions.take(block);
  }
  RANKWISE_ASSERT(rank == 0);
  return partition;
}

}  // namespace

Order lex_order(Size size, const Coding& coding) {
  const Lazy<Completions> start([size] { return Completions(first_column(size)); });
  return graph_order(
      {.name = "lex",
       .definition = "Lexicographic in the elements' blocks (restricted growth strings).",
       .rank = [start](ObjectView partition) { return rank(*start, partition); },
       .unrank = [start, size](const BigInt& rank) { return unrank(*start, size.n, rank); }},
      BlockGraph{size}, coding);
}

}  // namespace rankwise::detail::set_partitions
