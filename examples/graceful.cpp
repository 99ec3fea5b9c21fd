// A graceful labeling gives a tree's n vertices the labels 0 to n - 1, so that its edges have the
// differences 1 to n - 1. The first command prints one beside each tree; the second looks for a
// tree without one.
//
//     rankwise list free-trees 8 --plugin graceful.cpp --as parents --with graceful
//     rankwise stats free-trees 12 --plugin graceful.cpp --where 'len(graceful) == 0'

#include <cstdlib>
#include <rankwise/plugin.hpp>
#include <vector>

using namespace rankwise::plugin;

// Labels the next vertex, whose parent has its label. The masks hold the labels and the differences
// that are taken.
static bool extend(Object::Array parents, std::vector<int>& labels, std::uint64_t used,
                   std::uint64_t differences) {
  const int vertex = static_cast<int>(labels.size());
  if (vertex == parents.size()) return true;
  for (int label = 0; label < parents.size(); ++label) {
    const int difference = vertex == 0 ? 0 : std::abs(label - labels[parents[vertex] - 1]);
    if ((used >> label | differences >> difference) & 1) continue;
    labels.push_back(label);
    if (extend(parents, labels, used | 1ULL << label, differences | 1ULL << difference))
      return true;
    labels.pop_back();
  }
  return false;
}

// Empty if there is none.
static std::vector<int> graceful(Object x) {
  if (x.size() > 64) throw "it takes at most 64 vertices";
  std::vector<int> labels;
  extend(x.array("parents"), labels, 0, 0);
  return labels;
}
RANKWISE_STATISTIC(graceful);
