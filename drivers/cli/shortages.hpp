#pragma once

namespace rankwise::detail {

// GMP and FLINT abort when memory runs out, as oneTBB does when a thread will not start, and none
// can be unwound. After this call the process says what it lacked, and exits with status 1.
void report_fatal_shortages();

}  // namespace rankwise::detail
