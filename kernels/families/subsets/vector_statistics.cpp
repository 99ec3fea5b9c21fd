// The statistics of subsets, combinations and compositions, in lanes.

#include "kernels/families/subsets/subsets.hpp"
#include "kernels/tiles/fold-inl.hpp"
#include "kernels/tiles/vector_code.hpp"

RANKWISE_BEGIN_VECTOR_CODE(rankwise::detail::subsets)

template <class V>
struct Total {
  V total = 0;
  HWY_INLINE void step(V symbol, std::int64_t) { total += symbol; }
  HWY_INLINE V result() const { return total; }
};

// The bit of element a is the a-th from the end, so it counts in a of the running sizes.
template <class V>
struct SumOfBits {
  V size = 0;
  V sum = 0;
  HWY_INLINE void step(V bit, std::int64_t) {
    size += bit;
    sum += size;
  }
  HWY_INLINE V result() const { return sum; }
};

template <class V>
struct LargestGap {
  V previous = 0;
  V largest = 0;
  HWY_INLINE void step(V element, std::int64_t index) {
    if (index > 0) largest = max(largest, element - previous);
    previous = element;
  }
  HWY_INLINE V result() const { return largest; }
};

template <class V>
struct LargestPart {
  V largest = 0;
  HWY_INLINE void step(V part, std::int64_t) { largest = max(largest, part); }
  HWY_INLINE V result() const { return largest; }
};

template <class V>
struct Zeros {
  V zeros = 0;
  HWY_INLINE void step(V part, std::int64_t) { zeros += part == 0; }
  HWY_INLINE V result() const { return zeros; }
};

// Both weight kernels take the weights' low 32 bits, element n first.
template <class V>
struct WeightOfBits {
  const Symbol* weights;
  V total = 0;
  HWY_INLINE void step(V bit, std::int64_t index) { total += where(bit == 1, V(weights[index])); }
  HWY_INLINE V result() const { return total; }

  static void run(const Tile& tile, Column& column, ObjectView weights) {
    std::int64_t of_head = 0;
    for (std::size_t i = 0; i < tile.head.size(); ++i) of_head += tile.head[i] * weights[i];
    fold_tails<V>(tile, column, WeightOfBits{weights.data(), of_head});
  }
};

// Tails hold only the last few elements, whose weights mostly fit a shuffle.
template <class V>
struct WeightOfElements {
  using T = typename V::Lane;

  template <class Table>
  struct FromEnd {
    V n;
    V last_index;  // lanes past the tile's end hold anything
    const Table& table;
    HWY_INLINE V operator()(V element) const { return table(min(n - element, last_index)); }
  };
  struct Permute {
    V weights;
    HWY_INLINE V operator()(V index) const {
      return hn::TableLookupLanes(weights.raw, hn::IndicesFromVec(typename V::Tag(), index.raw));
    }
  };
  struct Gather {
    const T* weights;
    HWY_INLINE V operator()(V index) const {
      const hn::RebindToSigned<typename V::Tag> signed_tag;
      return hn::GatherIndex(typename V::Tag(), weights, hn::BitCast(signed_tag, index.raw));
    }
  };

  template <class Table>
  static HWY_INLINE void add_up(const Tile& tile, Column& column, ObjectView weights,
                                std::int64_t used, const Table& table) {
    std::int64_t of_head = 0;
    for (const Symbol element : tile.head) of_head += weights[weights.size() - element];
    fold_tails<V>(tile, column, Total<V>{of_head},
                  FromEnd<Table>{std::ssize(weights), used - 1, table});
  }

  static void run(const Tile& tile, Column& column, ObjectView weights) {
    if (tile.depth() == 0) return column.fill(tile.size, 0);
    const T* const firsts = tile.rows<T>()[0];
    T smallest = firsts[0];
    // After a head, the tails ascend.
    const std::size_t candidates = tile.head.empty() ? tile.size : 1;
    for (std::size_t lane = 1; lane < candidates; ++lane)
      smallest = std::min(smallest, firsts[lane]);
    const std::size_t used = weights.size() + 1 - smallest;
    if constexpr (sizeof(T) == sizeof(Symbol)) {
      const auto* const table = reinterpret_cast<const T*>(weights.data());
      if (used <= V::kCount && V::kCount <= weights.size()) {
        add_up(tile, column, weights, used, Permute{V::load(table)});
      } else {
        add_up(tile, column, weights, used, Gather{table});
      }
    } else {
      add_up(tile, column, weights, used, Lookup<V>(weights.first(used)));
    }
  }
};

void weigh_bits(ObjectView weights, const Tile& tile, Column& column) {
  run_in_lanes<WeightOfBits>(tile, column, weights);
}

void weigh_elements(ObjectView weights, const Tile& tile, Column& column) {
  run_in_lanes<WeightOfElements>(tile, column, weights);
}

TileFunction weight_kernel(Code code, const Weights& weights) {
  return std::bind_front(code == Code::bits ? weigh_bits : weigh_elements,
                         Object(weights.rbegin(), weights.rend()));
}

Kernels kernels() {
  return {.subset_size = fold<Total>,
          .subset_sum = fold<SumOfBits>,
          .combination_sum = fold<Total>,
          .largest_gap = fold<LargestGap>,
          .largest_part = fold<LargestPart>,
          .zeros = fold<Zeros>};
}

RANKWISE_END_VECTOR_CODE

RANKWISE_DISPATCH(rankwise::detail::subsets, kernels)
RANKWISE_DISPATCH(rankwise::detail::subsets, weight_kernel)
