# Fuzzing. docs/testing.md describes the targets.

add_library(odd_bytecode STATIC odd_bytecode.c odd_code.c odd_grammar.c tiers.c)
target_link_libraries(odd_bytecode PUBLIC quartz_internals)

add_executable(odd_bytecode_test odd_bytecode_test.c)
target_link_libraries(odd_bytecode_test PRIVATE odd_bytecode)
add_dependencies(tests odd_bytecode_test)
add_test(NAME odd_bytecode COMMAND odd_bytecode_test 300)

# The other targets need a linker that can redirect calls.
if(NOT CMAKE_SYSTEM_NAME STREQUAL "Linux")
  return()
endif()

add_library(fuzz_targets OBJECT target.c world.c zircon_targets.c guest_targets.c json_target.c editor_targets.c)
target_link_libraries(fuzz_targets INTERFACE odd_bytecode)

# These are replaced by world.c.
foreach(function zr_read_file zr_open_descriptor zr_list_folder zr_path_kind zr_full_path zr_change_folder
                 zr_read_descriptor qz_channel_send zr_monotonic_seconds zr_calendar_seconds zr_sleep zr_random_seed)
  target_link_options(fuzz_targets INTERFACE LINKER:--wrap=${function})
endforeach()

add_executable(fuzz_seeded seeded.c)
target_link_libraries(fuzz_seeded PRIVATE fuzz_targets)

add_executable(fuzzer libfuzzer.c)
target_link_libraries(fuzzer PRIVATE fuzz_targets)
target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
