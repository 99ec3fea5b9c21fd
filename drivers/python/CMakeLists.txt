# The package `rankwise`, in python/ of the build folder. It is left out without Python's headers
# and pybind11, unless pip is building it.

if(SKBUILD)
  set(need REQUIRED)
else()
  set(need QUIET)
endif()
# Only its headers are used, and they are quicker to look for than Python.
set(PYBIND11_NOPYTHON ON)
find_package(pybind11 2.10 ${need} CONFIG)
if(pybind11_FOUND)
  find_package(Python 3.10 ${need} COMPONENTS Interpreter Development.Module)
endif()
if(NOT Python_FOUND)
  message(STATUS "Python's headers or pybind11 were not found, so the Python package is left out")
  return()
endif()

set(package ${PROJECT_BINARY_DIR}/python/rankwise)
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
# It never starts MPI, and merely loading some MPI libraries takes over Python's signals.
list(APPEND sources ${PROJECT_SOURCE_DIR}/engine/cluster/no_mpi.cpp)
Python_add_library(rankwise_python MODULE WITH_SOABI ${sources})
rankwise_own_code(rankwise_python)
# On clusters the dependencies come from modules, outside the loader's own path.
set_target_properties(rankwise_python PROPERTIES OUTPUT_NAME _engine LIBRARY_OUTPUT_DIRECTORY ${package}
                      CXX_VISIBILITY_PRESET hidden INSTALL_RPATH_USE_LINK_PATH ON)
# -O3 would compile pybind11's templates more slowly, and gain nothing.
target_compile_options(rankwise_python PRIVATE $<$<CONFIG:Release>:-O2>)
target_link_libraries(rankwise_python PRIVATE rankwise_drivers pybind11::headers)
# The layers' symbols stay inside, so calls among them are direct, and no plugin binds to one.
target_link_options(rankwise_python PRIVATE LINKER:--exclude-libs,ALL LINKER:--as-needed)

file(GLOB files CONFIGURE_DEPENDS rankwise/*.py rankwise/*.pyi rankwise/py.typed)
foreach(file IN LISTS files)
  cmake_path(GET file FILENAME name)
  add_custom_command(OUTPUT ${package}/${name} DEPENDS ${file} COMMENT ""
                     COMMAND ${CMAKE_COMMAND} -E copy ${file} ${package}/${name})
  target_sources(rankwise_python PRIVATE ${package}/${name})
endforeach()

if(SKBUILD)
  install(TARGETS rankwise_python DESTINATION rankwise)
endif()
set(RANKWISE_PYTHON_PROGRAM ${Python_EXECUTABLE} PARENT_SCOPE)
