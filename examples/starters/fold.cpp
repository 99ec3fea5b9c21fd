// Whether no three numbers in a row ascend, read from left to right.
//
//     rankwise count permutations 12 --plugin starter.cpp --where starter
//     rankwise verify permutations 12 --plugin starter.cpp

#include <rankwise/fold.hpp>

using namespace rankwise::plugin;

struct State {
  int last = INT32_MAX;
  int run = 0;  // of ascending numbers
  int longest = 0;

  void step(int number) {
    run = number > last ? run + 1 : 1;
    longest = run > longest ? run : longest;
    last = number;
  }
  bool result() const { return longest < 3; }

  // Optional: no completion can match, so a search skips them all.
  bool hopeless() const { return longest >= 3; }
  // Optional: forgets what no longer matters, so that equal states merge.
  void simplify() {
    if (hopeless()) last = run = 0;
    longest = hopeless() ? 3 : 0;
  }
};
RANKWISE_FOLD(starter, State);
