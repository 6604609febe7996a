# Builds the hosts of examples/embed, and each whole C program in the docs, as a user would: from the public headers
# and a library. What they print must be what their `// expect:` comments say.

set_property(DIRECTORY PROPERTY INCLUDE_DIRECTORIES "")

function(add_host name source library)
  add_executable(${name} "${source}")
  target_link_libraries(${name} PRIVATE ${library})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
  add_dependencies(tests ${name})
  add_test(NAME ${name} COMMAND "${CMAKE_COMMAND}" "-DEMULATOR=${CMAKE_CROSSCOMPILING_EMULATOR}" "-DSOURCE=${source}"
           -DHOST=$<TARGET_FILE:${name}> -P "${CMAKE_CURRENT_SOURCE_DIR}/compare.cmake"
           WORKING_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
endfunction()

function(add_hosts_of_page page)
  set(path "${PROJECT_SOURCE_DIR}/docs/${page}.md")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${path}")
  file(READ "${path}" rest)
  set(count 0)
  while(rest MATCHES "\n```c\n(.*)")
    set(rest "${CMAKE_MATCH_1}")
    string(FIND "${rest}" "```" end)
    string(SUBSTRING "${rest}" 0 ${end} program)
    math(EXPR count "${count} + 1")
    set(source "${CMAKE_CURRENT_BINARY_DIR}/${page}_${count}.c")
    file(WRITE "${source}.new" "${program}")
    configure_file("${source}.new" "${source}" COPYONLY) # keeps the date of an unchanged file
    if(program MATCHES "<quartz.h>")
      add_host(host_${page}_${count} "${source}" quartz::quartz)
    else()
      add_host(host_${page}_${count} "${source}" quartz::zircon)
    endif()
  endwhile()
endfunction()

add_hosts_of_page(embedding)
add_hosts_of_page(installing)

set(examples "${PROJECT_SOURCE_DIR}/examples/embed")
add_host(host_plugins "${examples}/plugins.c" quartz::quartz)
test_needs_modules(host_plugins fs)
if(TARGET quartz::quartz_shared)
  add_host(host_hello "${examples}/hello.c" quartz::quartz_shared)
  # Windows looks for a DLL beside the program.
  set_target_properties(host_hello PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
else()
  add_host(host_hello "${examples}/hello.c" quartz::quartz)
endif()

# The bytecode that the guide's last host loads.
file(WRITE "${CMAKE_CURRENT_BINARY_DIR}/answer.qz" "print(6 * 7);\n")
add_test(NAME host_bytecode COMMAND quartz build answer.qz WORKING_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
get_property(hosts DIRECTORY PROPERTY TESTS)
list(FILTER hosts INCLUDE REGEX embedding)
set_tests_properties(host_bytecode PROPERTIES FIXTURES_SETUP bytecode)
set_tests_properties(${hosts} PROPERTIES FIXTURES_REQUIRED bytecode)

find_package(Threads)
if(Threads_FOUND)
  target_link_libraries(api_threads_test PRIVATE Threads::Threads)
  target_link_libraries(api_input_test PRIVATE Threads::Threads)
endif()
target_compile_definitions(api_loading_test PRIVATE QUARTZ_VERSION="${PROJECT_VERSION}")
if(QUARTZ_SANITIZE)
  target_compile_definitions(api_threads_test PRIVATE IS_SANITIZED)
endif()
