# Each folder of src/ is compiled once, into a part. Libraries, commands and tests are put together from these parts.
# No file is named here: a new one belongs to the part of its folder.

set(math_library "")
if(UNIX)
  set(math_library m)
endif()

# Sets `result` to the C files in and below some folders of src/.
function(quartz_find_sources result)
  set(patterns ${ARGN})
  list(TRANSFORM patterns REPLACE ".+" "${PROJECT_SOURCE_DIR}/src/\\0/*.c")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
  set(${result} "${sources}" PARENT_SCOPE)
endfunction()

# quartz_add_part(NAME FOLDER... [WITHOUT FOLDER...])
function(quartz_add_part name)
  cmake_parse_arguments(PARSE_ARGV 1 part "" "" WITHOUT)
  quartz_find_sources(sources ${part_UNPARSED_ARGUMENTS})
  if(part_WITHOUT)
    quartz_find_sources(others ${part_WITHOUT})
    list(REMOVE_ITEM sources ${others})
  endif()
  add_library(quartz_part_${name} OBJECT ${sources})
  target_sources(quartz_internals PRIVATE $<TARGET_OBJECTS:quartz_part_${name}>)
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

quartz_add_part(base base WITHOUT base/process)
quartz_add_part(process base/process)
quartz_add_part(bytecode bytecode WITHOUT bytecode/assembly)
quartz_add_part(assembly bytecode/assembly)
quartz_add_part(compiler quartz)
quartz_add_part(vm vm)
list(TRANSFORM absent_modules PREPEND stdlib/optional/ OUTPUT_VARIABLE absent_folders)
quartz_add_part(stdlib stdlib WITHOUT ${absent_folders})
if(QUARTZ_JIT)
  quartz_add_part(codegen codegen)
  quartz_add_part(jit jit)
endif()
quartz_add_part(api api WITHOUT api/source)
quartz_add_part(api_source api/source)
quartz_add_part(guests guests)
quartz_add_part(tools tools)

target_include_directories(quartz_part_stdlib PRIVATE "${generated_folder}")
if(has_pcre2)
  target_include_directories(quartz_part_stdlib SYSTEM PRIVATE "${PCRE2_INCLUDE_DIR}")
  target_link_libraries(quartz_internals PUBLIC ${PCRE2_LIBRARY})
endif()

# Clang takes many minutes over an instrumented interpreter that dispatches by computed goto, and seconds with a switch.
if(QUARTZ_SANITIZE AND CMAKE_C_COMPILER_ID MATCHES "Clang")
  quartz_find_sources(sources vm/interpreter)
  set_source_files_properties(${sources} PROPERTIES COMPILE_DEFINITIONS ZR_PORTABLE)
endif()

# These folders, though not those below them, are compiled for size. Their code runs once, or spends its time in the
# system or in PCRE2, or builds SSA, where the passes take most of the time of a compilation.
set(cold_folders
    base/files
    jit/build
    jit/heap
    stdlib
    stdlib/bytecode
    stdlib/system
    stdlib/optional/fs
    stdlib/optional/re
    stdlib/optional/re/compile
    stdlib/optional/time)
if(CMAKE_C_FLAGS_RELEASE STREQUAL tuned_release_flags)
  list(TRANSFORM cold_folders REPLACE ".+" "${PROJECT_SOURCE_DIR}/src/\\0/*.c" OUTPUT_VARIABLE patterns)
  file(GLOB sources ${patterns})
  set_source_files_properties(${sources} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-Os>)
endif()
