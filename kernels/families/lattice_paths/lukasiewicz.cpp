#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"
#include "kernels/families/lattice_paths/content.hpp"
#include "kernels/families/lattice_paths/lattice_paths.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail::lattice_paths::lukasiewicz {
namespace {

Family make(const Arguments& arguments) {
  const Multiset content = Multiset::of(arguments.integers("d"));
  if (content.sum() != content.size()) {
    refuse("the symbols must sum to their number, {}, but they sum to {}; {}", content.size(),
           content.sum(), content.sum() > content.size() ? "add 0s" : "remove 0s");
  }
  Family family = ContentWords(content, Ending::path).family("symbols", "The word itself.");
  family.orders.push_back(linked_cool_lex_order(content));
  replay_runs(family, "cool-lex", std::bind_front(cool_lex_runs, content));
  family.statistics = lukasiewicz_statistics(content);
  add_lukasiewicz_folds(family, content);
  family.figure = std::bind_front(path_figure, 1);
  return family;
}

// The content of these symbols and the 0s that they need, as typed.
std::string with_zeros(const Multiset& others) {
  std::vector<std::string> symbols(others.sum() - others.size(), "0");
  for (const Symbol symbol : others.ascending()) symbols.push_back(std::to_string(symbol));
  return join(symbols, ",");
}

}  // namespace

FamilyType lukasiewicz_family() {
  return {.name = "lukasiewicz",
          .definition =
              "Arrangements of the given symbols in which every prefix sums to at least its "
              "length: paths that stay at or above level 0, where the symbol d rises by d - 1.",
          .parameters = {{.name = "d",
                          .definition = "the symbols, whose sum is their number",
                          .bounds = {0, 100'000'000},
                          .kind = Parameter::Kind::integer_list}},
          .make = make,
          .trials = {
              .example = "0,0,1,1,3",
              .small = {"''", "1", "0,2", "1,1,1", "0,0,3", "0,0,1,1,3", "0,0,0,1,2,3",
                        "0,0,0,1,1,2,2,2", "0,0,0,0,1,1,2,2,3", "0,0,0,0,0,0,1,2,3,4"},
              .large = {with_zeros({{1, 2, 3, 5}, {2, 3, 2, 2}}),
                        with_zeros({{1, 2, 3, 4}, {10, 12, 6, 3}}), with_zeros({{2, 255}, {1, 1}}),
                        with_zeros({{1, 2, 256}, {1, 1, 1}}), with_zeros({{2, 181}, {2, 2}})},
              .benchmark = with_zeros({{1, 2, 3, 4}, {4, 4, 2, 1}})}};
}

}  // namespace rankwise::detail::lattice_paths::lukasiewicz
