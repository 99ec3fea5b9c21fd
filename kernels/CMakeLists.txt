file(GLOB core CONFIGURE_DEPENDS core/*.cpp)
rankwise_layer(rankwise_core ${core})
target_link_libraries(rankwise_core PUBLIC rankwise_dependency::gmp rankwise_dependency::random123
                                           fmt::fmt hwy::hwy)

file(GLOB_RECURSE families CONFIGURE_DEPENDS *.cpp)
list(REMOVE_ITEM families ${core})
# Boost's compressed graph declares a `get` that hides the one that its disjoint sets need.
rankwise_compile_alone(calc/flow.cpp)
rankwise_layer(rankwise_families ${families})
rankwise_precompile(rankwise_families ${CMAKE_CURRENT_SOURCE_DIR}/core/graph_order.hpp)
target_link_libraries(rankwise_families PUBLIC rankwise_core rankwise_dependency::flint)
