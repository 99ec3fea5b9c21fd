#include "kernels/families/plane_trees/schroder.hpp"

#include "kernels/base/error.hpp"
#include "kernels/families/lattice_paths/content.hpp"
#include "kernels/model/family.hpp"
#include "kernels/structures/trees/degrees.hpp"

namespace rankwise::detail::plane_trees {
namespace schroder {
namespace {

constexpr std::int64_t kLargestCounted = 200'000;

// (m + 1) S(m) = 3 (2m - 1) S(m - 1) - (m - 2) S(m - 2).
BigInt count(Symbol n) {
  require_size(n, kLargestCounted, "counting Schröder trees");
  BigInt older = 1;
  BigInt trees = 1;
  for (std::int64_t m = 2; m <= n; ++m) {
    older *= 2 - m;
    mpz_addmul_ui(older.get_mpz_t(), trees.get_mpz_t(), 3 * (2 * m - 1));
    mpz_divexact_ui(older.get_mpz_t(), older.get_mpz_t(), m + 1);
    older.swap(trees);
  }
  return trees;
}

Objection objection(Symbol n, ObjectView degrees) {
  std::int64_t awaited = 1;
  for (std::size_t node = 0; node < degrees.size(); ++node) {
    if (awaited == 0) return fmt::format("the tree ends early, at position {}", node);
    if (degrees[node] == 1) return fmt::format("node {} has only one child", node + 1);
    awaited += degrees[node] - 1;
  }
  if (awaited > 0) return fmt::format("{} of its children are missing", awaited);
  const auto leaves = std::ranges::count(degrees, 0);
  if (leaves != n + 1) return fmt::format("it has {} leaves, not {}", leaves, n + 1);
  return std::nullopt;
}

Completions completions_for(Symbol n) {
  require_size(n, kLargestRanked, "ranking Schröder trees");
  Completions table = {std::vector<BigInt>(n + 1, 1)};
  for (Symbol remaining = 1; remaining < n; ++remaining) {
    const std::vector<BigInt>& after = table.back();
    std::vector<BigInt> row(n - remaining + 1);
    BigInt sum = after[1];
    for (std::size_t backlog = 1; backlog < row.size(); ++backlog) {
      sum += after[backlog + 1];
      row[backlog] = sum + after[backlog + 1];
    }
    table.push_back(std::move(row));
  }
  return table;
}

// The trees with m + 1 inner nodes are to those with m as more(m) is to fewer(m), a ratio that
// falls with m. So a uniform m is kept with the product of the ratios between it and the mode.
std::uint64_t sample_inner_nodes(std::uint64_t n, Random& random) {
  const auto more = [n](std::uint64_t m) { return (n - m) * (n + m + 1); };
  const auto fewer = [](std::uint64_t m) { return m * (m + 1); };
  while (true) {
    const std::uint64_t proposed = 1 + random.below(n);
    std::uint64_t m = proposed;
    while (more(m) > fewer(m) && random.below(more(m)) < fewer(m)) ++m;
    if (more(m) > fewer(m)) continue;
    const auto past_mode = [&] { return m > 1 && more(m - 1) <= fewer(m - 1); };
    while (past_mode() && random.below(fewer(m - 1)) < more(m - 1)) --m;
    if (!past_mode()) return proposed;
  }
}

// The inner nodes' degrees, less 1, are a uniform composition of n. The cycle lemma does the rest.
void sample(Symbol n, Random& random, Object& degrees) {
  degrees.assign(n + 1, 0);
  if (n == 0) return;
  std::uint64_t cuts = sample_inner_nodes(n, random) - 1;
  degrees.push_back(2);
  for (std::uint64_t gaps = n - 1; gaps > 0; --gaps) {
    if (random.below(gaps) < cuts) {
      --cuts;
      degrees.push_back(2);
    } else {
      ++degrees.back();
    }
  }
  lattice_paths::ContentWords(lattice_paths::Multiset::of(degrees), lattice_paths::Ending::forest)
      .sample(random, degrees);
}

std::int64_t inner_nodes(ObjectView degrees) {
  return std::ssize(degrees) - std::ranges::count(degrees, 0);
}

Family make(const Arguments& arguments) {
  const auto n = static_cast<Symbol>(arguments.integer("n"));
  const BacklogGraph graph{.length = n, .arity = 2, .widens = true};
  const Lazy<Completions> completions([n] { return completions_for(n); });
  std::vector<Form> forms = degree_forms(true);
  forms.front().make_line_writer = std::bind_front(lex_line_writer, graph);
  const Bounds up_to_n{std::min(n, 1), n};
  Family family{.count = [n] { return count(n); },
                .objection = std::bind_front(objection, n),
                .length = {n + 1 + up_to_n.least, 2L * n + 1},
                .numbers = {0, n + 1},
                .coding = graph.coding(),
                .orders = {lex_order(graph, completions), gray_order(graph, completions)},
                .forms = std::move(forms),
                .statistics = {{.name = "inner_nodes",
                                .definition = "The nodes that have children.",
                                .bounds = up_to_n,
                                .of_object = inner_nodes,
                                .of_tile = kernels().inner_nodes},
                               height_of_degrees(up_to_n, {}, n)},
                .sample = std::bind_front(sample, n),
                .figure = trees::figure(degree_shape()),
                .trees = degree_folding()};
  family = with_schroder_prefixes(n, std::move(family));
  trees::add_degrees(family, family.length);
  return family;
}

}  // namespace
}  // namespace schroder

FamilyType schroder_trees_family() {
  return {.name = "schroder-trees",
          .definition =
              "Ordered trees with N + 1 leaves in which no node has just one child (OEIS A001003). "
              "Forms number the nodes from 1, in preorder.",
          .parameters = {{.name = "n",
                          .definition = "the number of leaves, less 1",
                          .bounds = {0, 100'000'000}}},
          .make = schroder::make,
          .trials = {.example = "3",
                     .small = {"0", "1", "2", "3", "4", "5", "6", "7"},
                     .large = {"20", "65", "255", "256"},
                     .benchmark = "14"}};
}

}  // namespace rankwise::detail::plane_trees
