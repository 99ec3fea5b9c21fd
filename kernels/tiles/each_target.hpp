// Compiles the file named by RANKWISE_VECTOR_FILE, or its batch (cmake/batches.cmake), once for
// each instruction set. Include it after every ordinary header, and before the *-inl.hpp ones. It
// has no guard, since each pass reads it.

#undef HWY_TARGET_INCLUDE
#ifdef RANKWISE_VECTOR_BATCH
#define HWY_TARGET_INCLUDE RANKWISE_VECTOR_BATCH
#else
#define HWY_TARGET_INCLUDE RANKWISE_VECTOR_FILE
#endif
#include <hwy/foreach_target.h>
// Must follow foreach_target.h.
#include <hwy/highway.h>
