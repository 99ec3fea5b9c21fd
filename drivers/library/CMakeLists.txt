file(GLOB sources CONFIGURE_DEPENDS *.cpp)
rankwise_layer(rankwise_library ${sources})
add_library(rankwise::rankwise ALIAS rankwise_library)
set_target_properties(rankwise_library PROPERTIES EXPORT_NAME rankwise)
target_compile_features(rankwise_library PUBLIC cxx_std_20)
target_include_directories(rankwise_library
                           INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_libraries(rankwise_library PUBLIC rankwise_dependency::gmp PRIVATE rankwise_drivers)
