#pragma once

// Cars arrive in turn, and each takes the first free place from its preference on. The preferences
// are a parking function if all find one.

#include "kernels/methods/words/word_rule.hpp"

namespace rankwise::detail::parking_functions {

inline constexpr std::size_t kMostRankedCars = 200;

Order lex_order(Symbol n);
// Its state is the free places, ascending.
SharedWordRule free_place_rule(Symbol n);

struct Kernels {
  TileKernel area;
  TileKernel dinv;  // for at most kMostRankedCars
};
extern Dispatched<Kernels()> kernels;

}  // namespace rankwise::detail::parking_functions
