#include <algorithm>

#include "kernels/families/necklaces/necklaces.hpp"
#include "kernels/tiles/fold-inl.hpp"
#include "kernels/tiles/vector_code.hpp"

RANKWISE_BEGIN_VECTOR_CODE(rankwise::detail::necklaces)

// Tries each divisor of the length, downwards. Nearly always the head rules it out.
template <class V>
struct Period {
  static void run(const Tile& tile, Column& column) {
    using T = typename V::Lane;
    const ObjectView head = tile.head;
    const std::size_t n = tile.code_length();
    const Rows<T> rows = tile.rows<T>();
    T* const out = column.lanes<T>();
    std::fill_n(out, tile.size, static_cast<T>(n));
    for (std::size_t shift = n / 2; shift > 0; --shift) {
      const ObjectView shifted = head.subspan(std::min(shift, head.size()));
      if (!std::equal(shifted.begin(), shifted.end(), head.begin()) || n % shift != 0) continue;
      for (std::size_t lane = 0; lane < tile.size; lane += V::kCount) {
        const V so_far = V::load(out + lane);
        V period = static_cast<std::int64_t>(shift);
        for (std::size_t at = std::max(shift, head.size()); at < n; ++at) {
          const std::size_t back = at - shift;
          const V earlier =
              back < head.size() ? V(head[back]) : V::load(rows[back - head.size()] + lane);
          period = choose(V::load(rows[at - head.size()] + lane) == earlier, period, so_far);
        }
        period.store(out + lane);
      }
    }
  }
};

void period_in_lanes(const Tile& tile, Column& column) { run_in_lanes<Period>(tile, column); }

Kernels kernels() { return {.period = period_in_lanes}; }

RANKWISE_END_VECTOR_CODE

RANKWISE_DISPATCH(rankwise::detail::necklaces, kernels)
