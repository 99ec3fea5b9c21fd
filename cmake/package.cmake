# `cpack --config build/CPackConfig.cmake` makes a Debian package.

if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()

set(RANKWISE_MAINTAINER "Rankwise" CACHE STRING "The Maintainer field of the package")

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT ${RANKWISE_MAINTAINER})
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "visit every object of a combinatorial family")
set(CPACK_PACKAGE_DESCRIPTION
    "Counts, lists, ranks, samples and searches trees, paths, permutations,\npartitions and the spanning trees of a graph, on a laptop or a cluster.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Plugins need a compiler, and ranks a launcher.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "g++ | c++-compiler")
# The library is static, so a program that links to it needs what the build needed.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS
    "cmake, libtbb-dev, libhdf5-dev, libgmp-dev, libflint-dev, libhwy-dev, libcli11-dev, \
libfmt-dev, nlohmann-json3-dev, libmd-dev, libboost-graph-dev, \
libutf8proc-dev, zlib1g-dev")
if(RANKWISE_MPI)
  string(APPEND CPACK_DEBIAN_PACKAGE_RECOMMENDS ", openmpi-bin")
  string(APPEND CPACK_DEBIAN_PACKAGE_SUGGESTS ", libopenmpi-dev")
endif()
include(CPack)
