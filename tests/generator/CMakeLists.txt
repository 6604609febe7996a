# Random programs, each run in two ways that must agree.

add_executable(generator generate.c main.c shrink.c statements.c values.c)
target_link_libraries(generator PRIVATE test_system)
add_dependencies(tests generator)

add_test(NAME generator COMMAND generator ${toolchain_options} 1-360)

add_executable(format_test format_test.c generate.c statements.c values.c)
target_include_directories(format_test PRIVATE ../runner ../unit)
target_link_libraries(format_test PRIVATE internals)
add_dependencies(tests format_test)

add_test(NAME format COMMAND format_test 40 bench examples tests WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")
