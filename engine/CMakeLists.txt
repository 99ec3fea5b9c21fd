file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
if(RANKWISE_MPI)
  list(FILTER sources EXCLUDE REGEX "/no_mpi\\.cpp$")
else()
  list(FILTER sources EXCLUDE REGEX "/mpi\\.cpp$")
endif()
rankwise_layer(rankwise_engine ${sources})
rankwise_precompile(rankwise_engine)
target_link_libraries(rankwise_engine
  PUBLIC rankwise_core TBB::tbb Threads::Threads
  PRIVATE HDF5::HDF5 nlohmann_json::nlohmann_json rankwise_dependency::md)
if(RANKWISE_MPI)
  target_link_libraries(rankwise_engine PRIVATE MPI::MPI_C)
  target_compile_definitions(rankwise_engine PRIVATE OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
endif()
set_source_files_properties(result.cpp PROPERTIES
                            COMPILE_DEFINITIONS RANKWISE_VERSION="${PROJECT_VERSION}")

# The program carries the plugin headers, so plugins compile wherever it is moved.
set(entries "")
foreach(name IN ITEMS plugin.hpp detail/plugin_layout.hpp detail/plugin_loops.hpp)
  set(header ${PROJECT_SOURCE_DIR}/include/rankwise/${name})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${header})
  file(READ ${header} text)
  string(APPEND entries "{\"rankwise/${name}\", R\"header(${text})header\"},\n")
endforeach()
file(CONFIGURE OUTPUT embedded/plugin_headers.inc CONTENT "@entries@" @ONLY)
target_include_directories(rankwise_engine PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/embedded)
target_link_libraries(rankwise_engine PRIVATE ${CMAKE_DL_LIBS})
