cmake_minimum_required(VERSION 3.16)
project(quartz VERSION 0.1.0 LANGUAGES C)

include(cmake/Options.cmake)
include(cmake/Parts.cmake)
include(cmake/Pcre2.cmake)
include(cmake/Commands.cmake)

if(QUARTZ_TESTS)
  enable_testing()
  add_subdirectory(tests EXCLUDE_FROM_ALL)
endif()

if(QUARTZ_TESTS AND UNIX)
  add_subdirectory(bench EXCLUDE_FROM_ALL)
endif()
