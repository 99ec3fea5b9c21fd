#pragma once

// What the families of sets share. A set is its elements, ascending, out of 1 to n.

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <algorithm>
#include "kernels/families/subsets/choice.hpp"
#include "kernels/methods/runs/runs.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail::subsets {

// A family of sets with its definition, forms and figure; the caller adds the rest.
Family family_of_sets(Symbol n, Bounds sizes);
Statistic sum_statistic(Bounds bounds, TileKernel kernel);

Parameter weights_parameter();
// The weight of element i at index i - 1, if the arguments have weights.
using Weights = std::vector<std::int64_t>;
std::optional<Weights> weights_in(const Arguments& arguments);
// For sets of `size` elements, or of any number. It has no kernel yet.
Statistic weight_statistic(const Weights& weights, std::optional<Symbol> size);

// Gives an order that has `unrank` its steps, from Successor<Storage>(size, first set).
template <template <class> class Successor, class Size>
Order with_successor(Size size, Order order) {
  order.steps = stepping([size, unrank = order.unrank]<class Storage>(Storage, const BigInt& rank) {
    return Successor<Storage>(size, unrank(rank));
  });
  return order;
}

// `coding` spells a set in bits, element n first.
std::vector<Order> subset_orders(Symbol n, const Coding& coding);
Order subsets_in_cool_lex(Symbol n);

// `coding` leaves a set as it is.
std::vector<Order> combination_orders(Choice choice, const Coding& coding);
Order combinations_in_cool_lex(Choice choice);

Order compositions_in_gray_order(Symbol n, Symbol k, const Coding& coding, bool suits_tables);

// Each gives the runs of its file's orders to a family that has them.
void replay_subset_lex(Family& family, Symbol n);
void replay_nested_combinations(Family& family, Choice choice);
void replay_cool_lex(Family& family, Symbol n, std::optional<Symbol> k);
// The middle is the elements up to a limit, chosen for so many objects. Sets of any size have no k.
Symbol low_window(Symbol n, std::optional<Symbol> k, double objects);
inline void split_low_elements(Symbol window, ObjectView set, RunFrame& frame) {
  frame.split(set, 0, std::ranges::upper_bound(set, window) - set.begin());
}

// What tiles hold: a subset's bits, or the numbers of a combination or a composition.
enum class Code : std::uint8_t { bits, numbers };
struct Kernels {
  TileKernel subset_size;
  TileKernel subset_sum;
  TileKernel combination_sum;
  TileKernel largest_gap;
  TileKernel largest_part;
  TileKernel zeros;
};
extern Dispatched<Kernels()> kernels;
extern Dispatched<TileFunction(Code code, const Weights& weights)> weight_kernel;

// The default orders' trees of prefixes, the machines, and the statistics' folds.
void add_combination_prefixes(Family& family, Choice choice, const std::optional<Weights>& weights);
void add_composition_prefixes(Family& family, Symbol n, Symbol k);
void add_subset_machines(Family& family, Symbol n, const std::optional<Weights>& weights);

}  // namespace rankwise::detail::subsets
