// One property of Dyck words in three ways: the number of times that three steps up come in a row.

#include <rankwise/fold.hpp>

using namespace rankwise::plugin;

static int triples_of_object(Object x) {
  int total = 0;
  for (int i = 2; i < x.size(); ++i) total += x[i - 2] & x[i - 1] & x[i];
  return total;
}
RANKWISE_STATISTIC(triples_of_object, 0, 100);

struct Triples {
  int ups = 0;
  int total = 0;

  void step(int bit) {
    ups = (ups + 1) * bit;
    total += ups >= 3 ? 1 : 0;
  }
  int result() const { return total; }
};
RANKWISE_FOLD(triples_folded, Triples, 0, 100);

struct MergedTriples : Triples {
  void simplify() { ups = ups < 2 ? ups : 2; }
};
RANKWISE_FOLD(triples_merged, MergedTriples, 0, 100);
