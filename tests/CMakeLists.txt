add_custom_target(tests)

# Each unit/<part>/<name>_test.c is a program of its own, built as the target <part>_<name>_test.
file(GLOB unit_tests CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}/unit" unit/*/*_test.c)
foreach(source ${unit_tests})
  string(REGEX REPLACE "(.*)/(.*)\\.c" "\\1_\\2" name "${source}")
  add_executable(${name} "unit/${source}")
  target_include_directories(${name} PRIVATE unit)
  target_link_libraries(${name} PRIVATE internals)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
  add_dependencies(tests ${name})
  add_test(NAME ${name} COMMAND ${name} WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")
endforeach()

# Without Capstone, the test of the instruction encoder skips itself.
find_path(CAPSTONE_HEADERS capstone/capstone.h)
find_library(CAPSTONE_LIBRARY capstone)
if(CAPSTONE_HEADERS AND CAPSTONE_LIBRARY AND NOT CMAKE_CROSSCOMPILING)
  target_compile_definitions(codegen_encoder_test PRIVATE HAS_CAPSTONE)
  target_include_directories(codegen_encoder_test SYSTEM PRIVATE "${CAPSTONE_HEADERS}")
  target_link_libraries(codegen_encoder_test PRIVATE "${CAPSTONE_LIBRARY}")
endif()

add_subdirectory(runner)
add_subdirectory(commands)
add_subdirectory(hosts)
add_subdirectory(generator)
