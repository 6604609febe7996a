# Runs HOST, and compares what it prints with the `// expect:` comments in SOURCE.

file(READ "${SOURCE}" rest)
set(expected "")
while(rest MATCHES "// expect: ([^\n]*\n)(.*)")
  string(APPEND expected "${CMAKE_MATCH_1}")
  set(rest "${CMAKE_MATCH_2}")
endwhile()

execute_process(COMMAND ${EMULATOR} "${HOST}" OUTPUT_VARIABLE printed RESULT_VARIABLE status)
string(REPLACE "\r" "" printed "${printed}")
if(NOT status EQUAL 0 OR expected STREQUAL "" OR NOT printed STREQUAL expected)
  message(FATAL_ERROR "${SOURCE} ended with ${status}, and printed:\n${printed}but should print:\n${expected}")
endif()
