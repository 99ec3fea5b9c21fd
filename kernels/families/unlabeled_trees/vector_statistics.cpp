// The statistics of statistics.cpp, over drops in lanes, for trees of three nodes or more.

#include <functional>

#include <bit>
#include "kernels/families/unlabeled_trees/branch_decoder.hpp"
#include "kernels/families/unlabeled_trees/unlabeled_trees.hpp"
#include "kernels/tiles/fold-inl.hpp"
#include "kernels/tiles/vector_code.hpp"

RANKWISE_BEGIN_VECTOR_CODE(rankwise::detail::unlabeled)

template <class V>
struct Height {
  V level = 0;
  V deepest = 0;
  HWY_INLINE void step(V drop, std::int64_t) {
    level += V(1) - drop;
    deepest = max(deepest, level);
  }
  HWY_INLINE V result() const { return deepest; }
};

// A drop follows each leaf but the last. A centroid is no leaf, so this serves free trees too.
template <class V>
struct Leaves {
  V leaves = 1;
  HWY_INLINE void step(V drop, std::int64_t) { leaves += min(drop, V(1)); }
  HWY_INLINE V result() const { return leaves; }
};

template <class V>
struct RootDegree {
  V level = 0;
  V children = 0;
  HWY_INLINE void step(V drop, std::int64_t) {
    level += V(1) - drop;
    children += level == 1;
  }
  HWY_INLINE V result() const { return children; }
};

template <class V>
struct PathLength {
  V level = 0;
  V sum = 0;
  HWY_INLINE void step(V drop, std::int64_t) {
    level += V(1) - drop;
    sum += level;
  }
  HWY_INLINE V result() const { return sum; }
};

// The farthest node from the newest one is the deepest so far, or else the one that was farthest.
template <class V>
struct Diameter {
  V above_deepest = 0;
  V farthest = 0;
  V longest = 0;
  HWY_INLINE void step(V drop, std::int64_t) {
    above_deepest += drop;
    farthest = max(farthest - drop, above_deepest) + 1;
    above_deepest = max(above_deepest, V(1)) - 1;
    longest = max(longest, farthest);
  }
  HWY_INLINE V result() const { return longest; }
};

// The head's last drop places the first node of a forest, and the tail is the rest of that forest.
// A tile without a head gets the first drop, which is always 0.
struct Head {
  std::size_t skipped_rows;
  Object parents;
  Symbol first;  // node of the forest
  Symbol hook;   // the node that it hangs from
  Symbol n;

  explicit Head(const Tile& tile)
      : skipped_rows(tile.head.empty() ? 1 : 0),
        parents(tile.head.empty() ? Object{-1, 0} : parents_of_drops(tile.head)),
        first(static_cast<Symbol>(parents.size()) - 1),
        hook(parents.back()),
        n(static_cast<Symbol>(tile.code_length()) + 1) {}

  template <class V>
  HWY_INLINE std::span<V> drops(V* rows, std::size_t depth) const {
    return {rows + skipped_rows, depth - skipped_rows};
  }
};

// A statistic that reads the forest in another code, its sizes or its degrees. Fold<V> starts from
// the Head. By-branch tables exist in that code too; any other tails are recoded in their lanes.
template <template <class> class Fold>
struct Recoding {
  template <class V>
  struct In {
    Head head;
    Fold<V> start;

    explicit In(const Tile& tile) : head(tile), start(head) {}

    static void run(const Tile& tile, Column& column) {
      const In kernel(tile);
      if (auto* const decoder = BranchDecoder::of(tile)) {
        const TailTable& tails = decoder->tails(Fold<V>::kCode);
        fold_tails<V>({.size = tile.size, .tails = &tails, .first = tile.first}, column,
                      kernel.start);
      } else {
        visit_tails<V>(tile, column, kernel, tile.depth());
      }
    }

    HWY_INLINE V of_tails(V* rows, std::size_t depth) const {
      const std::span<V> levels = head.drops(rows, depth);
      V level = 0;
      for (V& row : levels) row = level = level + 1 - row;
      Fold<V> fold = start;
      for (std::size_t node = 0; node <= levels.size(); ++node) {
        fold.step(symbol(node == 0 ? V(0) : levels[node - 1], levels.subspan(node)), 0);
      }
      return fold.result();
    }

    // Of a node at this level, from the levels of the nodes after it.
    static HWY_INLINE V symbol(V level, std::span<const V> later) {
      constexpr bool kSize = Fold<V>::kCode == TailCode::sizes;
      const V of_child = level + 1;
      V least = of_child;
      V count = kSize ? 1 : 0;
      for (const V& next : later) {
        least = min(least, next);
        count += kSize ? least == of_child : (least == of_child) & (next == of_child);
      }
      return count;
    }
  };
};

// The most children of a node, with `kParent` more for each node that has a parent.
template <class V, Symbol kParent>
struct MostNeighbours {
  static constexpr TailCode kCode = TailCode::degrees;
  V most;
  V at_hook;  // it has each node of the forest that is not another's child

  explicit MostNeighbours(const Head& head) {
    Object children(head.first);
    children[0] = -kParent;
    for (Symbol node = 1; node < head.first; ++node) ++children[head.parents[node]];
    most = std::max(std::ranges::max(children), 0);
    at_hook = children[head.hook] + head.n - head.first;
  }
  HWY_INLINE void step(V children, std::int64_t) {
    most = max(most, children);
    at_hook -= children;
  }
  HWY_INLINE V result() const { return max(most, at_hook) + kParent; }
};

template <class V>
using MaxChildren = MostNeighbours<V, 0>;
template <class V>
using MaxDegree = MostNeighbours<V, 1>;

// An edge above s nodes lies on s (n - s) paths.
template <class V>
struct Wiener {
  static constexpr TailCode kCode = TailCode::sizes;
  V n;
  V sum;

  explicit Wiener(const Head& head) : n(head.n) {
    Object size(head.first, 1);
    size[head.hook] += head.n - head.first;
    std::int64_t in_head = 0;
    for (Symbol node = head.first - 1; node > 0; --node) {
      size[head.parents[node]] += size[node];
      in_head += std::int64_t{size[node]} * (head.n - size[node]);
    }
    sum = in_head;
  }
  HWY_INLINE void step(V size, std::int64_t) { sum += V(hn::Mul(size.raw, (n - size).raw)); }
  HWY_INLINE V result() const { return sum; }
};

// A largest independent set lacks one vertex for each edge of a largest matching, which is found
// from the leaves up: a node is matched if it has an unmatched child.
template <class V>
struct Independence {
  Head head;
  Symbol if_hook_matched;
  Symbol otherwise;

  explicit Independence(const Tile& tile) : head(tile) {
    // Bit 0 tells whether a node is matched if the forest matches the hook, and bit 1 if not.
    Object matched(head.first);
    matched[head.hook] = 1;
    if_hook_matched = otherwise = head.n;
    for (Symbol node = head.first; node-- > 0;) {
      if_hook_matched -= matched[node] & 1;
      otherwise -= matched[node] >> 1;
      if (node > 0) matched[head.parents[node]] |= matched[node] ^ 3;
    }
  }

  HWY_INLINE V of_tails(V* rows, std::size_t depth) const {
    const std::span<V> drops = head.drops(rows, depth);
    const auto one = V(1).raw;
    V pairs = 0;
    auto matched = one;  // bit k is for the ancestor k levels above the parent of the last visited
    for (std::size_t row = drops.size(); row-- > 0;) {
      matched = hn::Shl(matched, drops[row].raw);
      pairs += V(hn::And(matched, one));
      matched = hn::Or(hn::ShiftRight<1>(matched), hn::AndNot(matched, one));
    }
    return choose(V(matched) == 0, otherwise, if_hook_matched) - pairs;
  }
};

// Bytes have no products and no shifts by lanes. These statistics' working values never fit one.
template <template <class> class Kernel>
void run_in_wide_lanes(const Tile& tile, Column& column) {
  if (column.width() == LaneWidth::two) {
    Kernel<Lanes<std::uint16_t>>::run(tile, column);
  } else {
    Kernel<Lanes<std::uint32_t>>::run(tile, column);
  }
}

void write_reals(std::span<const std::int64_t> sums, std::int64_t offset, double unit,
                 std::uint64_t* keys) {
  const hn::ScalableTag<std::int64_t> integers;
  const hn::ScalableTag<std::uint64_t> bits;
  const hn::ScalableTag<double> reals;
  std::size_t lane = 0;
  for (; lane + hn::Lanes(reals) <= sums.size(); lane += hn::Lanes(reals)) {
    const auto sum = hn::Add(hn::LoadU(integers, &sums[lane]), hn::Set(integers, offset));
    const auto value = hn::Mul(hn::ConvertTo(reals, sum), hn::Set(reals, unit));
    hn::StoreU(hn::BitCast(bits, value), bits, keys + lane);
  }
  for (; lane < sums.size(); ++lane) {
    keys[lane] = std::bit_cast<std::uint64_t>(static_cast<double>(sums[lane] + offset) * unit);
  }
}

Kernels kernels() {
  return {.height = fold<Height>,
          .leaves = fold<Leaves>,
          .root_degree = fold<RootDegree>,
          .max_children = run_in_lanes<Recoding<MaxChildren>::In>,
          .path_length = fold<PathLength>,
          .max_degree = run_in_lanes<Recoding<MaxDegree>::In>,
          .diameter = fold<Diameter>,
          .wiener = run_in_wide_lanes<Recoding<Wiener>::In>,
          .independence = run_in_wide_lanes<Comparing<Independence>::In>,
          .write_reals = write_reals};
}

RANKWISE_END_VECTOR_CODE

RANKWISE_DISPATCH(rankwise::detail::unlabeled, kernels)
