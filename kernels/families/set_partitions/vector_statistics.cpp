// The statistics of statistics.cpp, in lanes.

#include "kernels/families/set_partitions/set_partitions.hpp"
#include "kernels/tiles/fold-inl.hpp"
#include "kernels/tiles/vector_code.hpp"

RANKWISE_BEGIN_VECTOR_CODE(rankwise::detail::set_partitions)

template <class V>
struct Blocks {
  V highest = 0;
  HWY_INLINE void step(V block, std::int64_t) { highest = max(highest, block); }
  HWY_INLINE V result() const { return highest; }
};

template <class V>
struct BlockSizes {
  Object in_head;
  Lookup<V> head_size;

  explicit BlockSizes(const Tile& tile)
      : in_head(block_sizes(tile.head, tile.depth())), head_size(in_head) {}

  // The size of the block that a row's element joins, just before it does.
  HWY_INLINE V before(const V* blocks, std::size_t row) const {
    V size = head_size(blocks[row]);
    for (std::size_t earlier = 0; earlier < row; ++earlier) size += blocks[earlier] == blocks[row];
    return size;
  }
};

template <class V>
struct LargestBlock {
  BlockSizes<V> sizes;
  std::int64_t of_head;

  explicit LargestBlock(const Tile& tile) : sizes(tile), of_head(std::ranges::max(sizes.in_head)) {}

  HWY_INLINE V of_tails(V* blocks, auto depth) const {
    V largest = of_head;
    for (std::size_t row = 0; row < depth; ++row) {
      largest = max(largest, sizes.before(blocks, row) + 1);
    }
    return largest;
  }
};

// A block's first element makes a singleton, and its second undoes it.
template <class V>
struct Singletons {
  BlockSizes<V> sizes;
  std::int64_t of_head;

  explicit Singletons(const Tile& tile)
      : sizes(tile), of_head(std::ranges::count(sizes.in_head, 1)) {}

  HWY_INLINE V of_tails(V* blocks, auto depth) const {
    V singletons = of_head;
    for (std::size_t row = 0; row < depth; ++row) {
      const V size = sizes.before(blocks, row);
      singletons += size == 0;
      singletons -= size == 1;
    }
    return singletons;
  }
};

Kernels kernels() {
  return {.blocks = fold<Blocks>,
          .largest_block = whole_tail<LargestBlock, 3, 4, 5>,
          .singletons = whole_tail<Singletons, 3, 4, 5>};
}

RANKWISE_END_VECTOR_CODE

RANKWISE_DISPATCH(rankwise::detail::set_partitions, kernels)
