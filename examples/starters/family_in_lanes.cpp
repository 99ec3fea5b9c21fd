// Permutations of n in which neighbours differ by at least 2, searched a vector of prefixes at
// once.
//
//     rankwise stats starter 10 --plugin starter.cpp
//     rankwise verify starter 10 --plugin starter.cpp

#include <rankwise/plugin_family.hpp>

using namespace rankwise::plugin;

// Of a prefix. T is 32 bits, or a vector of them, and bit i stands for the number i + 1.
template <class T>
struct State {
  T unused;
  T last;

  static Shape shape(Parameters p) { return {.length = p["n"], .numbers = {1, p["n"]}}; }
  static State root(Parameters p) { return {std::uint32_t((1ULL << p["n"]) - 1), 0}; }

  T choices() const { return unused & ~(last << 1 | last >> 1); }
  State after(T choice) const { return {unused ^ choice, choice}; }
};
RANKWISE_FAMILY_IN_LANES(starter, State, n);
