# The man page, the bash completion and some files of the checkout come from the program's own tables.
if(NOT RANKWISE_INSTALL)
  return()
endif()

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(write_manual ${sources})
rankwise_own_code(write_manual)
target_compile_options(write_manual PRIVATE -O0)
target_link_libraries(write_manual PRIVATE rankwise_drivers nlohmann_json::nlohmann_json)

set(ranks tests/fixtures/ranks.tsv)
set(generated docs/reference.md include/rankwise/families.hpp
              include/rankwise/more_families.hpp ${ranks})
set(RANKWISE_GENERATED ${generated} PARENT_SCOPE)

set(pages rankwise.1 completion.bash)
set(copies "")
foreach(file IN LISTS generated)
  cmake_path(GET file FILENAME name)
  list(APPEND pages ${name})
  list(APPEND copies COMMAND ${CMAKE_COMMAND} -E copy_if_different ${name} ${PROJECT_SOURCE_DIR}/${file})
endforeach()
add_custom_command(OUTPUT ${pages} COMMAND write_manual ${PROJECT_SOURCE_DIR}/${ranks}
                   DEPENDS write_manual ${PROJECT_SOURCE_DIR}/${ranks})
add_custom_target(manual ALL DEPENDS ${pages})
add_custom_target(regenerate ${copies} DEPENDS manual VERBATIM)
