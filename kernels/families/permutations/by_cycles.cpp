// Permutations with k cycles, by c(m, j) = (m - 1) c(m - 1, j) + c(m - 1, j - 1). The arrows
// i -> x[i] chosen so far form cycles and chains, and each open position holds the value that
// starts its chain. A position takes a later one's value, or keeps its own and closes a cycle.
//
// For n = 3 and k = 2: 213, 321, 132.

#include "kernels/families/permutations/prefix.hpp"
#include "kernels/families/permutations/select.hpp"
#include "kernels/families/permutations/triangle.hpp"
#include "kernels/model/family.hpp"
#include "kernels/structures/exact/flint_integer.hpp"

// After gmpxx.h, since FLINT defines macros with common names.
#include <flint/arith.h>

namespace rankwise::detail::permutations::by_cycles {
namespace {

struct CycleGraph {
  struct State {
    Symbol remaining;
    Symbol cycles;
    auto operator<=>(const State&) const = default;
  };

  Restriction size;

  State start() const { return {size.n, size.k}; }
  static Symbol joins(State state) {
    return state.cycles < state.remaining ? state.remaining - 1 : 0;
  }
  static std::size_t degree(State state) {
    return joins(state) + (state.cycles > 1 || state.remaining == 1 ? 1 : 0);
  }
  static Edge<State> edge(State state, std::size_t index) {
    const auto symbol = static_cast<Symbol>(index);
    const Symbol later = state.remaining - 1;
    if (symbol < joins(state)) return {symbol, {later, state.cycles}};
    return {later, {later, state.cycles - 1}};
  }
};

Triangle::Edges stirling(Symbol m, Symbol) { return {m - 1, 1}; }

BigInt count(Restriction size) {
  if (!size.possible()) return 0;
  return from_flint([size](fmpz* number) { arith_stirling_number_1u(number, size.n, size.k); });
}

Family make(const Arguments& arguments) {
  const Restriction size = Restriction::of(arguments);
  const Lazy<Triangle> table([size] { return Triangle(size.n, size.k, stirling); });
  const auto unrank = [table](const BigInt& rank) {
    Object permutation;
    kBySwaps.decode(table->unrank(rank), permutation);
    return permutation;
  };
  Family family =
      restricted(size, "cycles", [](ObjectView x) { return Arrows(x).take_cycles().count; });
  family.count = computed_once<BigInt>([size] { return count(size); });
  family.orders = {select_order(
      {.name = "select",
       .definition =
           "From 1 to N in order, each position in turn swaps with a later one, or closes "
           "a cycle by staying. Lexicographic in those choices, staying last.",
       .rank =
           [table](ObjectView permutation) { return table->rank(kBySwaps.path_of(permutation)); },
       .unrank = unrank},
      CycleGraph{size}, kBySwaps)};
  for (Map& map : family.maps) map.is_closed = map.name == "inverse";
  // The greatest symbol closes a cycle in either reading.
  const auto make_machine = [size] {
    return std::make_unique<RestrictedPicking<CycleGraph>>(size);
  };
  add_machines(family, {{Reading::cycles, make_machine}, {Reading::swaps, make_machine}});
  return family;
}

}  // namespace

FamilyType permutations_by_cycles_family() {
  return restricted_type(
      "cycles", "The permutations of 1 to N with K cycles, fixed points included (OEIS A132393).",
      make, "12 3");
}

}  // namespace rankwise::detail::permutations::by_cycles
