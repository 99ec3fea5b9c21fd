// Statistics that are free, but for a small stretch in which each object burns a millisecond.

#include <ctime>
#include <rankwise/plugin.hpp>

using rankwise::plugin::Object;

static int burn() {
  constexpr long kNanoseconds = 1'000'000;
  const auto spent = [] {
    timespec time{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return time.tv_sec * 1'000'000'000L + time.tv_nsec;
  };
  for (const long start = spent(); spent() - start < kNanoseconds;) {
  }
  return 1;
}

// 5040 consecutive permutations of 11, which is 0.013% of them.
static int cliff(Object x) { return x[0] == 5 && x[1] == 1 && x[2] == 2 && x[3] == 3 ? burn() : 0; }
RANKWISE_STATISTIC(cliff);

// 4096 colorings of a path of 30 vertices with 3 colors, all in the first shard.
static int corner(Object x) {
  for (int i = 0; i < 18; ++i) {
    if (x[i] != 1 + i % 2) return 0;
  }
  return burn();
}
RANKWISE_STATISTIC(corner);
