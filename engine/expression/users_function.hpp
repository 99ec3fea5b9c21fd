#pragma once

#include "kernels/model/family.hpp"

namespace rankwise::detail {

// For a program's own statistic, which has only of_object: calls that under the thread's Watch, as
// a plugin's loops do. The statistic must outlive the result.
BatchFunction object_by_object(const Statistic& statistic, const Family& family);

}  // namespace rankwise::detail
