// Words of n letters from 1 to k in which neighbours differ by at least 2.
//
//     rankwise stats starter 8 5 --plugin starter.cpp --by 'x[1]'
//     rankwise verify starter 8 5 --plugin starter.cpp

#include <rankwise/plugin_family.hpp>

using namespace rankwise::plugin;

// Of a prefix.
struct State {
  int letters;
  int last;

  static Shape shape(Parameters p) { return {.length = p["n"], .numbers = {1, p["k"]}}; }
  static State root(Parameters p) { return {int(p["k"]), -1}; }

  // In ascending order of the next number.
  void children(auto child) const {
    for (int next = 1; next <= letters; ++next) {
      if (next <= last - 2 || next >= last + 2) child(next, State{letters, next});
    }
  }
  // Optional, where states recur: equal ones are merged, which gives counts, ranks and samples.
  // Here there is nothing to forget first.
  void simplify() {}
};
RANKWISE_FAMILY(starter, State, n, k);
