#include <algorithm>

#include "kernels/base/error.hpp"
#include "kernels/base/lazy.hpp"
#include "kernels/families/involutions/involutions.hpp"
#include "kernels/families/permutations/permutations.hpp"

namespace rankwise::detail::involutions {
namespace {

Objection objection(Points points, ObjectView word) {
  for (Symbol point = 1; point <= points.n; ++point) {
    const Symbol partner = word[point - 1];
    if (word[partner - 1] != point) {
      return fmt::format("it takes {} to {}, but {} to {}", point, partner, partner,
                         word[partner - 1]);
    }
    if (partner == point && !points.may_be_fixed) return fmt::format("it fixes {}", point);
  }
  return std::nullopt;
}

// From the number of involutions with so many arcs, to the number with one more.
void add_arc(BigInt& ways, std::int64_t n, std::int64_t arcs) {
  scale_exactly(ways, (n - 2 * arcs) * (n - 2 * arcs - 1) / 2, arcs + 1);
}

BigInt count(Points points) {
  BigInt ways = 1;
  BigInt all = 1;
  for (Symbol arcs = 0; arcs < points.n / 2; ++arcs) {
    add_arc(ways, points.n, arcs);
    all += ways;
  }
  return points.may_be_fixed ? all : ways;
}

// Draws the number of arcs, and then pairs off the start of a shuffle.
void sample(Points points, const Lazy<BigInt>& all, Random& random, Object& involution) {
  std::size_t arcs = points.n / 2;
  if (points.may_be_fixed) {
    BigInt left = random.big_below(*all);
    arcs = 0;
    for (BigInt ways = 1; left >= ways; ++arcs) {
      left -= ways;
      add_arc(ways, points.n, static_cast<std::int64_t>(arcs));
    }
  }
  Object shuffled = involution = permutations::identity(points.n);
  random.shuffle(shuffled);
  for (std::size_t arc = 0; arc < arcs; ++arc) {
    std::swap(involution[shuffled[2 * arc] - 1], involution[shuffled[2 * arc + 1] - 1]);
  }
}

Figure arc_diagram(ObjectView involution) {
  ArcsFigure figure{static_cast<Symbol>(involution.size()), {}};
  for (Symbol point = 1; point <= figure.points; ++point) {
    if (involution[point - 1] > point) figure.arcs.emplace_back(point, involution[point - 1]);
  }
  return figure;
}

void add_arc_statistics(Family& family, Symbol n) {
  const std::int64_t arcs = n / 2;
  const Bounds pairs{0, arcs * (arcs - 1) / 2};
  family.statistics.push_back(
      {.name = "crossings",
       .definition = "The number of pairs of cycles (a c) and (b d) with a < b < c < d.",
       .bounds = pairs,
       .of_object = [](ObjectView involution) { return arc_pairs(involution).crossings; },
       .of_tile = kernels().crossings,
       .cost = 3});
  family.statistics.push_back(
      {.name = "nestings",
       .definition = "The number of pairs of cycles (a d) and (b c) with a < b < c < d.",
       .bounds = pairs,
       .of_object = [](ObjectView involution) { return arc_pairs(involution).nestings; },
       .of_tile = kernels().nestings,
       .cost = 3});
}

Family make(Points points) {
  const Lazy<BigInt> all([points] { return count(points); });
  Family family = permutations::without_orders(points.n);
  family.count = [all] { return *all; };
  family.objection = std::bind_front(objection, points);
  family.orders = {lex_order(points)};
  family.sample = std::bind_front(sample, points, all);
  family.figure = arc_diagram;
  family.maps = {{.name = "mirror",
                  .definition = "The arcs' mirror image: the reverse of the complement.",
                  .apply =
                      [n = points.n](ObjectView involution, Object& image) {
                        image.assign(involution.rbegin(), involution.rend());
                        for (Symbol& partner : image) partner = n + 1 - partner;
                      },
                  .is_closed = true}};
  // The patterns' folds follow the machines of permutations.
  for (StatisticFunction& function : family.functions) {
    function.make = [make_with_folds = function.make](std::string_view argument) {
      Statistic statistic = make_with_folds(argument);
      statistic.folds.clear();
      return statistic;
    };
  }
  add_arc_statistics(family, points.n);
  const SharedWordRule partners = partner_rule(points);
  // Beyond that, the last free points are often too far from the end for a table.
  if (points.n <= Symbol{2 * kDeepestTail}) give_word_tiles(family, partners);
  give_word_prefixes(family, partners);
  add_machines(family, points, partners);
  return family;
}

}  // namespace

ArcPairs arc_pairs(ObjectView prefix) {
  ArcPairs pairs;
  Object closers;  // of the open arcs, descending
  closers.reserve(prefix.size());
  for (Symbol point = 1; point <= std::ssize(prefix); ++point) {
    const Symbol partner = prefix[point - 1];
    if (partner < point) closers.pop_back();
    if (partner <= point) continue;
    const auto place = std::ranges::lower_bound(closers, partner, std::greater());
    pairs.nestings += place - closers.begin();
    pairs.crossings += closers.end() - place;
    closers.insert(place, partner);
  }
  return pairs;
}

FamilyType involutions_family() {
  return {
      .name = "involutions",
      .definition = "Permutations of 1 to N that are their own inverses (OEIS A000085).",
      .parameters = {{.name = "n", .definition = "the number of elements", .bounds = {0, 100'000}}},
      .make =
          [](const Arguments& arguments) {
            return make({.n = static_cast<Symbol>(arguments.integer("n")), .may_be_fixed = true});
          },
      .trials = {.example = "5",
                 .small = {"0", "1", "2", "3", "4", "5", "6", "8"},
                 .large = {"11", "16", "23", "24", "47", "48", "128", "255", "256"},
                 .benchmark = "17"}};
}

FamilyType matchings_family() {
  return {.name = "matchings",
          .definition = "Involutions of 1 to 2N with no fixed point (OEIS A001147).",
          .parameters = {{.name = "n", .definition = "the number of pairs", .bounds = {0, 50'000}}},
          .make =
              [](const Arguments& arguments) {
                return make(
                    {.n = static_cast<Symbol>(2 * arguments.integer("n")), .may_be_fixed = false});
              },
          .trials = {.example = "3",
                     .small = {"0", "1", "2", "3", "4", "5"},
                     .large = {"6", "11", "12", "23", "24", "64", "127", "128"},
                     .benchmark = "10"}};
}

}  // namespace rankwise::detail::involutions
