# Programs that write files of src/. What they write is checked in, so an ordinary build runs none of them.

add_executable(assemble_library assemble_library.c)
target_link_libraries(assemble_library PRIVATE quartz_internals)
add_custom_target(generate assemble_library src/stdlib/bytecode WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")

add_dependencies(tests assemble_library)
add_test(NAME assembled_library COMMAND assemble_library --check src/stdlib/bytecode
         WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")

# It reads the Unicode Character Database, so it is run by hand. The tests build it so that it cannot go stale.
add_executable(case_tables case_tables.c)
add_dependencies(tests case_tables)
