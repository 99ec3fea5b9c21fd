#pragma once

// Permutations of 1 to n in one-line notation, which is also their code in tiles.

#include <vector>

#include "kernels/families/permutations/multiset.hpp"
#include "kernels/methods/runs/runs.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail::permutations {

// A family with no count and no orders yet, but with the definition, forms, statistics and
// functions of permutations. Families of restricted permutations start from it. Their tiles must
// have an empty head, or else an alphabet: the values that the head lacks, in any order.
Family without_orders(Symbol n);
Object identity(Symbol n);

Order lex_order(Symbol n);
Order plain_changes_order(Symbol n);
Order transposition_order(Symbol n);
Order cool_lex_order(Symbol n);
RunRule plain_changes_runs(Symbol n, double objects);
RunRule transposition_runs(Symbol n, double objects);
// `copies` are those of each symbol.
RunRule cool_lex_runs(const Object& copies, double objects);
std::vector<Form> forms(Symbol n);
std::vector<Statistic> statistics(Symbol n);
// The statistics that keep their meaning where symbols repeat.
struct WordKernels {
  TileKernel inversions;
  TileKernel descents;
  TileKernel major_index;
};
struct Kernels {
  WordKernels word;
  TileKernel cycles;
  TileKernel longest_cycle;
  TileKernel fixed_points;
  TileKernel excedances;
  TileKernel longest_increasing;
};
extern Dispatched<Kernels()> kernels;
std::vector<StatisticFunction> pattern_functions(Symbol n);

// The same for a multiset. A tile's alphabet is the distinct symbols of its tails, ascending.
Order lex_order(const Multiset& content);
Order cool_lex_order(const Multiset& content);
std::vector<Statistic> multiset_statistics(const Multiset& content);
extern Dispatched<WordKernels()> multiset_kernels;
// The inversions with an end in the head of such a tile. They are the same for every tail.
std::int64_t head_inversions(const Tile& tile);

// Finds a number that comes twice, among n numbers from 1 to n.
Objection repetition(ObjectView numbers);

Prefixes lex_prefixes(const Order& lex, Symbol n);
// For any tree that appends.
void add_prefix_bounds(std::vector<Statistic>& all, Symbol n);
void add_prefix_bounds(std::vector<Statistic>& all, const Multiset& content);

}  // namespace rankwise::detail::permutations
