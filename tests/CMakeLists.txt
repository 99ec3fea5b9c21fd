find_package(GTest REQUIRED)
include(GoogleTest)

# Every .cpp file in a folder joins that folder's test program.
function(rankwise_test_folder folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(NOT sources)
    return()
  endif()
  add_executable(test_${folder} ${sources})
  rankwise_own_code(test_${folder})
  if(NOT folder STREQUAL library)
    rankwise_precompile(test_${folder} <gtest/gtest.h>)
  endif()
  # Tests spend their time in the layers, and compile several times faster like this.
  target_compile_options(test_${folder} PRIVATE $<$<CONFIG:Release>:-O1>)
  target_link_libraries(test_${folder} PRIVATE GTest::gtest_main ${ARGN})
  # Open MPI leaks, so the tests that start it cannot look for leaks.
  if(folder STREQUAL drivers AND RANKWISE_MPI)
    set(ignore_leaks ENVIRONMENT ASAN_OPTIONS=detect_leaks=0)
  endif()
  gtest_discover_tests(test_${folder} DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES
                       PROPERTIES TIMEOUT 300 ${ignore_leaks})
endfunction()

rankwise_test_folder(kernels rankwise_families)
rankwise_test_folder(engine rankwise_engine rankwise_families)
rankwise_test_folder(library rankwise::rankwise rankwise_drivers)

# These run the built program; see drivers/harness.hpp.
rankwise_test_folder(drivers rankwise_drivers nlohmann_json::nlohmann_json)
add_dependencies(test_drivers rankwise)
target_compile_definitions(
  test_drivers PRIVATE RANKWISE_PROGRAM="$<TARGET_FILE:rankwise>"
                       RANKWISE_MPIRUN="$<$<BOOL:${RANKWISE_MPI}>:${MPIEXEC_EXECUTABLE}>"
                       RANKWISE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
add_subdirectory(package)
if(RANKWISE_MPI)
  add_subdirectory(slurm)
endif()
