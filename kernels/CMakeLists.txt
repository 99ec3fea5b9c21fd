rankwise_vector_files(
  tiles/alphabet.cpp
  tiles/splice.cpp
  families/binary_trees/vector_statistics.cpp
  families/derivations/vector_statistics.cpp
  families/dyck/vector_statistics.cpp
  families/graph_searches/vector_statistics.cpp
  families/labeled_trees/vector_statistics.cpp
  families/lattice_paths/vector_statistics.cpp
  families/partitions/vector_statistics.cpp
  families/permutations/vector_pattern.cpp
  families/permutations/vector_statistics.cpp
  families/plane_partitions/vector_statistics.cpp
  families/plane_trees/vector_statistics.cpp
  families/set_partitions/residues.cpp
  families/set_partitions/vector_statistics.cpp
  families/spanning_trees/vector_statistics.cpp
  families/subsets/vector_statistics.cpp
  families/subspaces/vector_statistics.cpp
  families/tableaux/vector_statistics.cpp
  families/unlabeled_trees/graft.cpp
  families/unlabeled_trees/row_lines.cpp
  families/unlabeled_trees/vector_statistics.cpp)
rankwise_join_folders(structures structures)
rankwise_join_folders(core base tiles model structures/patterns)
rankwise_join_folders(methods methods)
# Boost's compressed graph declares a `get` that hides the one that its disjoint sets need.
rankwise_compile_alone(calc/flow.cpp)

# What the engine may use.
file(GLOB core CONFIGURE_DEPENDS base/*.cpp tiles/*.cpp model/*.cpp structures/patterns/*.cpp
     methods/backtrack/*.cpp methods/merging/*.cpp)
rankwise_layer(rankwise_core ${core})
target_link_libraries(rankwise_core PUBLIC rankwise_dependency::gmp rankwise_dependency::random123
                                           fmt::fmt hwy::hwy)

file(GLOB_RECURSE families CONFIGURE_DEPENDS *.cpp)
list(REMOVE_ITEM families ${core})
rankwise_layer(rankwise_families ${families})
rankwise_precompile(rankwise_families
                    ${CMAKE_CURRENT_SOURCE_DIR}/methods/state_graph/graph_order.hpp)
target_link_libraries(rankwise_families PUBLIC rankwise_core rankwise_dependency::flint)
