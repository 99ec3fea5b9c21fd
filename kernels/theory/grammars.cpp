// A grammar is a system of equations for its symbols' power series, and iterating it from 0 reaches
// their least solution (Chomsky and Schützenberger). Only the reader is shared with the family.

#include <flint/fmpz_poly.h>

#include <utility>

#include "kernels/derivations/grammar.hpp"
#include "kernels/exact/flint_integer.hpp"
#include "kernels/theory/subjects.hpp"

namespace rankwise::detail::theory {
namespace {

using derivations::Grammar;
using derivations::Rule;

constexpr Int kMostLimbsMultiplied = 20'000'000;

struct Polynomial {
  Polynomial() { fmpz_poly_init(raw); }
  Polynomial(const Polynomial&) = delete;
  Polynomial& operator=(const Polynomial&) = delete;
  ~Polynomial() { fmpz_poly_clear(raw); }

  fmpz_poly_t raw;
};

// For each nonterminal, its rules that occur in some tree. The others' series might never settle.
std::vector<std::vector<const Rule*>> useful_rules(const Grammar& grammar) {
  std::vector<bool> productive(grammar.nonterminals.size());
  const auto completes = [&](Symbol s) { return grammar.is_terminal(s) || productive[s]; };
  std::vector<bool> reached(grammar.names.size());
  reached[Grammar::kStart] = true;
  std::vector<std::vector<const Rule*>> useful(productive.size());
  std::vector<bool> taken(grammar.rules.size());
  for (bool grew = true; std::exchange(grew, false);) {
    for (std::size_t i = 0; i < taken.size(); ++i) {
      const Rule& rule = grammar.rules[i];
      if (taken[i] || !std::ranges::all_of(rule.body, completes)) continue;
      if (!productive[rule.head]) productive[rule.head] = grew = true;
      if (!reached[rule.head]) continue;
      for (const Symbol symbol : rule.body) reached[symbol] = true;
      useful[rule.head].push_back(&rule);
      taken[i] = grew = true;
    }
  }
  return useful;
}

std::optional<BigInt> iterate(const Grammar& grammar, Int n) {
  const std::vector<std::vector<const Rule*>> rules = useful_rules(grammar);
  std::vector<Polynomial> series(grammar.names.size());
  for (const auto& [name, terminal] : grammar.terminals) {
    fmpz_poly_set_coeff_ui(series[terminal].raw, 1, 1);
  }
  Int work = 0;
  // Early rounds settle only low coefficients, so they leave out the others.
  for (Int terms = 1, changes = 1; std::exchange(changes, 0) > 0;) {
    if (terms <= n) {
      ++terms;
      ++changes;
    }
    for (std::size_t head = rules.size(); head-- > 0;) {
      Polynomial sum;
      for (const Rule* rule : rules[head]) {
        Polynomial product;
        fmpz_poly_one(product.raw);
        for (const Symbol symbol : rule->body) {
          fmpz_poly_mullow(product.raw, product.raw, series[symbol].raw, std::min(terms, n + 1));
          work += product.raw->length * (fmpz_poly_max_limbs(product.raw) + 1);
          if (work > kMostLimbsMultiplied) return std::nullopt;
        }
        fmpz_poly_add(sum.raw, sum.raw, product.raw);
      }
      if (fmpz_poly_equal(sum.raw, series[head].raw) == 0) ++changes;
      fmpz_poly_swap(sum.raw, series[head].raw);
    }
  }
  return from_flint(
      [&](fmpz* count) { fmpz_poly_get_coeff_fmpz(count, series[Grammar::kStart].raw, n); });
}

}  // namespace

Theory derivations(const Arguments& arguments) {
  return {.method = "iterating the grammar's system of power series",
          .count = [rules = arguments.input("grammar")->content, n = arguments.integer("n")] {
            return iterate(Grammar::from_text(rules), n);
          }};
}

}  // namespace rankwise::detail::theory
