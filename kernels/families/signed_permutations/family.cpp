#include <algorithm>
#include <numeric>

#include "kernels/base/error.hpp"
#include "kernels/families/permutations/lehmer.hpp"
#include "kernels/families/permutations/permutations.hpp"
#include "kernels/families/signed_permutations/signed_permutations.hpp"
#include "kernels/methods/appending/appending_tree.hpp"

namespace rankwise::detail::signed_permutations {
namespace {

Objection objection(ObjectView word) {
  std::vector<bool> seen(word.size() + 1);
  for (const Symbol entry : word) {
    if (entry == 0) return "it holds 0";
    if (seen[std::abs(entry)])
      return fmt::format("it holds {} twice, signs apart", std::abs(entry));
    seen[std::abs(entry)] = true;
  }
  return std::nullopt;
}

Object read_signed(std::string_view text) {
  constexpr std::string_view kPunctuation = " \t,;[](){}";
  Object word;
  for (std::size_t start = text.find_first_not_of(kPunctuation); start != std::string_view::npos;) {
    const std::size_t end = text.find_first_of(kPunctuation, start);
    word.push_back(static_cast<Symbol>(
        parse_integer(text.substr(start, end - start), "each number", -INT32_MAX, INT32_MAX)));
    start = text.find_first_not_of(kPunctuation, end);
  }
  return word;
}

std::int64_t descents(ObjectView word) {
  std::int64_t count = 0;
  Symbol previous = 0;
  for (const Symbol entry : word) count += one_if(std::exchange(previous, entry) > entry);
  return count;
}

std::int64_t negatives(ObjectView word) {
  return std::ranges::count_if(word, [](Symbol entry) { return entry < 0; });
}

std::vector<Statistic> statistics(std::int64_t n) {
  const Kernels kernel = kernels();
  return {{.name = "length",
           .definition = "The Coxeter length in type B: the pairs i < j with x[i] > x[j], and the "
                         "magnitudes of the negative entries.",
           .bounds = {0, n * n},
           .of_object = length,
           .of_tile = kernel.length,
           .cost = 2},
          {.name = "descents",
           .definition = "The number of entries below the one before, with a 0 before the first.",
           .bounds = {0, n},
           .of_object = descents,
           .of_tile = kernel.descents},
          {.name = "negatives",
           .definition = "The number of negative entries.",
           .bounds = {0, n},
           .of_object = negatives,
           .of_tile = kernel.negatives}};
}

// Inserts the magnitudes from 1 up. The 2m ways to insert m add each length from 0 to 2m - 1 once,
// and the upper half of them make it negative.
class InsertionRule final : public WordRule {
 public:
  explicit InsertionRule(Symbol n) : n_(n) {}

  Object start() const override { return {0}; }
  void append(Object& inserted, Symbol /*added_length*/) const override { ++inserted.front(); }
  Children children(ObjectView inserted, Object& /*room*/) const override {
    return inserted.front() == n_ ? Children{} : children_between(0, 2 * inserted.front() + 1);
  }

 private:
  Symbol n_;
};

void add_machines(Family& family, std::int64_t n, const SharedWordRule& magnitudes) {
  using Step = const WordStep&;
  add_word_machine(
      family, std::make_shared<InsertionRule>(n), WordPaths::counted,
      {{.statistic = "length",
        .term = [](Step step) { return step.number; },
        .later = [n](ObjectView done) { return Bounds{0, (n - done[0]) * (n + done[0])}; }},
       {.statistic = "negatives",
        .term = [](Step step) { return one_if(step.number > step.index); },
        .later = [n](ObjectView done) { return Bounds{0, n - done[0]}; }}});

  // An entry makes one inversion with each smaller magnitude after it and, if it is negative, one
  // with itself and two with each smaller magnitude before it.
  const auto added_length = [](Step step) {
    const Symbol magnitude = std::abs(step.number);
    const std::int64_t after = std::ranges::lower_bound(step.state, magnitude) - step.state.begin();
    return after + (step.number < 0 ? 2 * (magnitude - 1 - after) + 1 : 0);
  };
  const auto later_length = [](ObjectView unused) {
    return Bounds{
        0, 2 * std::accumulate(unused.begin(), unused.end(), std::int64_t{0}) - std::ssize(unused)};
  };
  add_word_machine(family, magnitudes, WordPaths::decoded,
                   {{.statistic = "length", .term = added_length, .later = later_length},
                    descents_of_words(),
                    {.statistic = "negatives",
                     .term = [](Step step) { return one_if(step.number < 0); },
                     .later = [](ObjectView unused) { return Bounds{0, std::ssize(unused)}; }}});
}

void sample(Symbol n, Random& random, Object& word) {
  word = permutations::identity(n);
  random.shuffle(word);
  for (Symbol& entry : word) entry = random.below(2) == 0 ? entry : -entry;
}

void write_inverse(ObjectView word, Object& image) {
  image.resize(word.size());
  for (Symbol i = 1; i <= std::ssize(word); ++i) {
    image[std::abs(word[i - 1]) - 1] = word[i - 1] > 0 ? i : -i;
  }
}

void write_negated(ObjectView word, Object& image) {
  image.resize(word.size());
  std::ranges::transform(word, image.begin(), std::negate());
}

Family make(const Arguments& arguments) {
  const auto n = static_cast<Symbol>(arguments.integer("n"));
  Form window = spelled_form("one-line", "The images of 1 to N.");
  window.read = read_signed;
  Family family{
      .count = [n]() -> BigInt { return factorial(n) << n; },
      .objection = objection,
      .length = {n, n},
      .numbers = {-n, n},
      .coding = {.length = static_cast<std::size_t>(n), .largest = 2 * n, .needs_head = true},
      .orders = {lex_order(n)},
      .forms = {std::move(window)},
      .statistics = statistics(n),
      .sample = std::bind_front(sample, n),
      .maps = {{.name = "inverse",
                .definition = "The inverse signed permutation.",
                .apply = write_inverse,
                .is_closed = true},
               {.name = "negate",
                .definition = "Each entry with the other sign.",
                .apply = write_negated,
                .is_closed = true}}};
  const SharedWordRule magnitudes = magnitude_rule(n);
  give_word_tiles(family, magnitudes);
  give_word_prefixes(family, magnitudes);
  add_machines(family, n, magnitudes);
  return family;
}

}  // namespace

std::int64_t length(ObjectView word) {
  const Symbol lowest = word.empty() ? 0 : std::ranges::min(word);
  Object raised(word.begin(), word.end());
  std::int64_t magnitudes = 0;
  for (Symbol& entry : raised) {
    magnitudes += std::max(-entry, 0);
    entry -= lowest;
  }
  return permutations::word_inversions(raised) + magnitudes;
}

FamilyType signed_permutations_family() {
  return {
      .name = "signed-permutations",
      .definition = "Arrangements of 1 to N with a sign on each entry (OEIS A000165).",
      .parameters = {{.name = "n", .definition = "the number of elements", .bounds = {0, 500'000}}},
      .make = make,
      .trials = {.example = "3",
                 .small = {"0", "1", "2", "3", "4", "5"},
                 .large = {"6", "15", "16", "30", "127", "128", "255", "256"},
                 .benchmark = "9"}};
}

}  // namespace rankwise::detail::signed_permutations
