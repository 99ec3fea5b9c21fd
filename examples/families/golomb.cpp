// Golomb rulers: the sets of k marks from 1 to n whose differences are all distinct.
//
//     rankwise stats golomb 66 10 --plugin examples/families/golomb.cpp

#include <rankwise/plugin_family.hpp>

using namespace rankwise::plugin;

struct Ruler {
  __extension__ using Bits = unsigned __int128;

  // Bit d of each is a distance: from the last mark back to another, between any two marks, and
  // from the last mark to a place that would repeat one of those.
  Bits behind, taken, barred;
  int last, room, to_come;  // the last mark, the places after it, and the marks still missing

  static Shape shape(Parameters p) {
    if (p["n"] > 127) throw "n must be at most 127";
    return {.length = p["k"], .numbers = {1, p["n"]}};
  }
  static Ruler root(Parameters p) { return {0, 0, 0, 0, int(p["n"]), int(p["k"])}; }

  void children(auto child) const {
    // The gaps after the next mark all differ, so they need 1 + 2 + ... places.
    const int longest = room - to_come * (to_come - 1) / 2;
    if (longest < 1) return;
    for (Bits open = ~barred & ((Bits{2} << longest) - 2); open != 0; open &= open - 1) {
      const auto low = static_cast<std::uint64_t>(open);
      const int gap = low != 0 ? __builtin_ctzll(low) : 64 + __builtin_ctzll(open >> 64);
      const Bits back = last == 0 ? 0 : (behind | 1) << gap;
      child(last + gap, Ruler{back, taken | back, barred >> gap | taken | back, last + gap,
                              room - gap, to_come - 1});
    }
  }
};
RANKWISE_FAMILY(golomb, Ruler, n, k);
