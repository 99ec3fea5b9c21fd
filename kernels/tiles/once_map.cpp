#include "kernels/tiles/once_map.hpp"

namespace rankwise::detail {

// Keys with equal hashes hang in a chain of first children, so those take a loop.
void OnceMap::destroy(Node* node) {
  while (node != nullptr) {
    const std::unique_ptr<Node> owned(node);
    for (std::size_t i = 1; i < node->children.size(); ++i) destroy(node->children[i]);
    node = node->children[0];
  }
}

}  // namespace rankwise::detail
