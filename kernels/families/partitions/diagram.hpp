#pragma once

// What is read from the columns of a partition's diagram.

#include "kernels/families/partitions/partitions.hpp"
#include "kernels/model/statistic.hpp"

namespace rankwise::detail::partitions {

Map conjugate(Size size);
Statistic dimension(Size size);

}  // namespace rankwise::detail::partitions
