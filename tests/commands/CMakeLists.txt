# Tests that drive the built commands and need more than the runner's comments can say.

if(builds_drivers)
  add_executable(layouts_test layouts_test.c ../runner/expectations.c ../runner/judge.c)
  target_include_directories(layouts_test PRIVATE ../unit)
  target_link_libraries(layouts_test PRIVATE test_system quartz_internals)
  add_dependencies(drivers layouts_test)
endif()
add_driver_test(layouts layouts_test)

if(CMAKE_HOST_UNIX)
  foreach(name commands files tools)
    add_test(NAME ${name} COMMAND sh "${CMAKE_CURRENT_SOURCE_DIR}/${name}_test.sh" $<TARGET_FILE:quartz>
                                  $<TARGET_FILE:zircon> ${CMAKE_CROSSCOMPILING_EMULATOR})
  endforeach()
endif()
test_needs_modules(commands fs)
test_needs_modules(files fs)
test_needs_modules(tools time)
