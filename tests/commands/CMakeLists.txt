# Tests that drive the built commands and need more than the runner's comments can say.

if(UNIX)
  add_executable(layouts_test layouts_test.c ../runner/expectations.c ../runner/judge.c)
  target_include_directories(layouts_test PRIVATE ../unit)
  target_link_libraries(layouts_test PRIVATE test_system internals)
  add_dependencies(tests layouts_test)
  list(JOIN CMAKE_CROSSCOMPILING_EMULATOR " " prefix)
  add_test(NAME layouts COMMAND layouts_test --prefix "${prefix}" WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")
endif()

if(CMAKE_HOST_UNIX)
  foreach(name commands tools)
    add_test(NAME ${name} COMMAND sh "${CMAKE_CURRENT_SOURCE_DIR}/${name}_test.sh" $<TARGET_FILE:quartz>
                                  $<TARGET_FILE:zircon> ${CMAKE_CROSSCOMPILING_EMULATOR})
  endforeach()
endif()
