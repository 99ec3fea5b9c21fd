#include <numeric>

#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"
#include "kernels/families/permutations/machines.hpp"
#include "kernels/families/permutations/permutations.hpp"
#include "kernels/families/permutations/symmetries.hpp"
#include "kernels/model/family.hpp"
#include "kernels/model/mirror.hpp"

namespace rankwise::detail::permutations {
namespace {

// Column i has its mark at the height of entry i among the distinct symbols.
Figure matrix(ObjectView word) {
  constexpr std::int64_t kLargestDrawn = 500;
  require_size(std::ssize(word), kLargestDrawn, "drawing a permutation");
  const Multiset content = Multiset::of(word);
  CellsFigure grid{std::vector(content.kinds(), std::vector<CellsFigure::Cell>(word.size()))};
  for (std::size_t i = 0; i < word.size(); ++i) {
    grid.rows[content.kinds() - 1 - content.kind_of(word[i])][i].filled = true;
  }
  return grid;
}

Family make(const Arguments& arguments) {
  const auto n = static_cast<Symbol>(arguments.integer("n"));
  Family family = without_orders(n);
  family.count = [n] { return factorial(n); };
  family.orders = {lex_order(n), plain_changes_order(n), transposition_order(n), cool_lex_order(n)};
  family.sample = [n](Random& random, Object& permutation) {
    permutation.resize(n);
    std::iota(permutation.begin(), permutation.end(), 1);
    random.shuffle(permutation);
  };
  for (Map& map : family.maps) map.is_closed = true;
  add_machines(family, free_machines(n));
  replay_runs(family, "plain-changes", std::bind_front(plain_changes_runs, n));
  replay_runs(family, "transposition", std::bind_front(transposition_runs, n));
  replay_runs(family, "cool-lex",
              [n](double objects) { return cool_lex_runs(Object(n, 1), objects); });
  return family;
}

Family make_multiset(const Arguments& arguments) {
  const auto content = Multiset::of(arguments.integers("a"));
  Family family{.count = [content] { return multinomial(content); },
                .objection = [content](ObjectView word) { return content.mismatch(word); },
                .length = {content.size(), content.size()},
                .numbers = content.range(),
                .coding = {.length = static_cast<std::size_t>(content.size()),
                           .largest = static_cast<Symbol>(content.range().most)},
                .orders = {lex_order(content), cool_lex_order(content)},
                .forms = {spelled_form("symbols", "The word itself.")},
                .statistics = multiset_statistics(content),
                .sample =
                    [ascending = content.ascending()](Random& random, Object& word) {
                      word = ascending;
                      random.shuffle(word);
                    },
                .figure = matrix,
                .maps = {reversal("The symbols from last to first.")}};
  add_multiset_machine(family, content);
  replay_runs(family, "cool-lex", std::bind_front(cool_lex_runs, content.counts),
              /*has_alphabets=*/true);
  return family;
}

// As typed: `size` symbols that go round the first `kinds` multiples of `unit`.
std::string in_turn(int size, int kinds, int unit = 1) {
  std::vector<std::string> symbols(size);
  for (int i = 0; i < size; ++i) symbols[i] = std::to_string(i % kinds * unit);
  return join(symbols, ",");
}

}  // namespace

Objection repetition(ObjectView numbers) {
  std::vector<bool> seen(numbers.size() + 1);
  for (const Symbol number : numbers) {
    if (seen[number]) return fmt::format("it holds {} twice", number);
    seen[number] = true;
  }
  return std::nullopt;
}

Object identity(Symbol n) {
  Object permutation(n);
  std::iota(permutation.begin(), permutation.end(), 1);
  return permutation;
}

Family without_orders(Symbol n) {
  return {.count = {},
          .objection = repetition,
          .length = {n, n},
          .numbers = {std::min(n, 1), n},
          .coding = {.length = static_cast<std::size_t>(n), .largest = n},
          .orders = {},
          .forms = forms(n),
          .statistics = statistics(n),
          .functions = pattern_functions(n),
          .figure = matrix,
          .arrays = {cycle_type(n)},
          .maps = symmetries()};
}

FamilyType permutations_family() {
  return {.name = "permutations",
          .definition = "The arrangements of 1 to N (OEIS A000142).",
          .parameters = {{.name = "n",
                          .definition = "the number of elements",
                          .bounds = {0, 10'000'000}}},
          .make = make,
          .trials = {.example = "4",
                     .small = {"0", "1", "2", "3", "4", "5", "6", "7"},
                     .large = {"8", "12", "23", "24", "65", "255", "256", "362", "363"},
                     .benchmark = "12"}};
}

FamilyType multiset_permutations_family() {
  return {.name = "multiset-permutations",
          .definition = "The distinct arrangements of the given symbols.",
          .parameters = {{.name = "a",
                          .definition = "the symbols, each as often as it occurs, in any order",
                          .bounds = {0, 1'000'000'000},
                          .kind = Parameter::Kind::integer_list}},
          .make = make_multiset,
          .trials = {.example = "1,1,2,3",
                     .small = {"''", "0", "5,5,5", "2,1", "1,1,2,2,3", "3,0,3,1,0,3", "4,3,2,1,0",
                               "300,7,70000,7,1000000000", in_turn(9, 4), in_turn(12, 2),
                               in_turn(70, 1) + ",1"},
                     .large = {in_turn(16, 4, 85), in_turn(16, 3, 128), in_turn(31, 2),
                               in_turn(32, 2), in_turn(45, 3, 40'000), in_turn(65, 30),
                               in_turn(100, 1) + ",1,1,2", in_turn(300, 290), in_turn(512, 2)},
                     .benchmark = in_turn(17, 4)}};
}

}  // namespace rankwise::detail::permutations
