set(environment PYTHONPATH=${PROJECT_BINARY_DIR}/python PYTHON=${RANKWISE_PYTHON_PROGRAM}
                RANKWISE=$<TARGET_FILE:rankwise>)

function(rankwise_python_test name)
  add_test(NAME ${name} COMMAND ${ARGN})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${environment}" SKIP_RETURN_CODE 77 TIMEOUT 300)
endfunction()

file(GLOB files CONFIGURE_DEPENDS test_*.py)
foreach(file IN LISTS files)
  cmake_path(GET file STEM name)
  rankwise_python_test(Python.${name} ${CMAKE_CURRENT_SOURCE_DIR}/run ${file})
endforeach()
if(RANKWISE_MPI)
  rankwise_python_test(Slurm.Tutorial ${PROJECT_SOURCE_DIR}/tests/slurm/tutorial_test)
endif()
