// Motzkin paths (OEIS A001006) and Schröder paths (A006318). A Schröder path's level step has
// width 2, and its code is the Motzkin path that spells each level step twice.

#include <algorithm>

#include "kernels/families/lattice_paths/content.hpp"
#include "kernels/families/lattice_paths/lattice_paths.hpp"
#include "kernels/methods/appending/rule_machine.hpp"
#include "kernels/methods/state_graph/graph_order.hpp"
#include "kernels/model/family.hpp"
#include "kernels/model/mirror.hpp"

namespace rankwise::detail::lattice_paths::motzkin {
namespace {

constexpr std::int64_t kWidestCounted = 10'000'000;
// The table of ranks has about width^2 / 4 numbers of up to 1.6 * width bits.
constexpr std::int64_t kWidestRanked = 2500;

constexpr const char* kFormName = "steps";
constexpr const char* kFormDefinition = "2 for an up step, 1 for a level step, 0 for a down step.";

struct Fraction {
  std::uint64_t numerator;
  std::uint64_t denominator;
};

// The paths of a width, with any number of up steps; a state graph of their codes.
struct Paths {
  struct State {
    Symbol remaining;
    Symbol level;
    bool inside_step;
    auto operator<=>(const State&) const = default;
  };

  Symbol width;
  Symbol level_width;

  State start() const { return {width, 0, false}; }
  static std::size_t degree(State state) {
    if (state.inside_step) return 1;
    return std::min(state.remaining - state.level, 2) + (state.level > 0 ? 1 : 0);
  }
  Edge<State> edge(State state, std::size_t index) const {
    if (state.inside_step) return {1, {state.remaining - 1, state.level, false}};
    const Symbol symbol = static_cast<Symbol>(index) + (state.level > 0 ? 0 : 1);
    return {symbol,
            {state.remaining - 1, state.level + symbol - 1, symbol == 1 && level_width == 2}};
  }

  Symbol most_ups() const { return width / 2; }

  Multiset content(Symbol ups) const {
    Multiset content;
    content.add(0, ups);
    content.add(1, (width - 2 * ups) / level_width);
    content.add(2, ups);
    return content;
  }

  // The paths with one more up step, over those with `ups`. It falls as `ups` grows.
  Fraction growth(std::uint64_t ups) const {
    const std::uint64_t levels = (width - 2 * ups) / level_width;
    return {levels * (level_width == 1 ? levels - 1 : levels + 2 * ups + 1), (ups + 1) * (ups + 2)};
  }
};

// Over a range of growth ratios: their product, and the sum of their partial products.
struct Series {
  BigInt product;
  BigInt sum;
  BigInt denominator;  // of both
};

// Splitting in halves keeps the factors of equal size, which makes the time nearly linear.
Series growth_series(const Paths& paths, Symbol from, Symbol to) {
  if (from == to) return {1, 0, 1};
  if (from + 1 == to) {
    const auto [numerator, denominator] = paths.growth(from);
    return {numerator, numerator, denominator};
  }
  const Series low = growth_series(paths, from, (from + to) / 2);
  const Series high = growth_series(paths, (from + to) / 2, to);
  return {low.product * high.product, low.sum * high.denominator + low.product * high.sum,
          low.denominator * high.denominator};
}

BigInt count(const Paths& paths) {
  require_size(paths.width / paths.level_width, kWidestCounted / paths.level_width,
               "counting these paths");
  const Series series = growth_series(paths, 0, paths.most_ups());
  return 1 + series.sum / series.denominator;
}

// Proposes a uniform number of up steps, and keeps it with probability paths(ups) / paths(mode).
// That is a product of ratios up to 1, each of which is a coin of its own.
Symbol sample_ups(const Paths& paths, Random& random) {
  Symbol mode = 0;
  for (; mode < paths.most_ups(); ++mode) {
    if (const auto [numerator, denominator] = paths.growth(mode); numerator <= denominator) break;
  }
  const auto passes = [&](Symbol ups) {
    const auto [numerator, denominator] = paths.growth(ups);
    return random.below(std::max(numerator, denominator)) < std::min(numerator, denominator);
  };
  while (true) {
    const auto proposed = static_cast<Symbol>(random.below(paths.most_ups() + 1));
    Symbol at = proposed;
    while (at < mode && passes(at)) ++at;
    while (at > mode && passes(at - 1)) --at;
    if (at == mode) return proposed;
  }
}

void sample(const Paths& paths, Random& random, Object& word) {
  ContentWords(paths.content(sample_ups(paths, random)), Ending::path).sample(random, word);
}

Objection objection(const Paths& paths, ObjectView word) {
  std::int64_t level = 0;
  std::int64_t width = 0;
  for (std::size_t at = 0; at < word.size(); ++at) {
    level += word[at] - 1;
    width += word[at] == 1 ? paths.level_width : 1;
    if (level < 0) return fmt::format("it falls below level 0 at position {}", at + 1);
  }
  if (level > 0) return fmt::format("it ends at level {}, but must end at 0", level);
  if (width != paths.width)
    return fmt::format("its width is {}, but must be {}", width, paths.width);
  return std::nullopt;
}

void double_levels(ObjectView word, Object& code) {
  code.clear();
  for (const Symbol symbol : word) code.insert(code.end(), symbol == 1 ? 2 : 1, symbol);
}

// The first half of a level step decides it, so this also reads the head of a code.
void halve_levels(ObjectView code, Object& word) {
  word.clear();
  for (std::size_t at = 0; at < code.size(); at += code[at] == 1 ? 2 : 1) word.push_back(code[at]);
}

Coding coding(const Paths& paths) {
  Coding coding{.length = static_cast<std::size_t>(paths.width), .largest = 2};
  if (paths.level_width == 1) return coding;
  coding.encode = double_levels;
  coding.decode = halve_levels;
  coding.margins = [](ObjectView head) {
    return Margins{.front = head.size() - std::ranges::count(head, 1) / 2};
  };
  return coding;
}

Family all_paths(const Paths& paths) {
  const Lazy<GraphRanks<Paths>> ranks([paths] {
    require_size(paths.width / paths.level_width, kWidestRanked / paths.level_width,
                 "ranking or listing these paths");
    return GraphRanks<Paths>(paths);
  });
  Family family{
      .count = std::bind_front(count, paths),
      .objection = std::bind_front(objection, paths),
      .length = {paths.width / paths.level_width, paths.width},
      .numbers = {0, 2},
      .coding = coding(paths),
      .orders = {graph_order({.name = "lex", .definition = "Lexicographic."}, paths, coding(paths),
                             ranks)},
      .forms = {spelled_form(kFormName, kFormDefinition)},
      .statistics = motzkin_statistics(paths.content(paths.most_ups()), paths.level_width),
      .sample = std::bind_front(sample, paths),
      .figure = std::bind_front(path_figure, paths.level_width),
      .maps = {mirror_image(2)}};
  add_free_step_prefixes(family, paths.content(paths.most_ups()), paths.level_width);
  return family;
}

Family make_motzkin(const Arguments& arguments) {
  const Paths paths{.width = static_cast<Symbol>(arguments.integer("n")), .level_width = 1};
  const std::optional<std::int64_t> ups = arguments.optional_integer("u");
  if (!ups) return all_paths(paths);

  const Multiset content = paths.content(std::min(static_cast<Symbol>(*ups), paths.most_ups()));
  Family family = ContentWords(content, Ending::path).family(kFormName, kFormDefinition);
  family.orders.push_back(array_cool_lex_order(content));
  replay_runs(family, "cool-lex", std::bind_front(cool_lex_runs, content));
  family.statistics = motzkin_statistics(content);
  add_motzkin_folds(family, content);
  family.figure = std::bind_front(path_figure, 1);
  family.maps = {mirror_image(2)};
  if (*ups > paths.most_ups()) {
    family.count = [] { return BigInt(0); };
    family.objection = [](ObjectView) { return "no path of this length has so many up steps"; };
    family.sample = {};
    remove_all_paths(family);
  }
  return family;
}

Family make_schroder(const Arguments& arguments) {
  return all_paths({.width = 2 * static_cast<Symbol>(arguments.integer("n")), .level_width = 2});
}

}  // namespace

FamilyType motzkin_family() {
  return {
      .name = "motzkin",
      .definition =
          "Paths of N up, level and down steps from level 0 to level 0, never below it (OEIS "
          "A001006). With --ups, there is also the order cool-lex.",
      .parameters = {{.name = "n", .definition = "the number of steps", .bounds = {0, 100'000'000}},
                     {.name = "u",
                      .definition = "the number of up steps",
                      .bounds = {0, 100'000'000},
                      .flag = "ups"}},
      .make = make_motzkin,
      .trials = {.example = "5 --ups 2",
                 .small = {"0", "1", "2", "3", "4", "5", "8", "10", "0 --ups 0", "3 --ups 0",
                           "3 --ups 2", "2 --ups 1", "6 --ups 2", "8 --ups 4", "9 --ups 3"},
                 .large = {"31", "32", "65", "511", "512", "40 --ups 12", "130 --ups 40"},
                 .benchmark = "25"}};
}

FamilyType schroder_paths_family() {
  return {.name = "schroder-paths",
          .definition =
              "Paths of width 2N from level 0 to level 0, never below it, whose up and down steps "
              "have width 1 and whose level steps have width 2 (OEIS A006318).",
          .parameters = {{.name = "n", .definition = "the semilength", .bounds = {0, 50'000'000}}},
          .make = make_schroder,
          .trials = {.example = "3",
                     .small = {"0", "1", "2", "3", "4", "5", "6", "7"},
                     .large = {"15", "16", "33", "255", "256"},
                     .benchmark = "15"}};
}

}  // namespace rankwise::detail::lattice_paths::motzkin
