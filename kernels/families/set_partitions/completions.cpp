#include "kernels/families/set_partitions/completions.hpp"

#include <algorithm>

namespace rankwise::detail::set_partitions {

// T(r, 0) for r from 0 to n: Bell numbers, or a column of Stirling numbers.
Completions::Completions(Size size) {
  constexpr std::int64_t kLargestRanked = 10'000;
  require_size(size.n, kLargestRanked, "ranking set partitions");
  std::vector<BigInt> row(size.most_blocks() + 2);
  std::fill(row.begin() + size.blocks.value_or(0), row.end() - 1, 1);
  column_.push_back(row[0]);
  for (Symbol left = 1; left <= size.n; ++left) {
    for (Symbol open = 0; open <= std::min(size.most_blocks(), size.n - left); ++open) {
      row[open] *= open;
      row[open] += row[open + 1];
    }
    column_.push_back(row[0]);
  }
}

void Completions::take(Symbol block) {
  if (block > open_) {
    for (std::size_t left = 0; left + 1 < column_.size(); ++left) {
      column_[left] *= -open_;
      column_[left] += column_[left + 1];
    }
    ++open_;
  }
  column_.pop_back();
}

std::vector<std::vector<double>> rough_completions(Symbol n, Symbol most_blocks) {
  std::vector ways(n + 1, std::vector<double>(n + 2));
  std::fill_n(ways[0].begin(), std::min(n, most_blocks) + 1, 1);
  for (Symbol left = 1; left <= n; ++left) {
    for (Symbol open = 0; open <= n - left; ++open)
      ways[left][open] = open * ways[left - 1][open] + ways[left - 1][open + 1];
  }
  return ways;
}

}  // namespace rankwise::detail::set_partitions
