#include "kernels/model/weighted_sum.hpp"

#include <algorithm>
#include <bit>
#include <utility>
#include "kernels/base/assertion.hpp"

namespace rankwise::detail {
namespace {

// Writes the weights in base 2^bits, sums each digit's place in 32-bit lanes, and joins the sums by
// Horner's rule. In base 10, 37 + 25 would be (3 + 2) * 10 + (7 + 5). The base is the largest at
// which no sum of digits overflows a lane.
struct SumOfPieces {
  int bits = 0;                   // in each piece
  std::vector<TileFunction> low;  // without a sign, the lowest first
  TileFunction top;               // with the sign

  void operator()(const Tile& tile, Column& column) const {
    RANKWISE_ASSERT(column.width() == LaneWidth::eight);
    thread_local Column piece(Bounds{}, LaneWidth::four);
    const auto* const sums = piece.lanes<std::uint32_t>();
    auto* const out = column.lanes<std::uint64_t>();
    const std::size_t size = tile.size;
    top(tile, piece);
    for (std::size_t lane = 0; lane < size; ++lane) {
      out[lane] = static_cast<std::uint64_t>(static_cast<std::int32_t>(sums[lane]));
    }
    for (std::size_t i = low.size(); i-- > 0;) {
      low[i](tile, piece);
      for (std::size_t lane = 0; lane < size; ++lane) out[lane] = (out[lane] << bits) + sums[lane];
    }
  }
};

}  // namespace

void weigh_in_lanes(Statistic& statistic, std::vector<std::int64_t> weights, Symbol terms,
                    const WeightKernel& kernel_for) {
  if (width_for(statistic.bounds.spread()) != LaneWidth::eight) {
    statistic.of_tile = kernel_for(std::move(weights));
    return;
  }
  SumOfPieces sum;
  sum.bits = std::countl_zero(static_cast<std::uint32_t>(terms));
  const std::int64_t base = std::int64_t{1} << sum.bits;
  const Bounds in_top = {-base / 2, base / 2 - 1};
  while (!std::ranges::all_of(weights, std::bind_front(&Bounds::contains, in_top))) {
    std::vector<std::int64_t> lowest;
    for (std::int64_t& weight : weights) {
      lowest.push_back(weight & (base - 1));
      weight >>= sum.bits;
    }
    sum.low.push_back(kernel_for(std::move(lowest)));
  }
  sum.top = kernel_for(std::move(weights));
  statistic.cost *= static_cast<int>(sum.low.size()) + 1;
  statistic.of_tile = std::move(sum);
  statistic.widest_lanes = LaneWidth::eight;
}

}  // namespace rankwise::detail
