#include <algorithm>
#include <numeric>

#include "kernels/base/error.hpp"
#include "kernels/families/parking_functions/parking_functions.hpp"
#include "kernels/methods/appending/appending_tree.hpp"
#include "kernels/model/mirror.hpp"

namespace rankwise::detail::parking_functions {
namespace {

// Entry p is the number of cars that prefer p or less.
Object cars_up_to(ObjectView preferences) {
  Object cars(preferences.size() + 1);
  for (const Symbol preference : preferences) ++cars[preference];
  std::partial_sum(cars.begin(), cars.end(), cars.begin());
  return cars;
}

Objection objection(ObjectView preferences) {
  const Object cars = cars_up_to(preferences);
  for (Symbol place = 1; place < std::ssize(cars); ++place) {
    if (cars[place] < place) {
      return fmt::format("{} of its entries are at most {}, but at least {} must be", cars[place],
                         place, place);
    }
  }
  return std::nullopt;
}

BigInt count(Symbol n) {
  BigInt power;
  mpz_ui_pow_ui(power.get_mpz_t(), n + 1, std::max(n - 1, 0));
  return power;
}

// Pollak: any cars can park on a circle of n + 1 places, and just one rotation of their preferences
// leaves the last place empty. That place is where the running surplus of cars is first lowest.
void sample(Symbol n, Random& random, Object& preferences) {
  preferences.resize(n);
  Object surplus(n + 1, -1);
  for (Symbol& place : preferences) ++surplus[place = static_cast<Symbol>(random.below(n + 1))];
  std::partial_sum(surplus.begin(), surplus.end(), surplus.begin());
  const auto empty = static_cast<Symbol>(std::ranges::min_element(surplus) - surplus.begin());
  for (Symbol& place : preferences) place = (place + n + 1 - empty) % (n + 1);
}

std::int64_t sum_of(ObjectView numbers) {
  return std::accumulate(numbers.begin(), numbers.end(), std::int64_t{0});
}

std::int64_t area(ObjectView preferences) {
  return std::ssize(preferences) * (std::ssize(preferences) + 1) / 2 - sum_of(preferences);
}

// Sorted by preference, and then by arrival, the cars are the rows of a labelled Dyck path. A car's
// level is the area of its row.
std::int64_t dinv(ObjectView preferences) {
  Object rows_before = cars_up_to(preferences);
  std::vector<Object> earlier(preferences.size());  // the preferences at each level, ascending
  std::int64_t pairs = 0;
  for (const Symbol preference : preferences) {
    const Symbol level = ++rows_before[preference - 1] - preference;
    if (level > 0) {
      const Object& lower = earlier[level - 1];
      pairs += lower.end() - std::ranges::upper_bound(lower, preference);
    }
    Object& same = earlier[level];
    const auto place = std::ranges::lower_bound(same, preference);
    pairs += place - same.begin();
    same.insert(place, preference);
  }
  return pairs;
}

std::vector<Statistic> statistics(std::int64_t n) {
  const Bounds pairs{0, n * (n - 1) / 2};
  std::vector<Statistic> all = {
      {.name = "area",
       .definition = "N (N + 1) / 2 less the sum: how far the cars go past their preferences.",
       .bounds = pairs,
       .of_object = area,
       .of_tile = kernels().area},
      {.name = "dinv",
       .definition =
           "In the labelled Dyck path, the rows i < j with equal areas and rising labels, "
           "or with one more cell in row i and falling labels (as in Sage).",
       .bounds = pairs,
       .of_object = dinv,
       .of_tile = kernels().dinv,
       .cost = 6}};
  return n <= std::int64_t{kMostRankedCars} ? all : without_kernels(all);
}

// The labelled Dyck path: each place in turn takes the cars that prefer it, in their order. The
// symbol 0 goes on to the next place, and s takes the s-th of the cars that are left. So 2 0 1 1 is
// the parking function 2 1 2.
class LabelledPathRule final : public WordRule {
 public:
  static constexpr std::size_t kCars = 0;
  static constexpr std::size_t kLevel = 1;
  static constexpr std::size_t kPassed = 2;  // the cars that this place can no longer take

  explicit LabelledPathRule(Symbol n) : n_(n) {}

  Object start() const override { return {n_, 0, 0}; }
  void append(Object& state, Symbol symbol) const override {
    if (symbol > 0) --state[kCars];
    state[kLevel] += symbol > 0 ? 1 : -1;
    state[kPassed] = std::max(symbol - 1, 0);
  }
  Children children(ObjectView state, Object& room) const override {
    if (state[kCars] == 0) return {};
    room.assign(state[kLevel] > 0 ? 1 : 0, 0);
    for (Symbol car = state[kPassed] + 1; car <= state[kCars]; ++car) room.push_back(car);
    return children_listed(room);
  }

 private:
  Symbol n_;
};

WordSum area_of_labelled_paths(std::string_view statistic) {
  return {.statistic = statistic,
          .term =
              [](const WordStep& step) {
                return step.number > 0 ? step.state[LabelledPathRule::kLevel] : 0;
              },
          .later =
              [](ObjectView state) {
                const std::int64_t cars = state[LabelledPathRule::kCars];
                return Bounds{0, cars * state[LabelledPathRule::kLevel] + pairs_among(cars)};
              }};
}

Family make(const Arguments& arguments) {
  const auto n = static_cast<Symbol>(arguments.integer("n"));
  Family family{
      .count = std::bind_front(count, n),
      .objection = objection,
      .length = {n, n},
      .numbers = {std::min(n, 1), n},
      .coding = {.length = static_cast<std::size_t>(n), .largest = n},
      .orders = {lex_order(n)},
      .forms = {spelled_form("preferences", "The place that each car prefers."),
                bracketed_form("findstat", "FindStat's notation for a parking function.")},
      .statistics = statistics(n),
      .sample = std::bind_front(sample, n),
      .maps = {reversal("The preferences from last to first.")}};
  const SharedWordRule rule = free_place_rule(n);
  give_word_tiles(family, rule);
  give_word_prefixes(family, rule);
  // Haglund and Loehr's bijection takes dinv to area. The second machine's paths stand for its
  // images, so no one machine may have both.
  for (const std::string_view statistic : {"area", "dinv"}) {
    add_word_machine(family, std::make_shared<LabelledPathRule>(n), WordPaths::counted,
                     {area_of_labelled_paths(statistic)});
  }
  add_word_machine(
      family, rule, WordPaths::objects,
      {{.statistic = "area",
        .term =
            [](const WordStep& step) {
              return *std::ranges::lower_bound(step.state, step.number) - step.number;
            },
        .later = [](ObjectView free) { return Bounds{0, sum_of(free) - std::ssize(free)}; }}});
  return family;
}

}  // namespace

FamilyType parking_functions_family() {
  return {.name = "parking-functions",
          .definition =
              "Words of N preferences from 1 to N, of which at least k are at most k, for "
              "each k (OEIS A000272).",
          .parameters = {{.name = "n", .definition = "the number of cars", .bounds = {0, 500'000}}},
          .make = make,
          .trials = {.example = "4",
                     .small = {"0", "1", "2", "3", "4", "5"},
                     .large = {"6", "10", "23", "24", "40"},
                     .benchmark = "9"}};
}

}  // namespace rankwise::detail::parking_functions
