file(GLOB vector_statistics CONFIGURE_DEPENDS families/*/vector_*.cpp)
rankwise_vector_files(
  ${vector_statistics}
  tiles/alphabet.cpp
  tiles/row_text.cpp
  tiles/splice.cpp
  families/set_partitions/residues.cpp
  families/unlabeled_trees/graft.cpp
  families/unlabeled_trees/row_lines.cpp)
rankwise_join_folders(mathematics structures theory calc methods)
rankwise_join_folders(core base tiles model structures/patterns methods/backtrack methods/merging)
# Each family has its own namespace, so any may share a batch.
file(GLOB folders LIST_DIRECTORIES true families/*)
list(FILTER folders EXCLUDE REGEX "\\.[a-z]+$")
while(folders)
  list(SUBLIST folders 0 4 batch)
  list(REMOVE_ITEM folders ${batch})
  list(GET batch 0 first)
  cmake_path(GET first FILENAME first)
  rankwise_join_folders(from_${first} ${batch})
endwhile()
# Boost's compressed graph declares a `get` that hides the one that its disjoint sets need.
rankwise_compile_alone(calc/flow.cpp)

# What the engine may use.
file(GLOB core CONFIGURE_DEPENDS base/*.cpp tiles/*.cpp model/*.cpp structures/patterns/*.cpp
     methods/backtrack/*.cpp methods/merging/*.cpp)
rankwise_layer(rankwise_core ${core})
target_link_libraries(rankwise_core PUBLIC rankwise_dependency::gmp fmt::fmt hwy::hwy)

file(GLOB_RECURSE families CONFIGURE_DEPENDS *.cpp)
list(REMOVE_ITEM families ${core})
rankwise_layer(rankwise_families ${families})
rankwise_precompile(rankwise_families
                    ${CMAKE_CURRENT_SOURCE_DIR}/methods/state_graph/graph_order.hpp)
target_link_libraries(rankwise_families PUBLIC rankwise_core rankwise_dependency::flint)
