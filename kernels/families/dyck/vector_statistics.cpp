// The statistics of statistics.cpp, over level sequences in lanes.

#include "kernels/families/dyck/dyck.hpp"
#include "kernels/tiles/fold-inl.hpp"
#include "kernels/tiles/vector_code.hpp"

RANKWISE_BEGIN_VECTOR_CODE(rankwise::detail::dyck)

template <class V>
struct Area {
  V sum = 0;
  HWY_INLINE void step(V level, std::int64_t) { sum += level; }
  HWY_INLINE V result() const { return sum; }
};

template <class V>
struct Height {
  V deepest = 0;
  HWY_INLINE void step(V level, std::int64_t) { deepest = max(deepest, level); }
  HWY_INLINE V result() const { return deepest + 1; }
};

// A pair is a peak unless the next one opens inside it. The first step counts the last pair.
template <class V>
struct Peaks {
  V previous = 0;
  V peaks = 0;
  HWY_INLINE void step(V level, std::int64_t) {
    peaks += level <= previous;
    previous = level;
  }
  HWY_INLINE V result() const { return peaks; }
};

template <class V>
struct Returns {
  V zeros = 0;
  HWY_INLINE void step(V level, std::int64_t) { zeros += level == 0; }
  HWY_INLINE V result() const { return zeros; }
};

// Pair i opens after 2i - level symbols.
template <class V>
struct MajorIndex {
  V previous = 0;
  V sum = 0;
  HWY_INLINE void step(V level, std::int64_t index) {
    sum += where(level <= previous, V(2 * index) - level);
    previous = level;
  }
  HWY_INLINE V result() const { return sum; }
};

template <class V>
struct LastRun {
  V last = 0;
  HWY_INLINE void step(V level, std::int64_t) { last = level; }
  HWY_INLINE V result() const { return last + 1; }
};

// For each level, the pairs that it would form with the head.
struct HeadPairs {
  std::int64_t inside = 0;
  Object with_level;

  explicit HeadPairs(const Tile& tile)
      : with_level(tile.head.empty() ? tile.depth()
                                     : std::ranges::max(tile.head) + tile.depth() + 1) {
    for (const Symbol level : tile.head) {
      inside += with_level[level]++;
      if (level > 0) ++with_level[level - 1];
    }
  }
};

template <class V>
struct Dinv {
  HeadPairs head;
  Lookup<V> with_head;

  explicit Dinv(const Tile& tile) : head(tile), with_head(head.with_level) {}

  HWY_INLINE V of_tails(V* levels, auto depth) const {
    V pairs = head.inside;
    for (std::size_t j = 0; j < depth; ++j) {
      pairs += with_head(levels[j]);
      for (std::size_t i = 0; i < j; ++i) pairs += levels[i] - levels[j] <= 1;
    }
    return pairs;
  }
};

// The path bounces back through the tail, and a table of the head finishes the sum.
template <class V>
struct Bounce {
  Object sums;
  Lookup<V> sum_from;

  static Object sums_of(ObjectView head) {
    Object sums(head.size() + 1);
    for (std::size_t i = 0; i < head.size(); ++i) {
      const Symbol touch = static_cast<Symbol>(i) - head[i];
      // Lanes wrap, so a sum may too.
      sums[i + 1] = static_cast<Symbol>(std::int64_t{touch} + sums[touch]);
    }
    return sums;
  }

  explicit Bounce(const Tile& tile) : sums(sums_of(tile.head)), sum_from(sums) {}

  HWY_INLINE V of_tails(V* levels, auto depth) const {
    const std::int64_t head = std::ssize(sums) - 1;
    V touch = head + static_cast<std::int64_t>(depth);
    V sum = 0;
    for (std::size_t row = depth; row-- > 0;) {
      const std::int64_t index = head + static_cast<std::int64_t>(row);
      const auto here = touch == index + 1;
      touch = choose(here, V(index) - levels[row], touch);
      sum += where(here, touch);
    }
    return sum + sum_from(touch);
  }
};

Kernels kernels() {
  return {.area = fold<Area>,
          .height = fold<Height>,
          .peaks = fold<Peaks>,
          .returns = fold<Returns>,
          .major_index = fold<MajorIndex>,
          .dinv = whole_tail<Dinv, 4, 5, 6, 7>,
          .bounce = whole_tail<Bounce, 4, 5, 6, 7>,
          .last_run = fold<LastRun>};
}

RANKWISE_END_VECTOR_CODE

RANKWISE_DISPATCH(rankwise::detail::dyck, kernels)
