#include <numeric>

#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"
#include "kernels/families/tuples/tuples.hpp"
#include "kernels/methods/appending/rule_folds.hpp"

namespace rankwise::detail::tuples {
namespace {

constexpr std::int64_t kLongestTuple = 100'000;

struct Entries {
  using State = Symbol;  // how many are decided

  Object radices;

  static State start() { return 0; }
  static void append(State& decided, Symbol /*entry*/) { ++decided; }
  Children children(State decided) const {
    return decided == std::ssize(radices) ? Children{} : children_between(0, radices[decided] - 1);
  }
};

Objection objection(const Object& radices, ObjectView tuple) {
  for (std::size_t i = 0; i < tuple.size(); ++i) {
    if (tuple[i] >= radices[i]) {
      return fmt::format("entry {} is {}, but must be below {}", i + 1, tuple[i], radices[i]);
    }
  }
  return std::nullopt;
}

BigInt product(const Object& radices) {
  BigInt all = 1;
  for (const Symbol radix : radices) all *= radix;
  return all;
}

void sample(const Object& radices, Random& random, Object& tuple) {
  tuple = radices;
  for (Symbol& entry : tuple) entry = static_cast<Symbol>(random.below(entry));
}

Family make(const Arguments& arguments) {
  const std::vector<std::int64_t>& typed = arguments.integers("r");
  require_size(std::ssize(typed), kLongestTuple, "a tuple");
  const Object radices(typed.begin(), typed.end());
  const std::int64_t n = std::ssize(radices);
  const bool is_empty = std::ranges::count(radices, 0) > 0;
  Integers largest_sums(n + 1);  // from each index on
  Symbol largest = 0;
  for (std::int64_t i = n; i-- > 0;) {
    largest_sums[i] = largest_sums[i + 1] + std::max(radices[i] - 1, 0);
    largest = std::max(largest, radices[i] - 1);
  }
  const Coding coding{.length = radices.size(), .largest = largest};
  Family family{
      .count = std::bind_front(product, radices),
      .objection = std::bind_front(objection, radices),
      .length = {n, n},
      .numbers = {0, largest},
      .coding = coding,
      .orders = {lex_order(radices, coding), gray_order(radices, coding)},
      .forms = {spelled_form("entries", "The tuple itself.")},
      .statistics = {sum_statistic(largest_sums.front()),
                     {.name = "zeros",
                      .definition = "The number of entries that are 0.",
                      .bounds = {0, n},
                      .of_object = [](ObjectView tuple) { return std::ranges::count(tuple, 0); },
                      .of_tile = kernels().zeros}},
      .sample = is_empty ? Sampler() : std::bind_front(sample, radices),
      .maps = {{.name = "complement",
                .definition = "Each entry's greatest value, less the entry.",
                .apply =
                    [radices](ObjectView tuple, Object& image) {
                      image = radices;
                      for (std::size_t i = 0; i < image.size(); ++i) image[i] -= tuple[i] + 1;
                    },
                .is_closed = true}}};

  // An empty family's root has no children, so that its tree has no dead ends.
  const Entries rule{is_empty ? Object(n, 0) : radices};
  append_by(family, rule);
  give_fold(family, "sum",
            sum_over(
                rule, [](Symbol, Symbol entry) { return entry; },
                [largest_sums](Symbol decided) { return Bounds{0, largest_sums[decided]}; }));
  give_fold(family, "zeros",
            sum_over(
                rule, [](Symbol, Symbol entry) { return one_if(entry == 0); },
                [n](Symbol decided) { return Bounds{0, n - decided}; }));
  drop_machines_if_wide(family, largest);
  return family;
}

std::string repeated(int radix, int times) {
  return join(std::vector(times, std::to_string(radix)), ",");
}

}  // namespace

Statistic sum_statistic(std::int64_t most) {
  return {.name = "sum",
          .definition = "The sum of the entries.",
          .bounds = {0, most},
          .of_object =
              [](ObjectView word) {
                return std::accumulate(word.begin(), word.end(), std::int64_t{0});
              },
          .of_tile = kernels().sum};
}

FamilyType tuples_family() {
  return {
      .name = "tuples",
      .definition =
          "Tuples with each entry from 0 to its R - 1; also the submultisets of a "
          "multiset with R - 1 copies of each element.",
      .parameters = {{.name = "r",
                      .definition = "the number of values of each entry",
                      .bounds = {0, 1'000'000'000},
                      .kind = Parameter::Kind::integer_list}},
      .make = make,
      .trials = {.example = "2,3,2",
                 .small = {"''", "0", "1", "4", "3,0,2", "1,1", "2,3", "3,1,2,1", "3,2,4,3",
                           "300,3", "5,4,3,2,7,7", repeated(2, 9)},
                 .large = {repeated(2, 70), repeated(2, 255), repeated(2, 256), repeated(256, 9),
                           repeated(257, 3), "3,70000,2", repeated(1'000'000'000, 5)},
                 .benchmark = repeated(4, 15)}};
}

}  // namespace rankwise::detail::tuples
