add_test(NAME Slurm.Scripts COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/scripts_test $<TARGET_FILE:rankwise>)
set_tests_properties(Slurm.Scripts PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 600 LABELS slurm)
add_test(NAME Slurm.Requeue COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/requeue_test)
add_test(NAME Slurm.Array COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/array_test $<TARGET_FILE:rankwise>)
