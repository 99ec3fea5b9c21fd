#include <algorithm>
#include <numeric>

#include "kernels/base/error.hpp"
#include "kernels/families/necklaces/necklaces.hpp"
#include "kernels/families/tuples/tuples.hpp"
#include "kernels/model/path_bounds.hpp"
#include "kernels/model/switches.hpp"

namespace rankwise::detail::necklaces {
namespace {

// Euler's function for necklaces, and that of Moebius for Lyndon words.
std::int64_t weight_of(Symbol repeats, bool is_lyndon) {
  std::int64_t weight = 1;
  for (Symbol prime = 2; repeats > 1; ++prime) {
    for (bool again = false; repeats % prime == 0; repeats /= prime, again = true) {
      weight *= (is_lyndon ? 0 : prime) - (again ? 0 : 1);
    }
  }
  return weight;
}

Objection objection(Beads beads, ObjectView word) {
  if (word.empty()) return std::nullopt;
  if (beads.k == 0) return "there are no letters";
  Symbol root = 1;
  bool falls = false;
  for (Symbol at = 1; at < beads.n && !falls; ++at) {
    falls = word[at] < word[at - root];
    if (word[at] > word[at - root]) root = at + 1;
  }
  if (falls || beads.n % root != 0) return "one of its rotations is less";
  if (!beads.accepts(root)) return fmt::format("it repeats after {} letters", root);
  return std::nullopt;
}

// Two starts are compared; the greater, and all within the stretch where they agreed, drop out.
void rotate_to_least(Object& word) {
  const std::size_t n = word.size();
  std::size_t one = 0;
  std::size_t other = 1;
  for (std::size_t agreed = 0; one < n && other < n && agreed < n;) {
    const Symbol here = word[(one + agreed) % n];
    const Symbol there = word[(other + agreed) % n];
    if (++agreed; here == there) continue;
    (here > there ? one : other) += std::exchange(agreed, 0);
    if (one == other) ++other;
  }
  std::ranges::rotate(word, word.begin() + static_cast<std::ptrdiff_t>(std::min(one, other)));
}

std::int64_t period(ObjectView necklace) { return necklace.empty() ? 0 : root_length(necklace); }

BigInt power(Symbol base, Symbol exponent) {
  BigInt result;
  mpz_ui_pow_ui(result.get_mpz_t(), base, exponent);
  return result;
}

// Burnside's lemma: a uniform pair of a rotation and a word that it fixes lies in a uniform orbit.
// A Lyndon word is drawn until it does not repeat.
void sample(Beads beads, Random& random, Object& word) {
  Symbol length = beads.n;
  if (!beads.is_lyndon && beads.n > 0) {
    BigInt left = random.big_below(count(beads) * beads.n);
    for (;; --length) {
      if (beads.n % length != 0) continue;
      left -= power(beads.k, length) * weight_of(beads.n / length, false);
      if (left < 0) break;
    }
  }
  word.resize(beads.n);
  do {
    for (Symbol at = 0; at < beads.n; ++at) {
      word[at] = at < length ? static_cast<Symbol>(random.below(beads.k)) : word[at - length];
    }
    rotate_to_least(word);
  } while (beads.is_lyndon && period(word) != beads.n);
}

// No letter is less than the first, and a root never shrinks.
void add_prefix_bounds(Family& family, Beads beads) {
  bound_on_prefixes(family.statistics, "sum",
                    along_path(
                        std::int64_t{0}, [](std::int64_t& sum, ObjectView x) { sum += x.back(); },
                        [beads](std::int64_t sum, ObjectView x) {
                          const std::int64_t left = beads.n - std::ssize(x);
                          return Bounds{sum + left * (x.empty() ? 0 : x.front()),
                                        sum + left * std::max(beads.k - 1, 0)};
                        }));
  bound_on_prefixes(family.statistics, "period", each_thread([beads](const Prefix& prefix) {
                      const std::int64_t root = period(prefix.path);
                      return Bounds{2 * root > beads.n ? beads.n : root, beads.n};
                    }));
}

Family make(const Arguments& arguments) {
  const Beads beads{.n = static_cast<Symbol>(arguments.integer("n")),
                    .k = static_cast<Symbol>(arguments.integer("k")),
                    .is_lyndon = arguments.optional_integer("lyndon").has_value()};
  const Symbol largest = std::max(beads.k - 1, 0);
  const bool is_empty = beads.n > 0 && beads.k < (beads.accepts(1) ? 1 : 2);
  Family family{
      .count = std::bind_front(count, beads),
      .objection = std::bind_front(objection, beads),
      .length = {beads.n, beads.n},
      .numbers = {0, largest},
      .coding = {.length = static_cast<std::size_t>(beads.n), .largest = largest},
      .orders = {lex_order(beads)},
      .forms = {spelled_form("letters", "The least rotation.")},
      .statistics = {tuples::sum_statistic(std::int64_t{beads.n} * largest),
                     {.name = "period",
                      .definition = "The number of different rotations.",
                      .bounds = {std::min(beads.n, 1), beads.n},
                      .of_object = period,
                      .of_tile = kernels().period}},
      .sample = is_empty ? Sampler() : std::bind_front(sample, beads),
      .maps = {{.name = "reverse",
                .definition = "The least rotation of the word read backwards.",
                .apply =
                    [](ObjectView necklace, Object& image) {
                      image.assign(necklace.rbegin(), necklace.rend());
                      rotate_to_least(image);
                    },
                .is_closed = true},
               {.name = "complement",
                .definition = "The least rotation of the word with K - 1 less each letter.",
                .apply =
                    [largest](ObjectView necklace, Object& image) {
                      image.assign(necklace.begin(), necklace.end());
                      for (Symbol& letter : image) letter = largest - letter;
                      rotate_to_least(image);
                    },
                .is_closed = true}}};
  add_prefix_bounds(family, beads);
  follow_roots(family, beads);
  return family;
}

}  // namespace

BigInt orbits(Beads beads, const std::function<BigInt(Symbol length)>& words) {
  BigInt sum = 0;
  for (Symbol length = 1; length <= beads.n; ++length) {
    if (beads.n % length == 0) sum += words(length) * weight_of(beads.n / length, beads.is_lyndon);
  }
  return sum / beads.n;
}

BigInt count(Beads beads) {
  return beads.n == 0 ? BigInt(1) : orbits(beads, std::bind_front(power, beads.k));
}

FamilyType necklaces_family() {
  return {.name = "necklaces",
          .definition =
              "Words of N letters from 0 to K - 1 that are the least of their rotations "
              "(OEIS A075195).",
          .parameters = {{.name = "n", .definition = "the length", .bounds = {0, 1'000'000}},
                         {.name = "k",
                          .definition = "the number of letters",
                          .bounds = {0, 1'000'000'000}},
                         switch_parameter("lyndon", "only those whose rotations all differ")},
          .make = make,
          .trials = {.example = "4 2",
                     .small = {"0 0", "0 2", "2 0", "1 3", "5 1", "2 2", "6 2", "6 3", "4 5",
                               "14 2", "0 2 --lyndon", "1 3 --lyndon", "3 1 --lyndon",
                               "6 3 --lyndon", "13 2 --lyndon"},
                     .large = {"30 2", "72 2", "36 3 --lyndon", "15 18", "16 17", "4 256", "4 257",
                               "6 1000000000"},
                     .benchmark = "33 2"}};
}

}  // namespace rankwise::detail::necklaces
