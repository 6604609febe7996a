# The runner, and one test for each folder of programs in each mode.

if(builds_drivers)
  add_library(test_system STATIC folder.c process.c toolchain.c $<TARGET_OBJECTS:quartz_part_base>
                                 $<TARGET_OBJECTS:quartz_part_process>)
  target_include_directories(test_system PUBLIC .)
  target_link_libraries(test_system PUBLIC ${math_library} ${thread_library})

  add_executable(runner expectations.c judge.c main.c)
  target_link_libraries(runner PRIVATE test_system)
  add_dependencies(drivers runner)
endif()

set(modes plain collect)
if(QUARTZ_JIT)
  list(APPEND modes interpreted compiled compiled-collect guesses)
endif()

set(runner_options "")
foreach(module ${absent_modules})
  list(APPEND runner_options --without ${module})
endforeach()

# The patterns after the name are relative to the project's root.
function(add_program_tests name)
  list(TRANSFORM ARGN PREPEND "${PROJECT_SOURCE_DIR}/" OUTPUT_VARIABLE patterns)
  file(GLOB paths CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}" ${patterns})
  if(NOT paths)
    return()
  endif()
  foreach(mode ${modes})
    add_driver_test(${name}.${mode} runner ${runner_options} --mode ${mode} ${paths})
  endforeach()
endfunction()

file(GLOB topics CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}/tests" "${PROJECT_SOURCE_DIR}/tests/language/*")
list(FILTER topics EXCLUDE REGEX "\\.qz$|/warnings$")
foreach(folder zircon atlas z)
  add_program_tests(${folder} tests/${folder})
endforeach()
add_program_tests(samples tests/samples/*.zasm tests/samples/*.atlas_asm tests/samples/*.azm)

list(APPEND modes O0 built) # which mean nothing for assembly
foreach(folder ${topics})
  add_program_tests(${folder} tests/${folder})
endforeach()
if(absent_modules)
  add_program_tests(absent_modules tests/absent_modules)
endif()
add_program_tests(examples examples/*.qz examples/ledger/ledger*.qz examples/atlas examples/z)
add_program_tests(docs docs/*.md README.md)
add_program_tests(benchmarks bench/programs/*.qz)

set(modes plain) # these are only checked, never run
add_program_tests(language/warnings tests/language/warnings)
