#include "kernels/model/statistic.hpp"

namespace rankwise::detail {

std::vector<Statistic> without_kernels(std::vector<Statistic> statistics) {
  for (Statistic& statistic : statistics) statistic.of_tile = nullptr;
  return statistics;
}

}  // namespace rankwise::detail
