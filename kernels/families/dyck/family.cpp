#include "kernels/model/family.hpp"
#include "kernels/families/dyck/cool_lex.hpp"
#include "kernels/families/dyck/dyck.hpp"
#include "kernels/families/dyck/words.hpp"
#include "kernels/model/mirror.hpp"

namespace rankwise::detail::dyck {
namespace {

Family make(const Arguments& arguments) {
  const auto n = static_cast<Symbol>(arguments.integer("n"));
  Family family{.count = [n] { return catalan(n); },
                .objection = unbalanced,
                .length = {2L * n, 2L * n},
                .numbers = {0, 1},
                .coding = level_coding(n),
                .orders = {lex_order(n), near_perfect_order(n), cool_lex_order(n)},
                .forms = forms(),
                .statistics = statistics(n),
                .sample = std::bind_front(sample, n),
                .figure = mountains,
                .maps = {mirror_image(1)}};
  replay_runs(family, "cool-lex", std::bind_front(cool_lex_runs, n, n));
  return with_prefixes(n, std::move(family));
}

}  // namespace

FamilyType dyck_family() {
  return {
      .name = "dyck",
      .definition = "Balanced words of N pairs of parentheses (OEIS A000108).",
      .parameters = {{.name = "n",
                      .definition = "the number of pairs",
                      .bounds = {0, 100'000'000}}},
      .make = make,
      .trials = {.example = "4",
                 .small = {"0", "1", "2", "3", "4", "5", "6", "7", "8", "9"},
                 .large = {"16", "17", "23", "24", "64", "65", "255", "256", "257", "362", "363"},
                 .benchmark = "18"}};
}

}  // namespace rankwise::detail::dyck
