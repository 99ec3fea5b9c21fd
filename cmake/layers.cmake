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

# Each instruction set compiles every vector file again, so only those with users are named. Later
# processors run the set that theirs extends. Lanes<T> needs a vector length that is known when
# compiling, which rules out SVE.
set(wanted HWY_AVX3 HWY_AVX2 HWY_NEON HWY_EMU128 HWY_SCALAR)
set(RANKWISE_VECTOR_DEFINITIONS "")
# Highway 1.0 stops with an error if the compiler's flags imply this set and it was not asked for.
check_cxx_symbol_exists(__AVX512VBMI2__ "" RANKWISE_BASELINE_HAS_VBMI2)
if(RANKWISE_BASELINE_HAS_VBMI2)
  list(APPEND wanted HWY_AVX3_DL)
  list(APPEND RANKWISE_VECTOR_DEFINITIONS HWY_WANT_AVX3_DL)
endif()
list(REMOVE_ITEM wanted "" ${RANKWISE_SKIPPED_TARGETS})
list(JOIN wanted "|" wanted)
list(APPEND RANKWISE_VECTOR_DEFINITIONS "HWY_DISABLED_TARGETS=(~(${wanted}))")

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
  # Collecting garbage only past 512 MB saves a tenth of g++'s time.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:--param=ggc-min-heapsize=524288>)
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
