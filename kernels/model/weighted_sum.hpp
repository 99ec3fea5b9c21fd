#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "kernels/model/statistic.hpp"

namespace rankwise::detail {

// Given weights, makes a function that sums each object's share of them, modulo 2^32.
using WeightKernel = std::function<TileFunction(std::vector<std::int64_t>)>;

// Sets of_tile in a statistic that sums at most `terms` of the weights. If its spread passes 2^32,
// the weights are cut into pieces so short that the kernel sums each exactly.
void weigh_in_lanes(Statistic& statistic, std::vector<std::int64_t> weights, Symbol terms,
                    const WeightKernel& kernel_for);

}  // namespace rankwise::detail
