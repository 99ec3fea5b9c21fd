// A grammar is a system of equations for its symbols' power series, and iterating it from 0 reaches
// their least solution (Chomsky and Schützenberger). Only the reader is shared with the family.

#include <utility>

#include "kernels/structures/exact/flint_polynomial.hpp"
#include "kernels/structures/grammars/grammar.hpp"
#include "kernels/theory/subjects.hpp"

namespace rankwise::detail::theory {
namespace {

using derivations::Grammar;
using derivations::Rule;

constexpr Int kMostLimbsMultiplied = 20'000'000;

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
  std::vector<FlintPolynomial> series(grammar.names.size());
  for (const auto& [name, terminal] : grammar.terminals) series[terminal].set(1, 1);
  Int work = 0;
  // Early rounds settle only low coefficients, so they leave out the others.
  for (Int terms = 1, changes = 1; std::exchange(changes, 0) > 0;) {
    if (terms <= n) {
      ++terms;
      ++changes;
    }
    for (std::size_t head = rules.size(); head-- > 0;) {
      FlintPolynomial sum;
      for (const Rule* rule : rules[head]) {
        FlintPolynomial product(1);
        for (const Symbol symbol : rule->body) {
          fmpz_poly_mullow(product.get(), product.get(), series[symbol].get(),
                           std::min(terms, n + 1));
          work += (product.degree() + 1) * (fmpz_poly_max_limbs(product.get()) + 1);
          if (work > kMostLimbsMultiplied) return std::nullopt;
        }
        sum += product;
      }
      if (fmpz_poly_equal(sum.get(), series[head].get()) == 0) ++changes;
      series[head] = std::move(sum);
    }
  }
  return series[Grammar::kStart].coefficient(n);
}

}  // namespace

Theory derivations(const Arguments& arguments) {
  return {.method = "iterating the grammar's system of power series",
          .count = [rules = arguments.input("grammar")->content, n = arguments.integer("n")] {
            return iterate(Grammar::from_text(rules), n);
          }};
}

}  // namespace rankwise::detail::theory
