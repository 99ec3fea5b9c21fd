file(GLOB_RECURSE sources CONFIGURE_DEPENDS input/*.cpp cli/*.cpp)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
set(unoptimized cli/command_line.cpp input/graphs/boost_parsers.cpp)
rankwise_compile_alone(${unoptimized})
rankwise_join_folders(cli cli)
rankwise_join_folders(input input)
rankwise_layer(rankwise_drivers ${sources})
rankwise_precompile(rankwise_drivers)
target_link_libraries(rankwise_drivers PUBLIC rankwise_engine rankwise_families
                                       PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json
                                               rankwise_dependency::boost_graph
                                               rankwise_dependency::utf8proc
                                               rankwise_dependency::zlib)
# No hot loop is here, and the optimizer would spend half a minute on CLI11 alone.
target_compile_options(rankwise_drivers PRIVATE $<$<CONFIG:Release>:-O1>)
set_source_files_properties(${unoptimized} PROPERTIES COMPILE_OPTIONS -O0 SKIP_PRECOMPILE_HEADERS ON)

# The program carries the files that `plugin new` writes.
file(GLOB starters CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/starters/*.cpp)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${starters})
set(entries "")
foreach(starter IN LISTS starters)
  cmake_path(GET starter STEM kind)
  string(REPLACE _ - kind ${kind})
  file(READ ${starter} text)
  string(APPEND entries "{\"${kind}\", R\"starter(${text})starter\"},\n")
endforeach()
file(CONFIGURE OUTPUT embedded/plugin_starters.inc CONTENT "@entries@" @ONLY)
target_include_directories(rankwise_drivers PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/embedded)

add_executable(rankwise cli/main.cpp)
rankwise_own_code(rankwise)
target_link_libraries(rankwise PRIVATE rankwise_drivers)
