# What can be chosen at configure time.

string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" top_level)

option(QUARTZ_TESTS "Define the targets for tests and benchmarks" ${top_level})
option(QUARTZ_INSTALL "Define what `cmake --install` and CPack take" ${top_level})
option(QUARTZ_STRICT "Treat warnings as errors" OFF)
option(QUARTZ_CHECKED "Check the toolchain's own invariants as it runs" OFF)
option(QUARTZ_PORTABLE "Use no compiler extension; the interpreter dispatches by switch" OFF)
option(QUARTZ_JIT "Compile hot code to machine code where the processor is supported" ON)
set(QUARTZ_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(top_level AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()

# The code is tuned for these. Flags that a packager, a toolchain file or a parent project has chosen stay as they are.
set(tuned_release_flags "-O2 -DNDEBUG")
if(top_level AND NOT release_flags_given AND CMAKE_C_FLAGS_RELEASE STREQUAL "-O3 -DNDEBUG")
  set_property(CACHE CMAKE_C_FLAGS_RELEASE PROPERTY VALUE "${tuned_release_flags}")
endif()
