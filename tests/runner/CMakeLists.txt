# The runner, and one test for each folder of programs in each mode.

add_library(test_system STATIC folder.c process.c toolchain.c $<TARGET_OBJECTS:part_base>)
target_include_directories(test_system PUBLIC .)
if(MATH_LIBRARY)
  target_link_libraries(test_system PUBLIC m)
endif()

add_executable(runner expectations.c judge.c main.c)
target_link_libraries(runner PRIVATE test_system)
add_dependencies(tests runner)

set(modes plain O0 built collect interpreted compiled guesses)

set(toolchain_options "")
if(CMAKE_CROSSCOMPILING_EMULATOR)
  list(JOIN CMAKE_CROSSCOMPILING_EMULATOR " " prefix)
  list(APPEND toolchain_options --prefix "${prefix}")
endif()
set(toolchain_options "${toolchain_options}" PARENT_SCOPE)

set(runner_options ${toolchain_options})
foreach(feature ${MISSING_FEATURES})
  list(APPEND runner_options --without ${feature})
endforeach()

# The patterns after the name are relative to the project's root.
function(add_program_tests name)
  list(TRANSFORM ARGN PREPEND "${PROJECT_SOURCE_DIR}/" OUTPUT_VARIABLE patterns)
  file(GLOB paths CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}" ${patterns})
  if(NOT paths)
    return()
  endif()
  foreach(mode ${modes})
    add_test(NAME ${name}.${mode} COMMAND runner ${runner_options} --mode ${mode} ${paths}
             WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")
  endforeach()
endfunction()

file(GLOB topics CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}/tests" "${PROJECT_SOURCE_DIR}/tests/language/*")
list(FILTER topics EXCLUDE REGEX "\\.qz$")
foreach(folder ${topics} library zircon atlas z native)
  add_program_tests(${folder} tests/${folder})
endforeach()
add_program_tests(samples tests/samples/*.zasm)
add_program_tests(examples examples/*.qz examples/atlas examples/z)
add_program_tests(docs docs/*.md README.md)
add_program_tests(benchmarks bench/programs/*.qz)
