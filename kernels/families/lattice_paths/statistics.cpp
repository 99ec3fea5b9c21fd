#include <algorithm>

#include "kernels/families/lattice_paths/lattice_paths.hpp"

namespace rankwise::detail::lattice_paths {
namespace {

// The symbol s rises by scale * s - 1.
std::int64_t height(Symbol scale, ObjectView word) {
  std::int64_t level = 0;
  std::int64_t highest = 0;
  for (const Symbol symbol : word) highest = std::max(highest, level += scale * symbol - 1);
  return highest;
}

std::int64_t area(Symbol level_width, ObjectView word) {
  std::int64_t level = 0;
  std::int64_t sum = 0;
  for (const Symbol symbol : word) {
    level += symbol - 1;
    sum += symbol == 1 ? level * level_width : level;
  }
  return sum;
}

std::int64_t returns(ObjectView word) {
  std::int64_t level = 0;
  std::int64_t returns = 0;
  for (const Symbol symbol : word) {
    level += symbol - 1;
    returns += symbol == 0 && level == 0 ? 1 : 0;
  }
  return returns;
}

std::int64_t peaks(Symbol up, ObjectView word) {
  std::int64_t peaks = 0;
  for (std::size_t i = 1; i < word.size(); ++i) peaks += word[i - 1] == up && word[i] == 0 ? 1 : 0;
  return peaks;
}

std::int64_t ups(ObjectView word) { return std::ranges::count(word, 2); }

std::int64_t largest_area(const Multiset& content) {
  std::int64_t level = 0;
  std::int64_t sum = 0;
  for (std::size_t kind = content.kinds(); kind-- > 0;) {
    const std::int64_t steps = content.counts[kind];
    const std::int64_t rise = content.symbols[kind] - 1;
    sum += steps * level + rise * steps * (steps + 1) / 2;
    level += steps * rise;
  }
  return sum;
}

}  // namespace

std::vector<Statistic> lukasiewicz_statistics(const Multiset& highest, Symbol level_width) {
  const std::int64_t downs = highest.count_of(0);
  const std::int64_t rises = highest.size() - downs - highest.count_of(1);
  return with_kernels(
      {{"height",
        "The highest level. The path starts at level 0, and the symbol d rises by d - 1.",
        {0, downs},
        std::bind_front(height, 1)},
       {"area",
        "The area under the path: the sum of the levels at x = 1, 2, 3, ...",
        {0, largest_area(highest)},
        std::bind_front(area, level_width)},
       {"returns",
        "The number of down steps that end at level 0.",
        {0, rises},
        returns,
        {},
        downs}},
      step_kernels());
}

std::vector<Statistic> motzkin_statistics(const Multiset& highest, Symbol level_width) {
  const Bounds up_to_ups{0, highest.count_of(2)};
  std::vector<Statistic> all = lukasiewicz_statistics(highest, level_width);
  all.insert(all.end() - 1, {"peaks", "The number of up steps that a down step follows directly.",
                             up_to_ups, std::bind_front(peaks, 2)});
  all.insert(all.begin(), {"ups", "The number of up steps.", up_to_ups, ups});
  return with_kernels(std::move(all), step_kernels());
}

std::vector<Statistic> ballot_statistics(Symbol ones, Symbol zeros) {
  return with_kernels({{"height",
                        "The largest lead of the 1s over the 0s in any prefix.",
                        {std::max(ones - zeros, 0), ones},
                        std::bind_front(height, 2),
                        {},
                        ones},
                       {"peaks",
                        "The number of 1s that a 0 follows directly.",
                        {0, zeros},
                        std::bind_front(peaks, 1)}},
                      bit_kernels());
}

Figure path_figure(Symbol level_width, ObjectView word) {
  PathFigure path;
  for (const Symbol symbol : word)
    path.steps.push_back({symbol == 1 ? level_width : 1, symbol - 1});
  return path;
}

}  // namespace rankwise::detail::lattice_paths
