add_custom_target(tests)
set(exit_skipped 77) # see unit/skip.h

# Each unit/<part>/<name>_test.c is a program of its own, built as the target <part>_<name>_test.
file(GLOB unit_tests CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}/unit" unit/*/*_test.c)
foreach(source ${unit_tests})
  string(REGEX REPLACE "(.*)/(.*)\\.c" "\\1_\\2" name "${source}")
  add_executable(${name} "unit/${source}")
  target_include_directories(${name} PRIVATE unit)
  target_link_libraries(${name} PRIVATE quartz_internals)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
  add_dependencies(tests ${name})
  add_test(NAME ${name} COMMAND ${name} WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE ${exit_skipped})
endforeach()

# Leaves a test of the calling folder out of a build that lacks any of the modules after its name. The runner's programs
# need no such line.
function(test_needs_modules test)
  foreach(module ${ARGN})
    if(module IN_LIST absent_modules AND TEST ${test})
      set_tests_properties(${test} PROPERTIES DISABLED ON)
    endif()
  endforeach()
endfunction()

test_needs_modules(api_limits_test json)
test_needs_modules(api_loading_test fs)
test_needs_modules(api_locale_test json)
test_needs_modules(api_output_test fs)
test_needs_modules(api_threads_test json time)

# Few systems have a locale with a decimal comma installed, so one is made. Without it, that test skips itself.
find_program(LOCALEDEF localedef)
if(LOCALEDEF AND NOT CMAKE_CROSSCOMPILING)
  execute_process(COMMAND "${LOCALEDEF}" -c -i "${CMAKE_CURRENT_SOURCE_DIR}/unit/api/comma.locale"
                          "${CMAKE_CURRENT_BINARY_DIR}/comma" OUTPUT_QUIET ERROR_QUIET)
  set_tests_properties(api_locale_test PROPERTIES ENVIRONMENT "LOCPATH=${CMAKE_CURRENT_BINARY_DIR}")
endif()

# Without Capstone, the test of the instruction encoder skips itself.
find_path(CAPSTONE_HEADERS capstone/capstone.h)
find_library(CAPSTONE_LIBRARY capstone)
if(CAPSTONE_HEADERS AND CAPSTONE_LIBRARY AND NOT CMAKE_CROSSCOMPILING)
  target_compile_definitions(codegen_encoder_test PRIVATE HAS_CAPSTONE)
  target_include_directories(codegen_encoder_test SYSTEM PRIVATE "${CAPSTONE_HEADERS}")
  target_link_libraries(codegen_encoder_test PRIVATE "${CAPSTONE_LIBRARY}")
endif()

# A driver is a test program that starts the commands, for which it needs POSIX. A build for another platform borrows
# its drivers from a build for this machine.
set(QUARTZ_NATIVE_BUILD "" CACHE PATH "When cross-compiling, a build for this machine with the target `drivers` made")
add_custom_target(drivers)
add_dependencies(tests drivers)
set(builds_drivers OFF)
if(UNIX AND NOT QUARTZ_NATIVE_BUILD)
  set(builds_drivers ON)
elseif(NOT QUARTZ_NATIVE_BUILD)
  message(STATUS "Without POSIX, the tests that start the commands are left out")
endif()

function(add_driver_test name driver)
  set(options --commands $<TARGET_FILE_DIR:quartz>)
  if(CMAKE_CROSSCOMPILING_EMULATOR)
    list(JOIN CMAKE_CROSSCOMPILING_EMULATOR " " prefix)
    list(APPEND options --prefix "${prefix}")
  endif()
  if(QUARTZ_NATIVE_BUILD)
    set(driver "${QUARTZ_NATIVE_BUILD}/${driver}")
  elseif(NOT builds_drivers)
    return()
  endif()
  add_test(NAME ${name} COMMAND ${driver} ${options} ${ARGN} WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE ${exit_skipped})
endfunction()

add_subdirectory(runner)
add_subdirectory(commands)
add_subdirectory(hosts)
add_subdirectory(generator)
if(QUARTZ_NATIVE_BUILD)
  add_subdirectory(platforms)
endif()
add_subdirectory(fuzz)
