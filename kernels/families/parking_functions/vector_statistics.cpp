#include "kernels/families/parking_functions/parking_functions.hpp"
#include "kernels/tiles/fold-inl.hpp"
#include "kernels/tiles/vector_code.hpp"

RANKWISE_BEGIN_VECTOR_CODE(rankwise::detail::parking_functions)

template <class V>
struct Area {
  V area = 0;
  HWY_INLINE void step(V preference, std::int64_t index) { area += V(index + 1) - preference; }
  HWY_INLINE V result() const { return area; }
};

// A car's level is the number of cars in earlier rows, less its preference. Cars i < j count if the
// level of j is that of i, or one more where j prefers an earlier place.
template <class V>
struct Dinv {
  static void run(const Tile& tile, Column& column) {
    using T = typename V::Lane;
    const ObjectView head = tile.head;
    const std::size_t first = head.size();
    const std::size_t cars = tile.code_length();
    V preferences[kMostRankedCars];
    V levels_in_head[kMostRankedCars];
    for (std::size_t car = 0; car < first; ++car) {
      std::int64_t level = -head[car];
      for (std::size_t other = 0; other < first; ++other) {
        level += head[other] < head[car] + (other < car ? 1 : 0) ? 1 : 0;
      }
      preferences[car] = head[car];
      levels_in_head[car] = level;
    }
    const Rows<T> rows = tile.rows<T>();
    for (std::size_t lane = 0; lane < tile.size; lane += V::kCount) {
      V levels[kMostRankedCars];
      for (std::size_t car = 0; car < first; ++car) levels[car] = levels_in_head[car];
      for (std::size_t car = first; car < cars; ++car) {
        const V preference = preferences[car] = V::load(rows[car - first] + lane);
        V level = V(static_cast<std::int64_t>(car)) - preference;
        for (std::size_t earlier = 0; earlier < car; ++earlier) {
          const auto overtakes = preference < preferences[earlier];
          levels[earlier] += overtakes;
          level -= overtakes;
        }
        levels[car] = level;
      }
      V pairs = 0;
      for (std::size_t car = 1; car < cars; ++car) {
        const V preference = preferences[car];
        const V level = levels[car];
        for (std::size_t earlier = 0; earlier < car; ++earlier) {
          pairs += level == levels[earlier] + (preference < preferences[earlier]);
        }
      }
      pairs.store(column.lanes<T>() + lane);
    }
  }
};

void dinv_in_lanes(const Tile& tile, Column& column) { run_in_lanes<Dinv>(tile, column); }

Kernels kernels() { return {.area = fold<Area>, .dinv = dinv_in_lanes}; }

RANKWISE_END_VECTOR_CODE

RANKWISE_DISPATCH(rankwise::detail::parking_functions, kernels)
