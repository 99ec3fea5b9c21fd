# What all of the project's own targets have in common.

include(CheckCXXSymbolExists)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Each instruction set compiles every vector file again, so those without users are left out.
# Lanes<T> also needs a vector length that is known when compiling.
set(skipped HWY_SSSE3 HWY_SSE4 HWY_SVE HWY_SVE2 HWY_SVE_256 HWY_SVE2_128 HWY_RVV
            ${RANKWISE_SKIPPED_TARGETS})
# Only later versions of Highway have these, and the sets that they extend serve as well.
get_target_property(highway_folders hwy::hwy INTERFACE_INCLUDE_DIRECTORIES)
find_file(RANKWISE_HIGHWAY_TARGETS hwy/detect_targets.h HINTS ${highway_folders} REQUIRED)
file(STRINGS ${RANKWISE_HIGHWAY_TARGETS} later REGEX "^#define HWY_(SSE2|AVX3_ZEN4|AVX3_SPR|AVX10_2) ")
list(TRANSFORM later REPLACE "^#define ([A-Z0-9_]+) .*" "\\1")
list(APPEND skipped ${later})
list(JOIN skipped "|" skipped)
set(RANKWISE_VECTOR_DEFINITIONS "HWY_DISABLED_TARGETS=(${skipped})")
# Highway stops with an error if the compiler's flags imply this set and it was not asked for.
check_cxx_symbol_exists(__AVX512VBMI2__ "" RANKWISE_BASELINE_HAS_VBMI2)
if(RANKWISE_BASELINE_HAS_VBMI2)
  list(APPEND RANKWISE_VECTOR_DEFINITIONS HWY_WANT_AVX3_DL)
endif()

function(rankwise_own_code target)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/include)
  target_compile_definitions(${target} PRIVATE ${RANKWISE_VECTOR_DEFINITIONS})
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wno-psabi
                                           $<$<BOOL:${RANKWISE_WERROR}>:-Werror>)
  # A fused multiply-add rounds differently, and no real value may depend on the processor.
  target_compile_options(${target} PRIVATE -ffp-contract=off)
  # g++ 12 sees an overlap that is not there in "text" + std::string (its bug 105329).
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    target_compile_options(${target} PRIVATE -Wno-restrict)
  endif()
  # clang 19 blames the caller for what std::stable_sort uses inside libstdc++ 12.
  if(CMAKE_CXX_COMPILER_ID STREQUAL Clang)
    target_compile_options(${target} PRIVATE -Wno-deprecated-declarations)
  endif()
  rankwise_batch_sources(${target})
endfunction()

# It pays for itself from about five files on.
function(rankwise_precompile target)
  if(RANKWISE_BATCHES)
    target_precompile_headers(${target} PRIVATE ${PROJECT_SOURCE_DIR}/cmake/common_headers.hpp ${ARGN})
  endif()
endfunction()

# A layer is a library that links only to the layers below it.
function(rankwise_layer target)
  add_library(${target} STATIC ${ARGN})
  rankwise_own_code(${target})
  # Python's module holds the layers too. Nothing replaces their functions, so they may be inlined.
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_compile_options(${target} PRIVATE -fno-semantic-interposition)
endfunction()
