// Families as values: ranges, a parallel reduce, backtracking, steps, ranks and tables.

#include <cstdlib>
#include <iostream>
#include <numeric>
#include <rankwise/rankwise.hpp>

// Queen i stands in row i and column placed[i]. Could one attack this column of the next row?
bool attacked(rankwise::ObjectView placed, int column) {
  auto rows_apart = std::ssize(placed);
  for (const int other : placed) {
    if (other == column || std::abs(other - column) == rows_apart--) return true;
  }
  return false;
}

bool queens_are_safe(rankwise::ObjectView p) {
  for (std::size_t row = 1; row < p.size(); ++row) {
    if (attacked(p.first(row), p[row])) return false;
  }
  return true;
}

rankwise::Family queens(int n) {
  const auto candidates = [n](rankwise::ObjectView placed, rankwise::Object& list) {
    for (int column = 1; column <= n; ++column) {
      if (!attacked(placed, column)) list.push_back(column);
    }
  };
  return rankwise::backtrack({.length = n, .numbers = {0, n}, .candidates = candidates});
}

int sets_with_sum(int target) {
  int found = 0;
  rankwise::Walk walk(rankwise::combinations(20, 5).in_order("revolving-door"));
  walk.next();
  int sum = std::reduce(walk.object().begin(), walk.object().end());
  do {
    sum += walk.change().added - walk.change().removed;
    found += sum == target;
  } while (walk.next());
  return found;
}

int main() {
  const rankwise::Family boards = rankwise::permutations(8);
  for (auto p : boards | std::views::filter(queens_are_safe) | std::views::take(2)) {
    std::cout << "solution: " << boards.text(p) << '\n';
  }

  const auto add_if_safe = [](long& sum, rankwise::ObjectView p) { sum += queens_are_safe(p); };
  const long solutions = rankwise::permutations(10).reduce(0L, add_if_safe, std::plus{});
  std::cout << "10 queens: " << solutions << '\n';
  std::cout << "9 queens: " << queens(9).count() << '\n';
  std::cout << "sets of 5 from 20 with sum 20: " << sets_with_sum(20) << '\n';

  const rankwise::Family digits = rankwise::permutations(10);
  std::cout << "millionth permutation: " << digits.text(digits.unrank(999'999)) << '\n';
  std::cout << "Catalan(50): " << rankwise::dyck(50).count() << '\n';
  std::cout << "S(8, 3): " << rankwise::family("set-partitions", "8 --blocks 3").count() << '\n';

  const rankwise::Window low = rankwise::dyck(12).where("height <= 3");
  const rankwise::Window::Table table = low.stats("peaks,returns");
  const rankwise::Window::Found best = low.search({.max = "area", .limit = 1});
  std::cout << "low paths with 12 peaks: " << table.at({12, 12}) << '\n';
  std::cout << "their largest area: " << best.extreme.value_or(0) << '\n';

  try {
    boards.parse("1 2 3");
  } catch (const rankwise::Error& error) {
    std::cout << "refused: " << error.what() << '\n';
  }
}
