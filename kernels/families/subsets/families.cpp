// The families `subsets` and `combinations`.

#include <algorithm>

#include "kernels/base/lazy.hpp"
#include "kernels/families/subsets/subsets.hpp"
#include "kernels/model/family.hpp"
#include "kernels/model/weighted_sum.hpp"

namespace rankwise::detail::subsets {
namespace {

// With margins, a table is decoded once but whole, which is a long wait if every code is long.
constexpr Symbol kLongestWithMargins = 1 << 14;

// Element n comes first, so a tail is the small elements, and the head is the end of the text.
Coding bits_coding(Symbol n) {
  Coding coding{.length = static_cast<std::size_t>(n), .largest = 1};
  coding.encode = [n](ObjectView set, Object& bits) {
    bits.assign(n, 0);
    for (const Symbol element : set) bits[n - element] = 1;
  };
  coding.decode = [n](ObjectView bits, Object& set) {
    set.resize(n);
    std::size_t size = 0;
    for (Symbol element = 1; element <= n; ++element) {
      set[size] = element;
      size += bits[n - element];
    }
    set.resize(size);
  };
  if (n <= kLongestWithMargins) {
    coding.margins = [](ObjectView head) {
      return Margins{.back = static_cast<std::size_t>(std::ranges::count(head, 1))};
    };
  }
  return coding;
}

void toss_coins(Symbol n, Random& random, Object& set) {
  constexpr Symbol kWord = 64;
  set.resize(n);
  std::size_t size = 0;
  std::uint64_t coins = 0;
  for (Symbol i = 0; i < n; ++i, coins >>= 1) {
    if (i % kWord == 0) coins = random.bits();
    set[size] = i + 1;
    size += coins & 1;
  }
  set.resize(size);
}

std::int64_t sum_up_to(std::int64_t last) { return last * (last + 1) / 2; }

std::int64_t largest_gap(ObjectView set) {
  Symbol largest = 0;
  for (std::size_t i = 1; i < set.size(); ++i) largest = std::max(largest, set[i] - set[i - 1]);
  return largest;
}

Statistic weight_in(const Arguments& arguments, Code code, std::optional<Symbol> size) {
  const std::optional<Weights> weights = weights_in(arguments);
  Statistic weight = weight_statistic(weights.value_or(Weights{}), size);
  if (weights) {
    weigh_in_lanes(weight, *weights, size.value_or(weights->size()),
                   std::bind_front(weight_kernel, code));
    weight.takes_any_depth = true;
  } else {
    weight.of_object = [](ObjectView) { return 0; };
    weight.unavailable = "weight needs the elements' weights; add --weights FILE";
  }
  return weight;
}

Family make_subsets(const Arguments& arguments) {
  const auto n = static_cast<Symbol>(arguments.integer("n"));
  Family family = family_of_sets(n, {0, n});
  family.count = [n] { return BigInt(BigInt(1) << n); };
  family.coding = bits_coding(n);
  family.orders = subset_orders(n, family.coding);
  family.sample = std::bind_front(toss_coins, n);
  family.statistics = {{.name = "size",
                        .definition = "The number of elements.",
                        .bounds = {0, n},
                        .of_object = [](ObjectView set) { return std::ssize(set); },
                        .of_tile = kernels().subset_size},
                       sum_statistic({0, sum_up_to(n)}, kernels().subset_sum),
                       weight_in(arguments, Code::bits, std::nullopt)};
  add_subset_machines(family, n, weights_in(arguments));
  replay_subset_lex(family, n);
  replay_cool_lex(family, n, std::nullopt);
  return family;
}

Family make_combinations(const Arguments& arguments) {
  const Choice choice{static_cast<Symbol>(arguments.integer("n")),
                      static_cast<Symbol>(arguments.integer("k"))};
  const std::int64_t k = choice.k;
  const std::int64_t others = std::max(choice.n - choice.k, 0);
  Family family = family_of_sets(choice.n, {k, k});
  family.count = computed_once<BigInt>([choice] { return choice.count(); });
  // `numbers` has room for a 1 even when there are no elements.
  if (choice.n == 0 && k > 0) family.objection = [](ObjectView) { return "there are no elements"; };
  family.coding = {.length = static_cast<std::size_t>(k), .largest = std::max(choice.n, 1)};
  family.orders = combination_orders(choice, family.coding);
  if (k <= choice.n) family.sample = std::bind_front(&Choice::sample, choice);
  family.statistics = {
      sum_statistic({sum_up_to(k), sum_up_to(k) + k * others}, kernels().combination_sum),
      {.name = "largest_gap",
       .definition = "The largest difference between consecutive elements; 0 with fewer than two.",
       .bounds = k < 2 ? Bounds{} : Bounds{1, others + 1},
       .of_object = largest_gap,
       .of_tile = kernels().largest_gap,
       .takes_any_depth = true},
      weight_in(arguments, Code::numbers, choice.k)};
  add_combination_prefixes(family, choice, weights_in(arguments));
  replay_nested_combinations(family, choice);
  replay_cool_lex(family, choice.n, choice.k);
  return family;
}

// Arguments with n weights of both signs, each at most 50 units in size.
std::string with_weights(std::string sizes, std::int64_t n, std::int64_t unit) {
  sizes += " --weights ";
  for (std::int64_t i = 1; i <= n; ++i) {
    sizes += std::to_string((i * i * 37 % 101 - 50) * unit) + (i < n ? "," : "");
  }
  return sizes;
}

}  // namespace

FamilyType subsets_family() {
  return {.name = "subsets",
          .definition = "Subsets of {1, ..., N} (OEIS A000079).",
          .parameters = {{.name = "n",
                          .definition = "the number of elements",
                          .bounds = {0, kLongestObject}},
                         weights_parameter()},
          .make = make_subsets,
          .trials = {.example = "4 --weights 3,-1,4,2",
                     .small = {"0", "1", "2", "3", "4", "6", "9", "0 --weights ''",
                               "4 --weights 3,-1,4,2", with_weights("13", 13, 1)},
                     .large = {"22", "23", "64", "255", "256", "361", "362",
                               with_weights("40", 40, 1000), with_weights("65", 65, 1LL << 40)},
                     .benchmark = "30"}};
}

FamilyType combinations_family() {
  constexpr Bounds kSizes{0, 1'000'000'000};
  return {.name = "combinations",
          .definition = "Subsets of {1, ..., N} with K elements (OEIS A007318).",
          .parameters = {{.name = "n",
                          .definition = "the number of elements to choose from",
                          .bounds = kSizes},
                         {.name = "k", .definition = "the number chosen", .bounds = kSizes},
                         weights_parameter()},
          .make = make_combinations,
          .trials = {
              .example = "5 3 --weights 3,-1,4,2,7",
              .small = {"0 0", "0 1", "1 0", "1 1", "3 0", "3 5", "4 1", "4 4", "5 3", "6 2", "7 6",
                        "9 4", "24 2", "70 69", "3 5 --weights 1,2,3", "5 3 --weights 3,-1,4,2,7",
                        with_weights("16 8", 16, 1)},
              .large = {"32 15", "32 16", "70 35", "100 97", "450 448", "255 3", "256 3", "600 300",
                        with_weights("40 12", 40, 1000), with_weights("200 4", 200, 1),
                        with_weights("200 4", 200, 1000), with_weights("30 9", 30, 1LL << 40)},
              .benchmark = "32 16"}};
}

}  // namespace rankwise::detail::subsets
