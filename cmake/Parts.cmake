# Each folder of src/ is compiled once. Libraries, commands and tests are put together from these parts.

set(math_library "")
if(UNIX)
  set(math_library m)
endif()

function(quartz_add_part name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/src/${name}/*.c")
  if(sources)
    add_library(quartz_part_${name} OBJECT ${sources})
    target_sources(quartz_internals PRIVATE $<TARGET_OBJECTS:quartz_part_${name}>)
  endif()
endfunction()

# All parts in one archive, from which the linker takes what a command or a test needs.
add_library(quartz_internals STATIC)
target_link_libraries(quartz_internals PUBLIC ${math_library})

# Only for a command that the system gives a tiny stack.
if(UNIX AND NOT APPLE AND NOT ANDROID)
  set(thread_library pthread)
else()
  set(thread_library "")
endif()
target_link_libraries(quartz_internals PUBLIC ${thread_library})

set(parts base bytecode quartz codegen vm stdlib jit api api_source guest atlas z tools)
if(NOT QUARTZ_JIT)
  list(REMOVE_ITEM parts codegen jit)
endif()
foreach(part ${parts})
  quartz_add_part(${part})
endforeach()

# Clang takes many minutes over an instrumented interpreter that dispatches by computed goto, and seconds with a switch.
if(QUARTZ_SANITIZE AND CMAKE_C_COMPILER_ID MATCHES "Clang")
  set_source_files_properties("${PROJECT_SOURCE_DIR}/src/vm/interpreter.c" PROPERTIES COMPILE_DEFINITIONS ZR_PORTABLE)
endif()

# Files that run once, or only after an error, or spend their time in the system or in PCRE2, are compiled for size.
set(cold_files api/failure vm/advice vm/trace)
foreach(name file_attributes filesystem_posix safe_write standard_input write_file_posix)
  list(APPEND cold_files base/${name})
endforeach()
foreach(name array_walkers fs io os pattern re standard system time)
  list(APPEND cold_files stdlib/${name})
endforeach()
# So are those that build SSA: the passes take most of the time of a compilation.
foreach(name arithmetic calls compare control elements instructions intrinsics memory properties variables virtual walk)
  list(APPEND cold_files jit/${name})
endforeach()
if(CMAKE_C_FLAGS_RELEASE STREQUAL tuned_release_flags)
  foreach(file ${cold_files})
    set_source_files_properties(src/${file}.c PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-Os>)
  endforeach()
endif()
