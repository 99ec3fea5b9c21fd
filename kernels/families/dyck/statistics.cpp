#include <numeric>

#include "kernels/families/dyck/dyck.hpp"
#include "kernels/families/dyck/words.hpp"

namespace rankwise::detail::dyck {
namespace {

Object levels_of(ObjectView word) {
  Object levels;
  to_levels(word, levels);
  return levels;
}

std::int64_t area(ObjectView word) {
  const Object levels = levels_of(word);
  return std::accumulate(levels.begin(), levels.end(), std::int64_t{0});
}

std::int64_t height(ObjectView word) {
  return word.empty() ? 0 : std::ranges::max(levels_of(word)) + 1;
}

std::int64_t peaks(ObjectView word) {
  std::int64_t peaks = 0;
  for (std::size_t i = 1; i < word.size(); ++i) peaks += word[i - 1] > word[i] ? 1 : 0;
  return peaks;
}

std::int64_t returns(ObjectView word) { return std::ranges::count(levels_of(word), 0); }

std::int64_t major_index(ObjectView word) {
  std::int64_t sum = 0;
  for (std::int64_t i = 1; i < std::ssize(word); ++i) sum += word[i - 1] < word[i] ? i : 0;
  return sum;
}

std::int64_t dinv(ObjectView word) {
  std::vector<std::int64_t> seen(word.size() / 2 + 1);
  std::int64_t pairs = 0;
  for (const Symbol level : levels_of(word)) pairs += seen[level]++ + seen[level + 1];
  return pairs;
}

std::int64_t bounce(ObjectView word) {
  const Object levels = levels_of(word);
  std::int64_t sum = 0;
  for (std::int64_t touch = std::ssize(levels); touch > 0; sum += touch) {
    touch -= 1 + levels[touch - 1];
  }
  return sum;
}

std::int64_t last_run(ObjectView word) {
  return std::find(word.rbegin(), word.rend(), 1) - word.rbegin();
}

}  // namespace

std::vector<Statistic> statistics(Symbol n) {
  const Kernels kernel = kernels();
  const Bounds pairs{0, std::int64_t{n} * (n - 1) / 2};
  const Bounds up_to_n{std::min(n, 1), n};
  const std::vector<Statistic> all = {
      {.name = "area",
       .definition = "The sum of the levels; a level counts the pairs around a pair.",
       .bounds = pairs,
       .of_object = area,
       .of_tile = kernel.area},
      {.name = "height",
       .definition = "The deepest nesting.",
       .bounds = up_to_n,
       .of_object = height,
       .of_tile = kernel.height,
       .largest_working_value = n},
      {.name = "peaks",
       .definition = "The number of ().",
       .bounds = up_to_n,
       .of_object = peaks,
       .of_tile = kernel.peaks,
       .largest_working_value = n},
      {.name = "returns",
       .definition = "The number of outermost pairs.",
       .bounds = up_to_n,
       .of_object = returns,
       .of_tile = kernel.returns},
      {.name = "major_index",
       .definition = "The sum of the positions i at which )( starts.",
       .bounds = {0, 2 * pairs.most},
       .of_object = major_index,
       .of_tile = kernel.major_index,
       .largest_working_value = n,
       .cost = 2},
      {.name = "dinv",
       .definition = "The pairs i < j whose levels have a[i] = a[j] or a[i] = a[j] + 1.",
       .bounds = pairs,
       .of_object = dinv,
       .of_tile = kernel.dinv,
       .largest_working_value = n + 1,
       .cost = 4},
      {.name = "bounce",
       .definition =
           "The sum of the points where the bounce path, drawn from the end, touches the diagonal: "
           "from i it goes to i - 1 - a[i], for levels a (FindStat St000005).",
       .bounds = pairs,
       .of_object = bounce,
       .of_tile = kernel.bounce,
       .largest_working_value = n,
       .cost = 4},
      {.name = "last_run",
       .definition = "The number of ) at the end.",
       .bounds = up_to_n,
       .of_object = last_run,
       .of_tile = kernel.last_run,
       .largest_working_value = n},
  };
  // The kernels assume a first pair.
  return n > 0 ? all : without_kernels(all);
}

}  // namespace rankwise::detail::dyck
