# The program and its manual, the public headers, the layers' archives and a CMake package. The
# prefix may be moved.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(archives "")
foreach(layer IN ITEMS kernels engine drivers drivers/library)
  get_directory_property(targets DIRECTORY ${layer} BUILDSYSTEM_TARGETS)
  list(APPEND archives ${targets})
endforeach()
list(REMOVE_ITEM archives rankwise)

# On clusters the dependencies come from modules, outside the loader's own path.
set_target_properties(rankwise PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS rankwise)
install(TARGETS ${archives} EXPORT rankwise-targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/rankwise TYPE INCLUDE)
install(FILES LICENSE README.md CONTRIBUTING.md TYPE DOC)
install(DIRECTORY docs examples slurm TYPE DOC USE_SOURCE_PERMISSIONS)
install(FILES ${PROJECT_BINARY_DIR}/drivers/docgen/rankwise.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${PROJECT_BINARY_DIR}/drivers/docgen/completion.bash RENAME rankwise
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)

set(package ${CMAKE_INSTALL_LIBDIR}/cmake/rankwise)
set(version_file ${PROJECT_BINARY_DIR}/package/rankwise-config-version.cmake)
write_basic_package_version_file(${version_file} COMPATIBILITY SameMajorVersion)
install(EXPORT rankwise-targets NAMESPACE rankwise:: DESTINATION ${package})
configure_file(cmake/rankwise-config.cmake package/ @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/package/rankwise-config.cmake cmake/dependencies.cmake
              ${version_file} DESTINATION ${package})
