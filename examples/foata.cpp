// Foata's bijection, which carries the major index to the number of inversions and keeps the
// descents of the inverse. Neither command finds an exception:
//
//     rankwise stats permutations 9 --plugin foata.cpp --where 'inversions(foata(x)) !=
//     major_index' rankwise stats permutations 9 --plugin foata.cpp --where
//     'descents(inverse(foata(x))) != descents(inverse(x))'

#include <algorithm>
#include <rankwise/plugin.hpp>
#include <vector>

using namespace rankwise::plugin;

// Before a letter is appended, the word is cut after each letter that is on the same side of it as
// the word's last, and each piece moves its last letter to its front.
static std::vector<int> foata(Object x) {
  std::vector<int> word;
  word.reserve(x.size());
  for (const int letter : x) {
    const bool ends_above = !word.empty() && word.back() > letter;
    for (auto piece = word.begin(), at = piece; at != word.end(); ++at) {
      if ((*at > letter) != ends_above) continue;
      std::rotate(piece, at, at + 1);
      piece = at + 1;
    }
    word.push_back(letter);
  }
  return word;
}
RANKWISE_MAP(foata);
