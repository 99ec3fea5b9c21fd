# scripts/setup installs these on Debian and Ubuntu.

# For libraries that ship no CMake package.
function(rankwise_find_library name header library)
  find_path(${name}_INCLUDE_DIR ${header} REQUIRED)
  add_library(rankwise_dependency::${name} INTERFACE IMPORTED)
  target_include_directories(rankwise_dependency::${name} INTERFACE ${${name}_INCLUDE_DIR})
  foreach(each IN LISTS library)
    find_library(${each}_LIBRARY ${each} REQUIRED)
    target_link_libraries(rankwise_dependency::${name} INTERFACE ${${each}_LIBRARY})
  endforeach()
endfunction()

rankwise_find_library(gmp gmpxx.h "gmpxx;gmp")
rankwise_find_library(flint flint/flint.h flint)
rankwise_find_library(md sha256.h md)
rankwise_find_library(zlib zlib.h z)
rankwise_find_library(utf8proc utf8proc.h utf8proc)
# A program takes the archives, since the shared libraries would load ICU at every start. A module
# cannot, since they may not be position-independent.
rankwise_find_library(boost_graph boost/graph/graphviz.hpp "")
foreach(each IN ITEMS boost_graph boost_regex)
  find_library(${each}_LIBRARY NAMES lib${each}.a ${each} NAMES_PER_DIR REQUIRED)
  find_library(${each}_SHARED_LIBRARY ${each} REQUIRED)
  target_link_libraries(
    rankwise_dependency::boost_graph INTERFACE
    $<IF:$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>,${${each}_LIBRARY},${${each}_SHARED_LIBRARY}>)
endforeach()

if(RANKWISE_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI REQUIRED COMPONENTS C)
endif()
find_package(HDF5 1.10.2 REQUIRED COMPONENTS C)
find_package(Threads REQUIRED)
find_package(TBB REQUIRED)
find_package(hwy REQUIRED)
find_package(fmt REQUIRED)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
