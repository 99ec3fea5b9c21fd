#include <algorithm>
#include <bit>
#include <numeric>

#include "kernels/families/catalog.hpp"
#include "kernels/structures/trees/tree.hpp"
#include "tests/support/distribution.hpp"
#include "tests/support/refusal.hpp"

namespace rankwise::detail {
namespace {

using Counts = std::vector<std::int64_t>;

Family plane_family(std::string_view name, std::string_view arguments) {
  return find_named(built_in_families(), name, "family").at(arguments);
}

TEST(PlaneTrees, FormsOfOneTree) {
  const Family family = plane_family("ordered-trees", "5");
  const Object tree = family.read("((()())())", family.form());
  const std::map<std::string, std::string> texts = {
      {"degrees", "2 2 0 0 0"},     {"descendants", "4 2 0 0 0"},
      {"parents", "0 1 2 2 1"},     {"links", "2 3 0 0 0 / 0 5 4 0 0"},
      {"newick", "((3,4)2,5)1;"},   {"edges", "1-2 2-3 2-4 1-5"},
      {"findstat", "[[[],[]],[]]"}, {"graph6", "Di_"},
      {"sparse6", ":DaXb"}};
  for (const auto& [form, text] : texts) EXPECT_EQ(family.form(form).text(tree), text) << form;
  EXPECT_EQ(family.read("((a:0.1, 'b,c'):2[x], d); ", family.form("newick")), tree);
  EXPECT_EQ(family.read("5-2 2-1 4-2 3-1", family.form("edges")), tree);
}

TEST(PlaneTrees, LabeledFormsKeepTheNumbers) {
  const auto same = [](ObjectView parents) { return Object(parents.begin(), parents.end()); };
  const Object parents = {-1, 4, 4, 0, 3, 1};
  for (const Form& form : trees::forms({.to_parents = same, .from_parents = same, .labeled = true},
                                       {"parents", "newick", "edges", "graph6", "sparse6"})) {
    EXPECT_EQ(form.read(form.text(parents)), parents) << form.name;
  }
}

TEST(PlaneTrees, KnownDistributions) {
  const Family ordered = plane_family("ordered-trees", "6");
  EXPECT_EQ(distribution(ordered, "leaves"), (Counts{0, 1, 10, 20, 10, 1}));
  EXPECT_EQ(distribution(ordered, "height"), (Counts{0, 1, 15, 18, 7, 1}));
  EXPECT_EQ(distribution(ordered, "root_degree"), (Counts{0, 14, 14, 9, 4, 1}));
  EXPECT_EQ(distribution(ordered, "max_children"), (Counts{0, 1, 20, 15, 5, 1}));
  EXPECT_EQ(distribution(plane_family("ordered-trees", "5"), "path_length"),
            (Counts{0, 0, 0, 0, 1, 3, 3, 3, 2, 1, 1}));
  EXPECT_EQ(distribution(plane_family("kary-trees", "3 3"), "height"), (Counts{0, 0, 3, 9}));
  // The dissections of a heptagon, by their number of pieces.
  EXPECT_EQ(distribution(plane_family("schroder-trees", "5"), "inner_nodes"),
            (Counts{0, 1, 14, 56, 84, 42}));
  EXPECT_EQ(plane_family("schroder-trees", "12").count(), 13'648'869);
}

TEST(PlaneTrees, LexOrdersAscend) {
  for (const Family& family :
       {plane_family("ordered-trees", "8"), plane_family("kary-trees", "5 4"),
        plane_family("forests-by-degree", "0,0,0,0,0,0,1,2,2,3"),
        plane_family("schroder-trees", "7")}) {
    EXPECT_TRUE(std::ranges::is_sorted(listing(family, family.order("lex")))) << family.title();
  }
}

TEST(PlaneTrees, RefusesDegreesThatLeaveNoRoot) {
  EXPECT_NE(refusal_of([] { plane_family("forests-by-degree", "2,2,0"); }).find("no root"),
            std::string::npos);
}

// The words that come of moving a first child, with its subtree, to the front of another family.
Objects after_one_pull(const Object& word) {
  Objects all;
  for (std::ptrdiff_t start = 1; start < std::ssize(word); ++start) {
    if (word[start - 1] == 0 || word[start] == 0) continue;
    std::ptrdiff_t end = start + 1;
    for (Symbol open = 1; open > 0; ++end) open += 2 * word[end] - 1;
    Object rest = word;
    rest.erase(rest.begin() + start, rest.begin() + end);
    for (std::ptrdiff_t at = 1; at < std::ssize(rest); ++at) {
      if (rest[at - 1] == 0) continue;
      Object& moved = all.emplace_back(rest);
      moved.insert(moved.begin() + at, word.begin() + start, word.begin() + end);
    }
  }
  return all;
}

TEST(PlaneTrees, CoolLexTakesAtMostTwoPulls) {
  const Family family = plane_family("ordered-trees", "8");
  const Objects all = listing(family, family.order("cool-lex"));
  for (std::size_t i = 1; i < all.size(); ++i) {
    // A pull may put the child back where it was.
    EXPECT_TRUE(std::ranges::any_of(after_one_pull(all[i - 1]), [&](const Object& between) {
      return std::ranges::count(after_one_pull(between), all[i]) > 0;
    })) << i;
  }
}

// For each binary node in symmetric order: its right subtree's size, and its right link's colour.
struct RightLinks {
  Object sizes;
  Object white;

  void read(ObjectView degrees, std::size_t& at) {
    const Symbol children = degrees[at++];
    std::vector<std::size_t> gaps;
    for (Symbol child = 1; child <= children; ++child) {
      read(degrees, at);
      if (child == children) break;
      gaps.push_back(sizes.size());
      sizes.push_back(0);
      white.push_back(child + 1 < children ? 1 : 0);
    }
    for (const std::size_t gap : gaps) sizes[gap] = static_cast<Symbol>(sizes.size() - gap - 1);
  }
};

// Whether `after` comes of `before` by lifting the right child of one node above it.
bool is_left_rotation(const Object& before, const Object& after) {
  const auto node = std::ranges::mismatch(before, after).in1 - before.begin();
  if (node == std::ssize(before) || before[node] == 0) return false;
  auto child = node + 1;
  while (child + before[child] < node + before[node]) ++child;
  Object rotated = before;
  rotated[node] = static_cast<Symbol>(child - node - 1);
  return rotated == after;
}

TEST(PlaneTrees, SchroderGrayRotatesOrRecoloursOnce) {
  for (const char* n : {"2", "3", "4", "5", "8"}) {
    const Family family = plane_family("schroder-trees", n);
    RightLinks before;
    for (const Object& tree : listing(family, family.order("gray"))) {
      RightLinks after;
      std::size_t at = 0;
      after.read(tree, at);
      if (!before.sizes.empty()) {
        int recoloured = 0;
        for (std::size_t node = 0; node < after.sizes.size(); ++node) {
          const bool kept = before.sizes[node] > 0 && after.sizes[node] > 0;
          recoloured += kept && before.white[node] != after.white[node] ? 1 : 0;
        }
        const bool same_shape = before.sizes == after.sizes;
        ASSERT_EQ(recoloured, same_shape ? 1 : 0);
        ASSERT_TRUE(same_shape || is_left_rotation(before.sizes, after.sizes) ||
                    is_left_rotation(after.sizes, before.sizes));
      }
      before = after;
    }
  }
}

TEST(PlaneTrees, UnrootedStatisticsEqualBruteForce) {
  constexpr Symbol kNodes = 7;
  const Family family = plane_family("ordered-trees", "7");
  for (const Object& tree : listing(family, family.order())) {
    const Object parents = trees::rerooted(std::get<TreeFigure>(family.figure(tree)).parents, 3);
    Object distances;
    Object degrees;
    for (Symbol from = 0; from < kNodes; ++from) {
      const Object levels = trees::levels_of(trees::rerooted(parents, from));
      distances.insert(distances.end(), levels.begin(), levels.end());
      degrees.push_back(static_cast<Symbol>(std::ranges::count(levels, 1)));
    }
    int largest = 0;
    for (unsigned set = 0; set < 1U << kNodes; ++set) {
      bool independent = true;
      for (Symbol node = 0; node < kNodes; ++node) {
        if (parents[node] >= 0 && (set >> node & set >> parents[node] & 1) == 1)
          independent = false;
      }
      if (independent) largest = std::max(largest, std::popcount(set));
    }
    EXPECT_EQ(trees::unrooted::diameter(parents), std::ranges::max(distances));
    EXPECT_EQ(2 * trees::unrooted::wiener(parents),
              std::reduce(distances.begin(), distances.end()));
    EXPECT_EQ(trees::unrooted::leaves(parents), std::ranges::count(degrees, 1));
    EXPECT_EQ(trees::unrooted::max_degree(parents), std::ranges::max(degrees));
    EXPECT_EQ(trees::unrooted::independence(parents), largest);
  }
}

}  // namespace
}  // namespace rankwise::detail
