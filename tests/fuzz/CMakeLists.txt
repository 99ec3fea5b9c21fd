# scripts/fuzz configures a build whose every file is instrumented.
function(rankwise_fuzzer name)
  add_executable(${name} ${name}.cpp ${ARGN})
  rankwise_own_code(${name})
  target_link_options(${name} PRIVATE -fsanitize=fuzzer)
endfunction()

rankwise_fuzzer(expression_fuzzer)
target_link_libraries(expression_fuzzer PRIVATE rankwise_engine rankwise_families)

# The readers alone, since the whole program is slow to instrument.
file(GLOB_RECURSE readers CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/drivers/input/*.cpp)
list(FILTER readers EXCLUDE REGEX "/(graph_stream|line_input)\\.cpp$")
set(beneath engine/file/disk kernels/base/assertion kernels/base/big kernels/base/words
            kernels/calc/tree_text kernels/model/arguments kernels/structures/grammars/automaton
            kernels/structures/grammars/grammar kernels/structures/graphs/graph
            kernels/structures/graphs/named kernels/structures/trees/newick
            kernels/structures/trees/tree)
list(TRANSFORM beneath REPLACE ".+" "${PROJECT_SOURCE_DIR}/\\0.cpp")
rankwise_compile_alone(${PROJECT_SOURCE_DIR}/drivers/input/graphs/boost_parsers.cpp)
add_library(fuzzed_readers STATIC ${readers} ${beneath})
rankwise_own_code(fuzzed_readers)
# The lint sees these sources in their layers.
set_target_properties(fuzzed_readers PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
target_link_libraries(
  fuzzed_readers PUBLIC rankwise_dependency::boost_graph rankwise_dependency::gmp
                        rankwise_dependency::utf8proc rankwise_dependency::zlib fmt::fmt)
foreach(reader IN ITEMS grammar graph number poset tree)
  rankwise_fuzzer(${reader}_file_fuzzer readers.cpp)
  target_link_libraries(${reader}_file_fuzzer PRIVATE fuzzed_readers)
endforeach()
