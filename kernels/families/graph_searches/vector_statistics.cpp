// The statistics of the three searches, in lanes. Their tiles have no alphabet.

#include <array>

#include "kernels/families/graph_searches/vector_statistics.hpp"
#include "kernels/families/permutations/prefix.hpp"
#include "kernels/tiles/fold-inl.hpp"
#include "kernels/tiles/vector_code.hpp"

RANKWISE_BEGIN_VECTOR_CODE(rankwise::detail::graph_searches)

// So many searches share a pass over the rows, and hide each other's latency.
constexpr std::size_t kTogether = 4;

// Entry c is how many vertices have color c. The last is 0, and stands for all higher colors.
Object class_sizes(ObjectView head) {
  Object sizes(2 + (head.empty() ? 0 : std::ranges::max(head)));
  for (const Symbol color : head) ++sizes[color];
  return sizes;
}

template <class V>
class ColorClasses {
 public:
  static void run(const Tile& tile, Column& column, ClassStatistic wanted, std::size_t colors) {
    const ColorClasses kernel(tile, colors);
    const bool few_colors = colors <= tile.depth();
    auto* const out = column.lanes<typename V::Lane>();
    for (std::size_t lane = 0; lane < tile.size; lane += V::kCount) {
      const Classes found = few_colors ? kernel.color_by_color(lane) : kernel.row_by_row(lane);
      (wanted == ClassStatistic::count ? found.count : found.largest).store(out + lane);
    }
  }

 private:
  struct Classes {
    V count;
    V largest;
  };

  ColorClasses(const Tile& tile, std::size_t colors)
      : rows_(tile.rows<typename V::Lane>()),
        depth_(tile.depth()),
        colors_(colors),
        head_sizes_(class_sizes(tile.head)),
        unseen_(head_sizes_.size() - 1),
        size_in_head_(head_sizes_),
        of_head_{std::ssize(head_sizes_) - std::ranges::count(head_sizes_, 0),
                 std::ranges::max(head_sizes_)} {}

  // It may try a few colors too many, which no row has.
  HWY_INLINE Classes color_by_color(std::size_t lane) const {
    Classes classes{0, 0};
    for (std::size_t first = 1; first <= colors_; first += kTogether) {
      V color[kTogether], size[kTogether];
      for (std::size_t i = 0; i < kTogether; ++i) {
        color[i] = static_cast<std::int64_t>(first + i);
        size[i] = head_sizes_[std::min(first + i, unseen_)];
      }
      for (std::size_t row = 0; row < depth_; ++row) {
        const V here = V::load(rows_[row] + lane);
        for (std::size_t i = 0; i < kTogether; ++i) size[i] += here == color[i];
      }
      for (const V one : size)
        classes = {classes.count + min(one, V(1)), max(classes.largest, one)};
    }
    return classes;
  }

  HWY_INLINE Classes row_by_row(std::size_t lane) const {
    const V highest = static_cast<std::int64_t>(std::min(unseen_, colors_));
    Classes classes = of_head_;
    for (std::size_t row = 0; row < depth_; ++row) {
      const V color = V::load(rows_[row] + lane);
      V before = size_in_head_(min(color, highest));
      for (std::size_t i = 0; i < row; ++i) before += V::load(rows_[i] + lane) == color;
      classes = {classes.count + (before == 0), max(classes.largest, before + 1)};
    }
    return classes;
  }

  Rows<typename V::Lane> rows_;
  std::size_t depth_;
  std::size_t colors_;
  Object head_sizes_;
  std::size_t unseen_;
  Lookup<V> size_in_head_;
  Classes of_head_;
};

// Each chain of the head is drawn together into one step, from a symbol of the tails to a row.
// Then rows leave their cycles one by one, and a row that points to itself ends a cycle.
template <class V>
struct CircuitCycles {
  Object rows_by_symbol;
  std::int64_t closed = 0;
  Lookup<V> row_of;

  explicit CircuitCycles(const Tile& tile)
      : rows_by_symbol(tile.code_length() + 1), row_of(contract(tile)) {}

  ObjectView contract(const Tile& tile) {
    permutations::Arrows arrows(tile.head);
    for (std::size_t row = 0; row < tile.depth(); ++row) {
      const Symbol symbol = tile.tails->get(row, tile.first);
      rows_by_symbol[symbol] = arrows.take_path(symbol).end - 1 - std::ssize(tile.head);
    }
    closed = arrows.take_cycles().count;
    return rows_by_symbol;
  }

  HWY_INLINE V of_tails(V* next, std::size_t depth) const {
    for (std::size_t row = 0; row < depth; ++row) next[row] = row_of(next[row]);
    V cycles = closed;
    for (std::size_t last = depth; last-- > 0;) {
      const V leaving = static_cast<std::int64_t>(last);
      const V beyond = next[last];
      cycles += beyond == leaving;
      for (std::size_t i = 0; i < last; ++i) next[i] = choose(next[i] == leaving, beyond, next[i]);
    }
    return cycles;
  }
};

// All the tails of a tile visit the same vertices. Each lane finds where it goes from each of them,
// and a shuffle of that vertex's weights then gives one byte of the step.
class TailSteps {
 public:
  using Bytes = Lanes<std::uint8_t>;
  struct Sums {
    std::array<std::uint8_t, Bytes::kCount> low, high;
  };

  TailSteps(const Tile& tile, const StepWeights& weights, std::size_t bytes)
      : rows_(tile.rows<std::uint8_t>()), depth_(tile.depth()) {
    for (std::size_t row = 0; row < depth_; ++row) vertices_[row] = rows_[row][0];
    weights_.reserve(bytes * (depth_ + 1));
    for (std::size_t byte = 0; byte < bytes; ++byte) {
      for (std::size_t i = 0; i < depth_; ++i)
        weights_.emplace_back(weights.from(vertices_[i], byte));
      weights_.emplace_back(weights.from(tile.head.empty() ? 0 : tile.head.back(), byte));
    }
  }

  void read(std::size_t lane) {
    for (std::size_t first = 0; first < depth_; first += kTogether) {
      Bytes vertex[kTogether], next[kTogether];
      for (std::size_t i = 0; i < kTogether; ++i) {
        vertex[i] = vertices_[first + i];
        next[i] = 1;  // from the last row
      }
      Bytes from = Bytes::load(rows_[0] + lane);
      for (std::size_t row = 1; row < depth_; ++row) {
        const Bytes to = Bytes::load(rows_[row] + lane);
        for (std::size_t i = 0; i < kTogether; ++i)
          next[i] = choose(from == vertex[i], to, next[i]);
        from = to;
      }
      for (std::size_t i = 0; i < kTogether; ++i) next_[first + i] = next[i];
    }
    next_[depth_] = Bytes::load(rows_[0] + lane);
  }

  Sums sum(std::size_t byte) const {
    const Lookup<Bytes>* const weight_of = &weights_[byte * (depth_ + 1)];
    Bytes low = 0;
    Bytes high = 0;
    for (std::size_t i = 0; i <= depth_; ++i) {
      const Bytes step = weight_of[i](next_[i]);
      low += step;
      high += low < step;
    }
    Sums sums;
    low.store(sums.low.data());
    high.store(sums.high.data());
    return sums;
  }

 private:
  static_assert(kDeepestTail % kTogether == 0);

  // For each vertex of the tails, and then for the last of the head.
  Bytes next_[kDeepestTail + 1];
  std::vector<Lookup<Bytes>> weights_;
  Rows<std::uint8_t> rows_;
  std::size_t depth_;
  std::array<std::uint8_t, kDeepestTail> vertices_{};
};

template <class V>
struct CycleWeight {
  static void run(const Tile& tile, Column& column, const StepWeights* weights) {
    using T = typename V::Lane;
    constexpr std::size_t kCount = TailSteps::Bytes::kCount;
    std::uint32_t shared = weights->least * static_cast<std::uint32_t>(weights->vertices);
    for (std::size_t i = 1; i < tile.head.size(); ++i) {
      shared += weights->from(tile.head[i - 1])[tile.head[i]];
    }
    const std::size_t bytes = std::min(weights->excesses.size(), sizeof(T));
    TailSteps steps(tile, *weights, bytes);
    for (std::size_t lane = 0; lane < tile.size; lane += kCount) {
      T* const out = column.lanes<T>() + lane;
      std::fill_n(out, kCount, static_cast<T>(shared));
      steps.read(lane);
      for (std::size_t byte = 0; byte < bytes; ++byte) {
        const auto [low, high] = steps.sum(byte);
        const auto unit = static_cast<T>(1U << 8 * byte);
        for (std::size_t i = 0; i < kCount; ++i)
          out[i] += static_cast<T>((low[i] + 256U * high[i]) * unit);
      }
    }
  }
};

void color_classes(ClassStatistic statistic, Symbol colors, const Tile& tile, Column& column) {
  run_in_lanes<ColorClasses>(tile, column, statistic, colors);
}

void cycle_weights(const StepWeights& weights, const Tile& tile, Column& column) {
  run_in_lanes<CycleWeight>(tile, column, &weights);
}

SearchKernels search_kernels() {
  return {.color_classes = color_classes,
          .cycle_weights = cycle_weights,
          .circuit_cycles = whole_tail<CircuitCycles>};
}

RANKWISE_END_VECTOR_CODE

RANKWISE_DISPATCH(rankwise::detail::graph_searches, search_kernels)
