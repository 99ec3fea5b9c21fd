#pragma once

#include "drivers/cli/request.hpp"

namespace rankwise::detail {

// `verify --plugin`.
ExitStatus verify_plugins(const Request& request);

}  // namespace rankwise::detail
