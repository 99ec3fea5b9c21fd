find_package(GTest REQUIRED)
include(GoogleTest)

# rankwise_test_program(NAME FOLDERS FOLDER... [SUPPORT FILE...] LIBRARIES LIBRARY...)
function(rankwise_test_program name)
  cmake_parse_arguments(PARSE_ARGV 1 test "" "" "FOLDERS;SUPPORT;LIBRARIES")
  list(TRANSFORM test_FOLDERS APPEND /*.cpp)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${test_FOLDERS})
  add_executable(test_${name} ${sources} ${test_SUPPORT} $<TARGET_OBJECTS:test_assertions>)
  rankwise_own_code(test_${name})
  if(NOT name STREQUAL library)
    rankwise_precompile(test_${name} <gtest/gtest.h>)
  endif()
  # Tests spend their time in the layers, and compile several times faster like this.
  target_compile_options(test_${name} PRIVATE $<$<CONFIG:Release>:-O1>)
  target_link_libraries(test_${name} PRIVATE GTest::gtest_main ${test_LIBRARIES})
  # Open MPI leaks, so the tests that start it cannot look for leaks.
  if(name STREQUAL drivers AND RANKWISE_MPI)
    set(ignore_leaks ENVIRONMENT ASAN_OPTIONS=detect_leaks=0)
  endif()
  gtest_discover_tests(test_${name} DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES
                       PROPERTIES TIMEOUT 300 ${ignore_leaks})
endfunction()

add_library(test_assertions OBJECT support/assertions.cpp)
rankwise_own_code(test_assertions)
target_link_libraries(test_assertions PRIVATE GTest::gtest)

rankwise_join_folders(small kernels/base kernels/tiles kernels/model kernels/structures
                      kernels/methods kernels/theory)
rankwise_test_program(kernels FOLDERS kernels conformance LIBRARIES rankwise_families)
rankwise_test_program(engine FOLDERS engine LIBRARIES rankwise_engine rankwise_families)
rankwise_test_program(library FOLDERS drivers/library LIBRARIES rankwise::rankwise rankwise_drivers)

# The same tests as in test_engine, for cmake/thread_sanitizer.cmake.
add_executable(test_threads EXCLUDE_FROM_ALL engine/threads_test.cpp $<TARGET_OBJECTS:test_assertions>)
rankwise_own_code(test_threads)
set_target_properties(test_threads PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
target_link_libraries(test_threads PRIVATE GTest::gtest_main rankwise_engine)

# These run the built program; see support/harness.hpp.
rankwise_test_program(drivers FOLDERS drivers/cli drivers/input SUPPORT support/harness.cpp
                      LIBRARIES rankwise_drivers nlohmann_json::nlohmann_json
                                rankwise_dependency::zlib)
add_dependencies(test_drivers rankwise)
target_compile_definitions(
  test_drivers PRIVATE RANKWISE_PROGRAM="$<TARGET_FILE:rankwise>"
                       RANKWISE_MPIRUN="$<$<BOOL:${RANKWISE_MPI}>:${MPIEXEC_EXECUTABLE}>"
                       RANKWISE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
add_subdirectory(package)
if(TARGET rankwise_python)
  add_subdirectory(python)
endif()
if(RANKWISE_MPI)
  add_subdirectory(slurm)
endif()
