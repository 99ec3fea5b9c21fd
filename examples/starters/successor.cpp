// Permutations by B. R. Heap's method, measured beside the built-in orders.
//
//     rankwise mems permutations 8 --plugin starter.cpp

#include <numeric>
#include <rankwise/successor.hpp>
#include <span>

using namespace rankwise::successor;

template <class Storage>
struct Successor {
  int n;
  Array<Storage, int> entries;
  Array<Storage, int> swaps;  // made at each position since a later one moved

  explicit Successor(Parameters p) : n(static_cast<int>(p["n"])), entries(n), swaps(n) {
    std::iota(entries.data(), entries.data() + n, 1);
  }
  bool next() {
    for (int i = 1; i < n; ++i) {
      const int made = swaps[i];
      if (made < i) {
        swap_entries(entries, i % 2 == 0 ? 0 : made, i);
        swaps[i] = made + 1;
        return true;
      }
      swaps[i] = 0;
    }
    return false;
  }
  std::span<const int> object() const { return {entries.data(), entries.size()}; }
};
RANKWISE_SUCCESSOR(starter, Successor);
