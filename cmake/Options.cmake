# What can be chosen at configure time, and the compiler flags that follow from it.

string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" top_level)

option(QUARTZ_TESTS "Define the targets for tests and benchmarks" ${top_level})
option(QUARTZ_INSTALL "Define what `cmake --install` and CPack take" ${top_level})
option(QUARTZ_STRICT "Treat warnings as errors" OFF)
option(QUARTZ_PORTABLE "Use no compiler extension; the interpreter dispatches by switch" OFF)
option(QUARTZ_JIT "Compile hot code to machine code where the processor is supported" ON)
set(QUARTZ_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(top_level AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")

include_directories("${PROJECT_SOURCE_DIR}/src" "${PROJECT_SOURCE_DIR}/include")
add_compile_definitions(_XOPEN_SOURCE=700 _DEFAULT_SOURCE _FILE_OFFSET_BITS=64)

if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
  set(CMAKE_C_FLAGS_RELEASE "-O2 -DNDEBUG")
  add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla -Wundef
                      -Wformat=2 -Wwrite-strings)
  # A fused multiply-add would round differently from one processor to the next.
  add_compile_options(-ffp-contract=off -fno-math-errno)
  # The heap reuses memory for objects of different types, and reads each through its header.
  add_compile_options(-fno-strict-aliasing)
  if(QUARTZ_STRICT)
    add_compile_options(-Werror)
  endif()
  if(QUARTZ_SANITIZE)
    add_compile_options(-fsanitize=${QUARTZ_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer -g)
    add_link_options(-fsanitize=${QUARTZ_SANITIZE})
  endif()
endif()

if(QUARTZ_PORTABLE)
  add_compile_definitions(ZR_PORTABLE)
endif()

if(NOT QUARTZ_JIT)
  add_compile_definitions(ZR_NO_JIT)
endif()
