// Permutations with k cycles, by c(m, j) = (m - 1) c(m - 1, j) + c(m - 1, j - 1). The arrows
// i -> x[i] chosen so far form cycles and chains, and each open position holds the value that
// starts its chain. A position takes a later one's value, or keeps its own and closes a cycle.
//
// For n = 3 and k = 2: 213, 321, 132.

#include "kernels/families/permutations/prefix.hpp"
#include "kernels/families/permutations/select.hpp"
#include "kernels/methods/recurrence/triangle.hpp"
#include "kernels/model/family.hpp"
#include "kernels/structures/exact/flint_integer.hpp"

// After gmpxx.h, since FLINT defines macros with common names.
#include <flint/arith.h>
#include <algorithm>
#include <utility>
#include "kernels/families/permutations/insertions.hpp"
#include "kernels/methods/recurrence/recurrence_order.hpp"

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

// The cycles are written from their least elements, in the order of those. Edge e puts the new
// element after the one at place e, and the last edge gives it a cycle of its own.
void insert_into_cycles(ObjectView path, Object& permutation) {
  const auto n = static_cast<Symbol>(path.size());
  permutation.resize(2 * path.size());
  Symbol* const written = permutation.data() + n;
  for (Symbol earlier = 0; earlier < n; ++earlier) {
    const Symbol place = path[n - 1 - earlier];
    permutation[earlier] =
        place < earlier ? std::exchange(permutation[written[place]], earlier + 1) : earlier + 1;
    const Symbol after = std::min(place + 1, earlier);
    std::copy_backward(written + after, written + earlier, written + earlier + 1);
    written[after] = earlier;
  }
  permutation.resize(n);
}

Object insertions_into_cycles(ObjectView permutation) {
  Object written;
  std::vector<bool> is_written(permutation.size());
  std::vector<bool> starts_cycle(permutation.size());
  for (Symbol least = 0; least < std::ssize(permutation); ++least) {
    starts_cycle[least] = !is_written[least];
    for (Symbol at = least; !is_written[at]; at = permutation[at] - 1) {
      is_written[at] = true;
      written.push_back(at);
    }
  }
  Object path;
  for (auto element = static_cast<Symbol>(permutation.size()); element-- > 0;) {
    const auto place =
        static_cast<Symbol>(written.erase(std::ranges::find(written, element)) - written.begin());
    path.push_back(starts_cycle[element] ? element : place - 1);
  }
  return path;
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
  family.orders = {
      select_order(
          {.name = "select",
           .definition =
               "From 1 to N in order, each position in turn swaps with a later one, or closes "
               "a cycle by staying. Lexicographic in those choices, staying last.",
           .rank =
               [table](ObjectView permutation) {
                 return table->rank(kBySwaps.path_of(permutation));
               },
           .unrank = unrank},
          CycleGraph{size}, kBySwaps),
      recurrence_order(
          {.definition = "N is put after each element of the written cycles in turn, and then in a "
                         "cycle of its own, in the lists for N - 1 (Nijenhuis and Wilf's SELECT).",
           .n = size.n,
           .k = size.k,
           .edges = stirling,
           .decode = insert_into_cycles,
           .path_of = insertions_into_cycles,
           .decode_lanes = insert_lanes_into_cycles})};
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
