# Settings for ASan, UBSan and assertions, as a toolchain file. With optimization, the sanitizers make
# the vector code compile eight times as slowly.
set(CMAKE_BUILD_TYPE Sanitizers CACHE STRING "")
set(CMAKE_CXX_FLAGS_SANITIZERS "-O0 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all"
    CACHE STRING "")
set(RANKWISE_BENCHMARKS OFF CACHE BOOL "")
set(RANKWISE_PYTHON OFF CACHE BOOL "")
set(RANKWISE_SKIPPED_TARGETS HWY_AVX2 CACHE STRING "")
