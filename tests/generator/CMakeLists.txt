# Random programs, each run in two ways that must agree.

# The grammar and the judge's prelude are read from here when the programs run.
add_compile_definitions(GENERATOR_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}")

if(builds_drivers)
  add_executable(generator generate.c grammar.c main.c shrink.c trial.c ../runner/expectations.c judge/expressions.c
                           judge/judge.c judge/statements.c judge/tokens.c)
  target_include_directories(generator PRIVATE .)
  target_link_libraries(generator PRIVATE test_system)
  add_dependencies(drivers generator)
endif()

if(QUARTZ_JIT)
  add_driver_test(generator generator --keep "${CMAKE_CURRENT_BINARY_DIR}" 1-360)
else()
  add_driver_test(generator generator --keep "${CMAKE_CURRENT_BINARY_DIR}" --mode interpreted --mode collect 1-80)
endif()

add_executable(format_test format_test.c generate.c grammar.c)
target_include_directories(format_test PRIVATE ../runner ../unit)
target_link_libraries(format_test PRIVATE quartz_internals)
add_dependencies(tests format_test)

add_test(NAME format COMMAND format_test 40 bench examples tests WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")
