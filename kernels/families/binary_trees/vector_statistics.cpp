// The statistics of statistics.cpp, over level sequences in lanes. A node's parent in the binary
// tree is the latest node before it whose level is not greater.

#include "kernels/families/binary_trees/binary_trees.hpp"
#include "kernels/tiles/fold-inl.hpp"
#include "kernels/tiles/vector_code.hpp"

RANKWISE_BEGIN_VECTOR_CODE(rankwise::detail::binary_trees)

// The last node is a leaf, and so is any after which the level falls.
template <class V>
struct Leaves {
  V previous = 0;
  V leaves = 1;
  HWY_INLINE void step(V level, std::int64_t) {
    leaves += level < previous;
    previous = level;
  }
  HWY_INLINE V result() const { return leaves; }
};

struct HeadDepths {
  Object of_next;  // by level, the depth that the node after the head would have
  Symbol deepest = 0;
  std::int64_t sum = 0;

  explicit HeadDepths(ObjectView head) : of_next(head.size() + 1) {
    for (const Symbol level : head) {
      const Symbol depth = of_next[level];
      of_next[level] = of_next[level + 1] = depth + 1;
      deepest = std::max(deepest, depth);
      sum += depth;
    }
    of_next.resize(head.empty() ? 1 : head.back() + 2);
  }
};

template <class V>
struct Depths {
  HeadDepths head;
  Lookup<V> below_head;

  explicit Depths(const Tile& tile) : head(tile.head), below_head(head.of_next) {}

  // Gives the depths of the tail's nodes.
  HWY_INLINE void find(const V* levels, auto rows, V* depths) const {
    for (std::size_t j = 0; j < rows; ++j) depths[j] = levels[j];
    below_head.replace(depths, rows);
#pragma GCC unroll 8
    for (std::size_t i = 0; i < rows; ++i) {
      const V of_child = depths[i] + 1;
#pragma GCC unroll 8
      for (std::size_t j = i + 1; j < rows; ++j) {
        depths[j] = choose(levels[i] <= levels[j], of_child, depths[j]);
      }
    }
  }
};

template <class V>
struct Height : Depths<V> {
  using Depths<V>::Depths;

  HWY_INLINE V of_tails(V* levels, auto rows) const {
    V depths[kDeepestTail];
    this->find(levels, rows, depths);
    V deepest = this->head.deepest;
    for (std::size_t j = 0; j < rows; ++j) deepest = max(deepest, depths[j]);
    return deepest + 1;
  }
};

template <class V>
struct PathLength : Depths<V> {
  using Depths<V>::Depths;

  HWY_INLINE V of_tails(V* levels, auto rows) const {
    V depths[kDeepestTail];
    this->find(levels, rows, depths);
    V sum = this->head.sum;
    for (std::size_t j = 0; j < rows; ++j) sum += depths[j];
    return sum;
  }
};

// What a chain of right links, with finished left subtrees, makes of the Strahler number x at its
// end: `least` if x is below `threshold`, and otherwise the larger of x and least + 1.
struct Chain {
  Symbol least = 0;
  Symbol threshold = 1;

  void prepend(Symbol left) {
    if (left < least) return;
    if (left == least) {
      *this = {left + 1, left + 2};
    } else {
      *this = {left, left == least + 1 ? threshold : left};
    }
  }
};

// Nodes are joined to their subtrees from last to first. The head leaves one node unfinished at
// each level up to its last, at the end of a chain.
template <class V>
struct Strahler {
  std::vector<Chain> chains;

  explicit Strahler(const Tile& tile) : chains(tile.head.empty() ? 0 : tile.head.back() + 1) {
    Object finished(tile.head.size() + 1);  // by level, the subtree that awaits its parent
    auto unfinished = static_cast<Symbol>(chains.size());
    for (std::size_t i = tile.head.size(); i-- > 0;) {
      const Symbol level = tile.head[i];
      const Symbol left = std::exchange(finished[level + 1], 0);
      if (level > unfinished) finished[level] = binary_trees::confluence(left, finished[level]);
      if (level == unfinished) chains[level].prepend(left);
      unfinished = std::min(unfinished, level);
    }
  }

  static HWY_INLINE V confluence(V left, V right) { return max(left, right) + (left == right); }

  // The subtree that awaits a parent at this level, if any. No node has level -1, which marks
  // those that have found theirs.
  static HWY_INLINE V take(V level, V* levels, const V* numbers, std::size_t from, std::size_t to) {
    V number = 0;
#pragma GCC unroll 8
    for (std::size_t j = from; j < to; ++j) {
      const auto here = levels[j] == level;
      number = choose(here, numbers[j], number);
      levels[j] = choose(here, V(-1), levels[j]);
    }
    return number;
  }

  HWY_INLINE V of_tails(V* levels, auto depth) const {
    const std::size_t rows = depth;
    V numbers[kDeepestTail];
#pragma GCC unroll 8
    for (std::size_t done = 0; done < rows; ++done) {
      const std::size_t i = rows - 1 - done;
      const V left = take(levels[i] + 1, levels, numbers, i + 1, std::min(i + 2, rows));
      numbers[i] = confluence(left, take(levels[i], levels, numbers, i + 1, rows));
    }
    V number = take(std::ssize(chains), levels, numbers, 0, std::min<std::size_t>(1, rows));
    for (std::int64_t level = std::ssize(chains); level-- > 0;) {
      V right = 0;
#pragma GCC unroll 8
      for (std::size_t j = 0; j < rows; ++j) right = choose(levels[j] == level, numbers[j], right);
      number = confluence(number, right);
      const V least = chains[level].least;
      number = max(number, least + (number >= chains[level].threshold));
    }
    return number;
  }
};

Kernels kernels() {
  return {.height = whole_tail<Height, 4, 5, 6, 7>,
          .leaves = fold<Leaves>,
          .path_length = whole_tail<PathLength, 4, 5, 6, 7>,
          .strahler = whole_tail<Strahler, 4, 5, 6, 7>};
}

RANKWISE_END_VECTOR_CODE

RANKWISE_DISPATCH(rankwise::detail::binary_trees, kernels)
