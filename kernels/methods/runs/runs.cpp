#include "kernels/methods/runs/runs.hpp"

#include <algorithm>

#include "kernels/base/lazy.hpp"
#include "kernels/methods/runs/run_tiles.hpp"

namespace rankwise::detail {

void RunFrame::split(ObjectView object, std::size_t middle_start, std::size_t middle_end) {
  const auto at = [&](std::size_t index) {
    return object.begin() + static_cast<std::ptrdiff_t>(index);
  };
  front.assign(object.begin(), at(middle_start));
  middle.assign(at(middle_start), at(middle_end));
  back.assign(at(middle_end), object.end());
}

void RunFrame::standardize() {
  alphabet = middle;
  std::ranges::sort(alphabet);
  alphabet.erase(std::unique(alphabet.begin(), alphabet.end()), alphabet.end());
  for (Symbol& symbol : middle)
    symbol = static_cast<Symbol>(
        std::ranges::count_if(alphabet, [symbol](Symbol letter) { return letter < symbol; }));
}

void replay_runs(Family& family, std::string_view order, RunRuleMaker make_rule,
                 bool has_alphabets) {
  constexpr double kMostLearnt = 1 << 16;
  constexpr double kFewestReplays = 16;
  const Coding& coding = family.coding;
  if (coding.length == 0 || coding.length > kDeepestTail) return;
  if (coding.largest >= UINT8_MAX && !has_alphabets) return;
  Order& replayed = *std::ranges::find(family.orders, order, &Order::name);
  const Lazy<RunRule> rule([count = family.count, make_rule = std::move(make_rule)] {
    return make_rule(std::min(count().get_d() / kFewestReplays, double{kMostLearnt}));
  });
  replayed.tiles = [rule, coding, plain = replayed, id = CacheId()] {
    return run_tiles(plain, coding, *rule, id);
  };
}

std::size_t widest_window(std::size_t most, double objects,
                          const std::function<double(std::size_t)>& held_by) {
  std::size_t width = std::min<std::size_t>(most, 1);
  while (width < most && held_by(width + 1) <= objects) ++width;
  return width;
}

std::vector<double> words_by_length(ObjectView copies) {
  std::vector<double> words = {1};
  for (const Symbol most : copies) {
    std::vector<double> longer(words.size() + most);
    for (std::size_t length = 0; length < words.size(); ++length) {
      double ways = words[length];
      for (std::size_t added = 0; added <= static_cast<std::size_t>(most); ++added) {
        longer[length + added] += ways;
        ways *= static_cast<double>(length + added + 1) / static_cast<double>(added + 1);
      }
    }
    words = std::move(longer);
  }
  return words;
}

void split_for_shifts(std::size_t width, ObjectView word, RunFrame& frame) {
  frame.split(word, 0, width);
  frame.ends_run =
      std::ranges::is_sorted(word.first(std::max<std::size_t>(width, 1) - 1), std::greater());
}

}  // namespace rankwise::detail
