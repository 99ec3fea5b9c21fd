#pragma once

#include <cstdint>
#include <vector>

#include "kernels/tiles/tile.hpp"

namespace rankwise::detail::graph_searches {

enum class ClassStatistic : std::uint8_t { count, largest };

// The weight of each step of a Hamilton cycle, modulo 2^32 since no lane holds more.
struct StepWeights {
  // Entry `to` is what that step weighs above the least, without so many of its low bytes. Vertices
  // count from 1; it is 0 for a vertex 0, and where no edge leads.
  ObjectView from(std::size_t vertex, std::size_t byte = 0) const {
    return ObjectView(excesses[byte]).subspan(vertex * (vertices + 1), vertices + 1);
  }

  std::size_t vertices = 0;
  std::uint32_t least = 0;
  std::vector<Object> excesses = {};  // a matrix for each byte that is in use
};

// For the current instruction set.
struct SearchKernels {
  void (&color_classes)(ClassStatistic, Symbol colors, const Tile&, Column&);
  void (&cycle_weights)(const StepWeights&, const Tile&, Column&);
  void (&circuit_cycles)(const Tile&, Column&);
};
extern Dispatched<SearchKernels()> search_kernels;

}  // namespace rankwise::detail::graph_searches
