# Settings for ThreadSanitizer, as a toolchain file. Only test_threads is built with it, since neither
# MPI nor HDF5 is instrumented. Nor is oneTBB, so the sanitizer could not see it hand a task to a
# thread; each task gets a plain thread instead.
set(CMAKE_BUILD_TYPE Sanitizers CACHE STRING "")
set(CMAKE_CXX_FLAGS_SANITIZERS "-O0 -g1 -fsanitize=thread -DRANKWISE_PLAIN_THREADS" CACHE STRING "")
set(RANKWISE_BENCHMARKS OFF CACHE BOOL "")
set(RANKWISE_PYTHON OFF CACHE BOOL "")
set(RANKWISE_MPI OFF CACHE BOOL "")
set(RANKWISE_SKIPPED_TARGETS "HWY_AVX2;HWY_AVX3;HWY_AVX3_DL" CACHE STRING "")
