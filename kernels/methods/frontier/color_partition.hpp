#pragma once

// A partition of a frontier into color classes gives each slot its class, from 1 by first
// appearance, or 0 if the slot is free.

#include <array>
#include <cstdint>
#include <span>

#include "kernels/methods/frontier/frontier_sweep.hpp"

namespace rankwise::detail::graphs {

// For each class, its new number, or 0 if it has left the frontier.
using ClassNumbers = std::array<std::uint8_t, FrontierSweep::kMostSlots + 1>;

// The vertex joins a class, which may be one above the highest, and the leaving ones go.
inline ClassNumbers join_class(std::span<std::uint8_t> classes,
                               const FrontierSweep::Arrival& arrival, int joined) {
  classes[arrival.slot] = static_cast<std::uint8_t>(joined);
  for (const std::uint8_t slot : arrival.leaving) classes[slot] = 0;
  ClassNumbers renamed{};
  std::uint8_t count = 0;
  for (std::uint8_t& label : classes) {
    if (label != 0 && renamed[label] == 0) renamed[label] = ++count;
    label = renamed[label];
  }
  return renamed;
}

}  // namespace rankwise::detail::graphs
