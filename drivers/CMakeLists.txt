file(GLOB_RECURSE sources CONFIGURE_DEPENDS input/*.cpp cli/*.cpp)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
set(unoptimized cli/command_line.cpp input/graphs/boost_parsers.cpp)
rankwise_compile_alone(${unoptimized})
rankwise_layer(rankwise_drivers ${sources})
rankwise_precompile(rankwise_drivers)
target_link_libraries(rankwise_drivers PUBLIC rankwise_engine rankwise_families
                                       PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json
                                               rankwise_dependency::boost_graph)
# No hot loop is here, and the optimizer would spend half a minute on CLI11 alone.
target_compile_options(rankwise_drivers PRIVATE $<$<CONFIG:Release>:-O1>)
set_source_files_properties(${unoptimized} PROPERTIES COMPILE_OPTIONS -O0 SKIP_PRECOMPILE_HEADERS ON)

add_executable(rankwise cli/main.cpp)
rankwise_own_code(rankwise)
target_link_libraries(rankwise PRIVATE rankwise_drivers)
