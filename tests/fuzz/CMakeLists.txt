# scripts/fuzz configures a build whose every file is instrumented.
function(rankwise_fuzzer name)
  add_executable(${name} ${name}.cpp ${ARGN})
  rankwise_own_code(${name})
  target_link_options(${name} PRIVATE -fsanitize=fuzzer)
endfunction()

rankwise_fuzzer(expression_fuzzer)
target_link_libraries(expression_fuzzer PRIVATE rankwise_engine rankwise_families)

# The readers alone, since the whole program is slow to instrument.
file(GLOB readers CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/drivers/input/graphs/*.cpp)
set(beneath drivers/input/line_reader drivers/input/numerals drivers/input/table drivers/input/text
            engine/file/disk kernels/base/assertion kernels/base/big kernels/base/words
            kernels/model/arguments kernels/structures/graphs/graph kernels/structures/graphs/named)
list(TRANSFORM beneath REPLACE ".+" "${PROJECT_SOURCE_DIR}/\\0.cpp")
rankwise_fuzzer(graph_file_fuzzer ${readers} ${beneath})
target_link_libraries(graph_file_fuzzer PRIVATE rankwise_dependency::boost_graph
                                                rankwise_dependency::gmp fmt::fmt)
