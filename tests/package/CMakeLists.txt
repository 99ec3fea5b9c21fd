# fetched_test is not here: it builds everything again, so .ci/run uses that build for the sanitizers.

# A consumer could not link to the sanitizers' archives without their flags.
if(NOT RANKWISE_INSTALL OR CMAKE_BUILD_TYPE STREQUAL Sanitizers)
  return()
endif()

function(rankwise_package_test name script)
  add_test(NAME Package.${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/${script} ${PROJECT_BINARY_DIR})
  set_tests_properties(
    Package.${name}
    PROPERTIES TIMEOUT 300 SKIP_RETURN_CODE 77 RESOURCE_LOCK install_manifest
               ENVIRONMENT "CMAKE=${CMAKE_COMMAND};CXX=${CMAKE_CXX_COMPILER};CMAKE_GENERATOR=${CMAKE_GENERATOR}")
endfunction()

rankwise_package_test(InstalledPrefixServesAConsumer installed_test)
rankwise_package_test(DebianPackageRunsTheMainJob debian_test)
rankwise_package_test(SetUpNeedsNoRoot setup_test)

foreach(file IN LISTS RANKWISE_GENERATED)
  cmake_path(GET file FILENAME name)
  add_test(NAME Generated.${name} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
           COMMAND sh -c "diff ${file} \"$0\" || ! echo 'run: cmake --build build --target regenerate'"
                   ${PROJECT_BINARY_DIR}/drivers/docgen/${name})
endforeach()
