# Most of the time to compile or lint a file goes to the library templates that it uses, so a
# folder's files are compiled as one batch, which pays for them once. Two files of one batch and
# namespace therefore cannot have private names in common.

set(RANKWISE_VECTOR_BATCH_SIZE 12)

# Declares the files that are compiled once for each instruction set (kernels/tiles/vector_code.hpp).
# Call this and rankwise_compile_alone before the files' target is made.
function(rankwise_vector_files)
  set_source_files_properties(${ARGN} PROPERTIES RANKWISE_VECTOR ON HEADER_FILE_ONLY ON)
endfunction()

# For files with settings or macros of their own.
function(rankwise_compile_alone)
  set_source_files_properties(${ARGN} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()

# Makes one batch of these folders, for those too small to pay for a batch each.
function(rankwise_join_folders name)
  list(TRANSFORM ARGN APPEND /*.cpp)
  file(GLOB_RECURSE sources ${ARGN})
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${name})
endfunction()

# CMake's unity build would not do here, since Highway reads the whole batch again for each
# instruction set, and must know its name.
function(rankwise_add_vector_batch target number)
  set(batch ${CMAKE_CURRENT_BINARY_DIR}/Unity/${target}_vector_${number}.cpp)
  set(text "#undef HWY_TARGET_INCLUDE\n#define HWY_TARGET_INCLUDE \"${batch}\"\n")
  string(APPEND text "#include <hwy/foreach_target.h>\n#include <hwy/highway.h>\n")
  foreach(source IN LISTS ARGN)
    string(APPEND text "#include \"${source}\"\n")
  endforeach()
  file(CONFIGURE OUTPUT ${batch} CONTENT "@text@" @ONLY)
  target_sources(${target} PRIVATE ${batch})
endfunction()

function(rankwise_batch_sources target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${RANKWISE_BATCHES} UNITY_BUILD_MODE GROUP)
  # g++ takes a batched source for a header, where a member of a private type would be a fault.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)

  get_target_property(sources ${target} SOURCES)
  set(vector_files "")
  foreach(source IN LISTS sources)
    cmake_path(ABSOLUTE_PATH source)
    get_source_file_property(vector ${source} RANKWISE_VECTOR)
    get_source_file_property(joined ${source} UNITY_GROUP)
    if(vector)
      list(APPEND vector_files ${source})
    elseif(NOT joined)
      cmake_path(GET source PARENT_PATH folder)
      cmake_path(RELATIVE_PATH folder BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
      string(MAKE_C_IDENTIFIER ${folder} group)
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endif()
  endforeach()

  set(size 1)
  if(RANKWISE_BATCHES)
    set(size ${RANKWISE_VECTOR_BATCH_SIZE})
  endif()
  list(LENGTH vector_files count)
  foreach(first RANGE 0 ${count} ${size})
    if(first LESS count)
      list(SUBLIST vector_files ${first} ${size} batch)
      rankwise_add_vector_batch(${target} ${first} ${batch})
    endif()
  endforeach()
endfunction()
