# Random programs, each run in two ways that must agree.

add_executable(generator generate.c main.c shrink.c statements.c values.c)
target_link_libraries(generator PRIVATE test_system)
add_dependencies(tests generator)

add_test(NAME generator COMMAND generator ${toolchain_options} 1-360)
