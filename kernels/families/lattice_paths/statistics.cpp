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
  return {{.name = "height",
           .definition =
               "The highest level. The path starts at level 0, and the symbol d rises by d - 1.",
           .bounds = {0, downs},
           .of_object = std::bind_front(height, 1),
           .of_tile = step_kernels().height},
          {.name = "area",
           .definition = "The area under the path: the sum of the levels at x = 1, 2, 3, ...",
           .bounds = {0, largest_area(highest)},
           .of_object = std::bind_front(area, level_width),
           .of_tile = step_kernels().area},
          {.name = "returns",
           .definition = "The number of down steps that end at level 0.",
           .bounds = {0, rises},
           .of_object = returns,
           .of_tile = step_kernels().returns,
           .largest_working_value = downs}};
}

std::vector<Statistic> motzkin_statistics(const Multiset& highest, Symbol level_width) {
  const Bounds up_to_ups{0, highest.count_of(2)};
  std::vector<Statistic> all = lukasiewicz_statistics(highest, level_width);
  all.insert(all.end() - 1,
             {.name = "peaks",
              .definition = "The number of up steps that a down step follows directly.",
              .bounds = up_to_ups,
              .of_object = std::bind_front(peaks, 2),
              .of_tile = step_kernels().peaks});
  all.insert(all.begin(), {.name = "ups",
                           .definition = "The number of up steps.",
                           .bounds = up_to_ups,
                           .of_object = ups,
                           .of_tile = step_kernels().ups});
  return all;
}

std::vector<Statistic> ballot_statistics(Symbol ones, Symbol zeros) {
  return {{.name = "height",
           .definition = "The largest lead of the 1s over the 0s in any prefix.",
           .bounds = {std::max(ones - zeros, 0), ones},
           .of_object = std::bind_front(height, 2),
           .of_tile = bit_kernels().height,
           .largest_working_value = ones,
           .takes_any_depth = true},
          {.name = "peaks",
           .definition = "The number of 1s that a 0 follows directly.",
           .bounds = {0, zeros},
           .of_object = std::bind_front(peaks, 1),
           .of_tile = bit_kernels().peaks,
           .takes_any_depth = true}};
}

Figure path_figure(Symbol level_width, ObjectView word) {
  PathFigure path;
  for (const Symbol symbol : word)
    path.steps.push_back({symbol == 1 ? level_width : 1, symbol - 1});
  return path;
}

}  // namespace rankwise::detail::lattice_paths
