#pragma once

#include <string_view>
#include <vector>

#include "kernels/base/object.hpp"

namespace rankwise::detail {

// The rows of `1 2 / 3`, `1 2; 3` or `[[1,2],[3]]`. Empty rows are left out.
std::vector<Object> read_number_rows(std::string_view text);

}  // namespace rankwise::detail
