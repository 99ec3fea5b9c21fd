#include "kernels/model/family.hpp"
#include "kernels/base/error.hpp"
#include "kernels/base/lazy.hpp"
#include "kernels/base/words.hpp"
#include "kernels/families/unlabeled_trees/count.hpp"
#include "kernels/families/unlabeled_trees/degree_indices.hpp"
#include "kernels/families/unlabeled_trees/last_branches.hpp"
#include "kernels/families/unlabeled_trees/level_lex.hpp"
#include "kernels/families/unlabeled_trees/sample.hpp"
#include "kernels/families/unlabeled_trees/unlabeled_trees.hpp"
#include "kernels/structures/trees/tree.hpp"

namespace rankwise::detail::unlabeled {
namespace {

constexpr Bounds kSizes{0, 1'000'000};

Objection not_canonical(Kind kind, ObjectView levels) {
  if (levels.empty()) return "a tree has at least one node";
  if (levels[0] != 0) return "the first level must be 0";
  for (std::size_t node = 1; node < levels.size(); ++node) {
    if (levels[node] < 1 || levels[node] > levels[node - 1] + 1) {
      return fmt::format("number {} must be from 1 to {}", node + 1, levels[node - 1] + 1);
    }
  }
  const Object canonical = unlabeled::canonical(kind, trees::parents_of_levels(levels));
  if (std::ranges::equal(levels, canonical)) return {};
  std::string text;
  Spelling{}.write(canonical, text);
  return fmt::format("this tree is written {}", quote(text));
}

// Without allocating: the second half of the list holds the latest node at each level.
void list_parents(ObjectView levels, Integers& parents) {
  const std::size_t n = levels.size();
  parents.resize(2 * n + 1);
  std::int64_t* const above_level = parents.data() + n;
  above_level[0] = 0;
  for (std::size_t node = 0; node < n; ++node) {
    parents[node] = above_level[levels[node]];
    above_level[levels[node] + 1] = static_cast<std::int64_t>(node) + 1;
  }
  parents.resize(n);
}

Family make(Kind kind, const Arguments& arguments) {
  const auto n = static_cast<Symbol>(arguments.integer("n"));
  const bool rooted = kind == Kind::rooted;
  const auto count = computed_once<BigInt>([n, rooted] {
    const std::vector<BigInt> counts = rooted_counts(n);
    return rooted ? counts[n] : free_count(counts, n);
  });
  Family family{.count = count,
                .objection = std::bind_front(not_canonical, kind),
                .length = {n, n},
                .numbers = {0, rooted ? std::max(n - 1, 0) : n / 2},
                .coding = drop_coding(kind, n),
                .orders = {by_branch_order(kind, n),
                           rooted ? rooted_level_lex_order(n) : free_level_lex_order(n)},
                .forms = forms(kind, n),
                .statistics = statistics(kind, n),
                .sample = rooted ? rooted_sampler(n) : free_sampler(n),
                .figure = figure(kind),
                .trees = tree_folding(kind, n)};
  std::ranges::find(family.forms, "parents", &Form::name)->numbers = list_parents;
  trees::add_degrees(family, {n, n}, n < kSmallestTiled ? nullptr : degree_index_kernel);
  return family;
}

}  // namespace

// The trials stop short of 256, where levels outgrow a byte, since level-lex cannot unrank there.
FamilyType rooted_trees_family() {
  return {.name = "rooted-trees",
          .definition =
              "Unlabeled rooted trees of N nodes, whose branches have no order (OEIS A000081).",
          .parameters = {{.name = "n", .definition = "the number of nodes", .bounds = kSizes}},
          .make = std::bind_front(make, Kind::rooted),
          .trials = {.example = "5",
                     .small = {"0", "1", "2", "3", "4", "5", "6", "7", "8", "10"},
                     .large = {"24", "25", "32", "33", "65"},
                     .benchmark = "23"}};
}

FamilyType free_trees_family() {
  return {.name = "free-trees",
          .definition = "Unlabeled trees of N vertices, without a root (OEIS A000055).",
          .parameters = {{.name = "n", .definition = "the number of vertices", .bounds = kSizes}},
          .make = std::bind_front(make, Kind::free),
          .trials = {.example = "7",
                     .small = {"0", "1", "2", "3", "4", "5", "6", "7", "8", "9", "10", "12"},
                     .large = {"13", "14", "26", "31", "32", "33", "75", "76"},
                     .benchmark = "26"}};
}

}  // namespace rankwise::detail::unlabeled
