#pragma once

// The parts that the families of lattice paths share. In all but ballot words, the symbol d is a
// step that rises by d - 1.

#include <vector>

#include "kernels/families/permutations/multiset.hpp"
#include "kernels/methods/runs/runs.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail::lattice_paths {

using permutations::Multiset;

// For paths that never rise above the non-increasing word of the content `highest`, whose steps all
// have width 1. In the paths themselves, a level step has the width `level_width`.
std::vector<Statistic> lukasiewicz_statistics(const Multiset& highest, Symbol level_width = 1);
std::vector<Statistic> motzkin_statistics(const Multiset& highest, Symbol level_width = 1);
std::vector<Statistic> ballot_statistics(Symbol ones, Symbol zeros);
Figure path_figure(Symbol level_width, ObjectView word);

struct StepKernels {
  TileKernel height;
  TileKernel area;
  TileKernel returns;
  TileKernel ups;
  TileKernel peaks;
};
extern Dispatched<StepKernels()> step_kernels;
// For codes of bits, where 1 goes up and 0 goes down.
struct BitKernels {
  TileKernel height;
  TileKernel peaks;
  TileKernel length;
};
extern Dispatched<BitKernels()> bit_kernels;

Order linked_cool_lex_order(const Multiset& content);
// For a content of 0s, 1s and 2s.
Order array_cool_lex_order(const Multiset& content);
// For either of them.
RunRule cool_lex_runs(const Multiset& content, double objects);

// Trees of prefixes, machines and folds. The first is for paths with any number of up steps; those
// with a given content have their tree from ContentWords.
void add_free_step_prefixes(Family& family, const Multiset& highest, Symbol level_width);
void add_lukasiewicz_folds(Family& family, const Multiset& content);
void add_motzkin_folds(Family& family, const Multiset& content);
Family with_ballot_prefixes(Symbol ones, Symbol zeros, Family family);

}  // namespace rankwise::detail::lattice_paths
