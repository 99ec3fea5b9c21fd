// By the size of the left subtree, then its rank, then the rank of the right subtree. That is the
// lexicographic order of the left sizes in preorder.
//
// For n = 3 those are 000, 010, 100, 200, 210.

#include <bit>
#include "kernels/families/binary_trees/binary_trees.hpp"
#include "kernels/families/binary_trees/links.hpp"
#include "kernels/methods/state_graph/graph_tiles.hpp"
#include "kernels/structures/trees/tree.hpp"

namespace rankwise::detail::binary_trees {
namespace {

// The table of Catalan numbers takes n * n bits.
constexpr std::int64_t kLargestBySize = 10'000;

class TreeCounts {
 public:
  explicit TreeCounts(Symbol n) {
    require_size(n, kLargestBySize, "ranking in by-size order");
    trees_.resize(n + 1, 1);
    for (Symbol size = 1; size <= n; ++size) {
      trees_[size] = trees_[size - 1];
      scale_exactly(trees_[size], 4 * size - 2, size + 1);
    }
  }

  const BigInt& trees(Symbol size) const { return trees_[size]; }

  // The trees of this size with a smaller left subtree. Counting from the nearer end keeps a whole
  // rank to n log n products.
  BigInt before(Symbol left, Symbol right) const {
    BigInt sum = 0;
    for (Symbol side = 0; side < std::min(left, right + 1); ++side) {
      sum += trees_[side] * trees_[left + right - side];
    }
    return left <= right ? sum : trees_[left + right + 1] - sum;
  }

  // The left size at a rank, which becomes the rank among the trees with that left size.
  Symbol split(Symbol size, BigInt& rank) const {
    BigInt from_end = trees_[size] - rank;
    for (Symbol side = 0;; ++side) {
      const BigInt group = trees_[side] * trees_[size - 1 - side];
      if (rank < group) return side;
      if (from_end <= group) {
        rank = group - from_end;
        return size - 1 - side;
      }
      rank -= group;
      from_end -= group;
    }
  }

 private:
  std::vector<BigInt> trees_;
};

Object right_sizes(ObjectView left) {
  Object right(left.size());
  Object pending{static_cast<Symbol>(left.size())};
  for (std::size_t node = 0; node < left.size(); ++node) {
    right[node] = pending.back() - 1 - left[node];
    pending.pop_back();
    for (const Symbol size : {right[node], left[node]}) {
      if (size > 0) pending.push_back(size);
    }
  }
  return right;
}

void write_sizes(ObjectView left, Object& word) {
  word.assign(2 * left.size(), 0);
  // A `)` is marked ahead of time as 2, and each `(` takes the first place without a mark.
  auto at = word.begin();
  for (const Symbol size : left) {
    for (; *at == 2; ++at) *at = 0;
    at[2 * size + 1] = 2;
    *at++ = 1;
  }
  std::fill(at, word.end(), 0);
}

BigInt rank(ObjectView word) {
  const Object left = trees::descendants_of(forest_of(word));
  const Object right = right_sizes(left);
  const TreeCounts counts(static_cast<Symbol>(left.size()));
  std::vector<BigInt> finished;  // ranks of subtrees whose parent is yet to come
  const auto take = [&](Symbol size) {
    BigInt top = 0;
    if (size == 0) return top;
    top.swap(finished.back());
    finished.pop_back();
    return top;
  };
  for (std::size_t node = left.size(); node-- > 0;) {
    BigInt rank = take(left[node]) * counts.trees(right[node]);
    rank += take(right[node]) + counts.before(left[node], right[node]);
    finished.push_back(std::move(rank));
  }
  return take(static_cast<Symbol>(left.size()));
}

Object left_sizes_at(Symbol n, const BigInt& start) {
  const TreeCounts counts(n);
  Object sizes;
  std::vector<std::pair<Symbol, BigInt>> pending{{n, start}};
  while (!pending.empty()) {
    auto [size, rank] = std::move(pending.back());
    pending.pop_back();
    if (size == 0) continue;
    const Symbol left = sizes.emplace_back(counts.split(size, rank));
    const Symbol right = size - 1 - left;
    pending.emplace_back(right, rank % counts.trees(right));
    pending.emplace_back(left, rank / counts.trees(right));
  }
  return sizes;
}

// The last node with a right subtree moves one node from there to its left. Every later subtree
// was a left chain, the last of its size, and becomes a right chain, the first.
template <class Storage>
class BySizeSuccessor {
 public:
  explicit BySizeSuccessor(const Object& left) : left_(left), right_(right_sizes(left)) {}

  bool next() {
    const auto nodes = static_cast<Symbol>(left_.size());
    // The last node is a leaf in every tree.
    for (Symbol node = nodes - 2; node >= 0; --node) {
      const Symbol right = right_[node];
      if (right == 0) continue;
      const Symbol left = ++left_[node];
      right_[node] = right - 1;
      Symbol later = write_chain(write_chain(node + 1, left), right - 1);
      while (later < nodes) later = write_chain(later, left_[later] + 1);
      return true;
    }
    return false;
  }

  ObjectView object() {
    write_sizes({left_.data(), left_.size()}, word_);
    return word_;
  }

 private:
  Symbol write_chain(Symbol node, Symbol size) {
    for (; size > 0; ++node) {
      left_[node] = 0;
      right_[node] = --size;
    }
    return node;
  }

  ArrayIn<Storage, Symbol> left_;
  ArrayIn<Storage, Symbol> right_;
  Object word_;
};

// The left sizes of fewer than 64 nodes. A left subtree must end within each that holds its parent.
struct SizeGraph {
  struct State {
    Symbol remaining;
    std::uint64_t ends;  // bit i: a left subtree, or the tree, ends i nodes after the next one
    auto operator<=>(const State&) const = default;
  };

  Symbol n;

  State start() const { return {n, std::uint64_t{1} << (n - 1)}; }
  static std::size_t degree(State state) { return std::countr_zero(state.ends) + 1; }
  static Edge<State> edge(State state, std::size_t size) {
    return {static_cast<Symbol>(size),
            {state.remaining - 1, (state.ends | std::uint64_t{1} << size) >> 1}};
  }
};

TileMaker size_tiles(Symbol n) {
  return [n, id = CacheId()] {
    return std::make_unique<GraphTiles<SizeGraph>>(SizeGraph{n}, n,
                                                   std::bind_front(left_sizes_at, n), id);
  };
}

}  // namespace

Order by_size_order(Symbol n) {
  return {.name = "by-size",
          .definition =
              "By the size of the left subtree, then its rank, then the right subtree's rank.",
          .rank = rank,
          .unrank =
              [n](const BigInt& start) {
                Object word;
                write_sizes(left_sizes_at(n, start), word);
                return word;
              },
          .steps = stepping([n]<class Storage>(Storage, const BigInt& start) {
            return BySizeSuccessor<Storage>(left_sizes_at(n, start));
          }),
          .tiles = dyck::level_tiles(n, size_tiles(n), to_levels<&Recodes::from_left_sizes>)};
}

}  // namespace rankwise::detail::binary_trees
