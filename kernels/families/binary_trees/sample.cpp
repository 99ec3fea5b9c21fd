#include "kernels/families/binary_trees/binary_trees.hpp"
#include "kernels/families/binary_trees/links.hpp"

namespace rankwise::detail::binary_trees {

// Rémy's algorithm. Each new node cuts into a uniformly chosen link, empty or not, and takes what
// hung there as its left or its right subtree. Every tree arises in (n + 1)! ways.
void sample(Symbol n, Random& random, Object& word) {
  Links links(n);
  for (Symbol node = 1; node <= n; ++node) {
    const std::uint64_t choice = random.below(4 * static_cast<std::uint64_t>(node) - 2);
    // Link 0 is the root's; links 2k - 1 and 2k are those of node k.
    const std::uint64_t link = choice / 2;
    Symbol& cut = (link % 2 == 0 ? links.left : links.right)[(link + 1) / 2];
    (choice % 2 == 0 ? links.left : links.right)[node] = std::exchange(cut, node);
  }
  write_word(links.left, links.right, word);
}

}  // namespace rankwise::detail::binary_trees
