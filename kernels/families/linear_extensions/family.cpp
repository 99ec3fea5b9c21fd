#include <algorithm>

#include "kernels/base/error.hpp"
#include "kernels/families/linear_extensions/lex.hpp"
#include "kernels/families/permutations/permutations.hpp"
#include "kernels/methods/appending/appending_tree.hpp"

namespace rankwise::detail::linear_extensions {
namespace {

Objection objection(const Poset& poset, ObjectView word) {
  if (Objection twice = permutations::repetition(word)) return twice;
  ElementSet rest(word);
  for (const Symbol element : word) {
    if (!poset.is_minimal(element, rest)) {
      return fmt::format("it has {} before {}, which is lower", element,
                         (poset.below[element] & rest).take_least());
    }
    rest.flip(element);
  }
  return std::nullopt;
}

struct TailInversions : TailTable {
  using TailTable::TailTable;
};

// All tails hold the same elements, so the head decides the inversions in which it takes part. The
// others are counted once for each table.
void inversions_by_table(const TileFunction& kernel, const Tile& tile, Column& column) {
  if (tile.head.empty()) return kernel(tile, column);
  const TailTable& tails = *tile.tails;
  const TailTable& of_tails = tails.derived([&] {
    const Bounds pairs{0, pairs_among(static_cast<std::int64_t>(tails.depth()))};
    Column counted(pairs, LaneWidth::two);
    kernel({.size = tails.size(), .tails = &tails}, counted);
    TailInversions made(tails.size(), 1, UINT16_MAX);
    std::copy_n(counted.lanes<std::uint16_t>(), tails.size(), made.row_to_fill<std::uint16_t>(0));
    return made;
  });
  const std::int64_t of_head = permutations::head_inversions(tile);
  const std::uint16_t* const first = of_tails.rows<std::uint16_t>()[0] + tile.first;
  with_lane_type(column.width(), [&]<class T>(T) {
    std::transform(first, first + tile.size, column.lanes<T>(),
                   [more = static_cast<T>(of_head)](T pairs) -> T { return pairs + more; });
  });
}

Family make(const Arguments& arguments) {
  const Poset poset(graphs::Graph::from_text(arguments.input("poset")->content));
  const Symbol n = poset.size;
  const Lazy<ExtensionCounts> counts([poset] { return ExtensionCounts(poset); });
  const Object elements = permutations::identity(n);
  Family family{
      .count = [counts, all = ElementSet(elements)] { return counts->of(all); },
      .objection = std::bind_front(objection, poset),
      .length = {n, n},
      .numbers = {std::min(n, 1), n},
      .coding = {.length = elements.size(), .largest = n},
      .orders = {lex_order(poset, counts)},
      .forms = {spelled_form("elements", "The elements' numbers, lowest first.")},
      .statistics = permutations::multiset_statistics(permutations::Multiset::of(elements))};
  TileFunction& kernel =
      std::ranges::find(family.statistics, "inversions", &Statistic::name)->of_tile;
  kernel = std::bind_front(inversions_by_table, kernel);
  const SharedWordRule rule = minimal_element_rule(poset, counts);
  give_word_tiles(family, rule);
  give_word_prefixes(family, rule);
  const WordSum inversions{
      .statistic = "inversions",
      .term =
          [](const WordStep& step) {
            return std::ranges::lower_bound(step.state, step.number) - step.state.begin();
          },
      .later = [](ObjectView rest) { return Bounds{0, pairs_among(std::ssize(rest))}; }};
  add_word_machine(family, rule, WordPaths::objects,
                   {inversions, descents_of_words(), major_index_of_words(n)});
  return family;
}

// As typed: the product of two chains, numbered row by row.
std::string grid_poset(int rows, int columns) {
  std::string text = fmt::format("'digraph {}", rows * columns);
  for (int cell = 1; cell <= rows * columns; ++cell) {
    if (cell % columns != 0) text += fmt::format(" {}-{}", cell, cell + 1);
    if (cell + columns <= rows * columns) text += fmt::format(" {}-{}", cell, cell + columns);
  }
  return text + "'";
}

}  // namespace

FamilyType linear_extensions_family() {
  return {.name = "linear-extensions",
          .definition =
              "The arrangements of a poset's elements in which each comes after all that "
              "are below it.",
          .parameters = {{.name = "poset",
                          .definition = "a digraph whose arcs lead upwards: a file, - for standard "
                                        "input, or text such as 'digraph 3 1-2 1-3'",
                          .bounds = {},
                          .kind = Parameter::Kind::input}},
          .make = make,
          .trials = {
              .example = "'digraph 4 1-3 2-3 2-4'",
              .small = {"'digraph 0'", "'digraph 1'", "'digraph 4'", "'digraph 3 3-2 2-1 3-1'",
                        "'digraph 4 1-3 2-3 2-4 2-4'", "'digraph 7 5-1 5-2 7-2 3-6'",
                        grid_poset(3, 4), grid_poset(1, 70)},
              .large = {grid_poset(2, 11), grid_poset(4, 6), grid_poset(6, 7), grid_poset(2, 128)},
              .benchmark = grid_poset(5, 5)}};
}

}  // namespace rankwise::detail::linear_extensions
