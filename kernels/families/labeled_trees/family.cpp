#include "kernels/model/family.hpp"
#include "kernels/families/labeled_trees/labeled_trees.hpp"
#include "kernels/structures/trees/degrees.hpp"
#include "kernels/structures/trees/tree.hpp"

namespace rankwise::detail::labeled_trees {
namespace {

// Cayley's formula.
BigInt count(Symbol n) {
  BigInt trees = 0;
  if (n > 0) mpz_ui_pow_ui(trees.get_mpz_t(), n, code_length(n));
  return trees;
}

void sample(Symbol n, Random& random, Object& code) {
  code.resize(code_length(n));
  for (Symbol& vertex : code) vertex = static_cast<Symbol>(random.below(n)) + 1;
}

Family make(const Arguments& arguments) {
  const auto n = static_cast<Symbol>(arguments.integer("n"));
  const Coding coding{.length = static_cast<std::size_t>(code_length(n)),
                      .largest = std::max(n, 1)};
  const trees::Shape shape{
      .to_parents = [n](ObjectView code) { return trees::rerooted(parents_of_code(n, code), 0); },
      .from_parents = std::bind_front(code_of_parents, n),
      .labeled = true,
      .rooted = false};
  std::vector<Form> forms =
      trees::forms(shape, {"parents", "edges", "newick", "graph6", "sparse6"});
  forms.insert(forms.begin(),
               spelled_form("prufer",
                            "The Prüfer code: the neighbour of the smallest leaf, which is then "
                            "removed, until two vertices are left."));
  Family family{
      .count = std::bind_front(count, n),
      .objection = [n](ObjectView) { return n > 0 ? Objection() : "a tree has a vertex"; },
      .length = {code_length(n), code_length(n)},
      .numbers = {1, coding.largest},
      .coding = coding,
      .orders = {lex_order(n, coding)},
      .forms = std::move(forms),
      .statistics = statistics(n),
      .sample = n > 0 ? std::bind_front(sample, n) : Sampler(),
      .figure = trees::figure(shape)};
  family = with_prefixes(n, std::move(family));
  trees::add_degrees(family, {n, n});
  return family;
}

}  // namespace

FamilyType labeled_trees_family() {
  return {.name = "labeled-trees",
          .definition = "Trees on the vertices 1 to N (OEIS A000272).",
          .parameters = {{.name = "n",
                          .definition = "the number of vertices",
                          .bounds = {0, 10'000'000}}},
          .make = make,
          .trials = {.example = "5",
                     .small = {"0", "1", "2", "3", "4", "5", "6"},
                     .large = {"8", "9", "13", "14", "16", "17", "32", "33", "255", "256"},
                     .benchmark = "10"}};
}

}  // namespace rankwise::detail::labeled_trees
