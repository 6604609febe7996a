# In another project, our targets and functions share its names, and we inherit its variables and flags. So each name
# here starts with one of ours, and each variable is set before it is read.
cmake_minimum_required(VERSION 3.16)
set(release_flags_given "${CMAKE_C_FLAGS_RELEASE}") # before CMake fills in its own
project(quartz VERSION 1.0.0 LANGUAGES C)

include(cmake/Options.cmake)
include(cmake/Flags.cmake)
include(cmake/Modules.cmake)
include(cmake/Parts.cmake)
include(cmake/Commands.cmake)
include(cmake/Libedit.cmake)
include(cmake/Libraries.cmake)
if(QUARTZ_INSTALL)
  include(cmake/Install.cmake)
endif()

if(QUARTZ_TESTS)
  enable_testing()
  add_subdirectory(tests EXCLUDE_FROM_ALL)
  add_subdirectory(generators EXCLUDE_FROM_ALL)
endif()

if(QUARTZ_TESTS AND UNIX)
  add_subdirectory(bench EXCLUDE_FROM_ALL)
endif()
