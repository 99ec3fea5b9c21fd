// A map of a family to itself: the first number moves to the end.
//
//     rankwise stats permutations 6 --plugin starter.cpp --by 'descents(starter(x)) - descents'
//     rankwise stats permutations 6 --plugin starter.cpp --up-to starter

#include <algorithm>
#include <rankwise/plugin.hpp>
#include <vector>

using namespace rankwise::plugin;

static std::vector<int> starter(Object x) {
  std::vector<int> image(x.begin(), x.end());
  if (!image.empty()) std::rotate(image.begin(), image.begin() + 1, image.end());
  return image;
}
RANKWISE_MAP(starter);
