# What can be chosen at configure time, and the compiler flags that follow from it.

include(CheckCSourceCompiles)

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
# On these systems a request for POSIX would hide MAP_ANONYMOUS and getentropy, and none is needed.
if(NOT CMAKE_SYSTEM_NAME MATCHES "Darwin|BSD")
  add_compile_definitions(_XOPEN_SOURCE=700 _DEFAULT_SOURCE _FILE_OFFSET_BITS=64)
endif()

# Sets `result` to whether a condition of the preprocessor holds on the target, once `header` is included.
function(check_target result header condition)
  set(CMAKE_REQUIRED_QUIET ON)
  check_c_source_compiles("#include \"${header}\"\n#if ${condition}\nint main(void) { return 0; }\n#endif" ${result})
endfunction()

if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
  set(CMAKE_C_FLAGS_RELEASE "-O2 -DNDEBUG")
  add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla -Wundef
                      -Wformat=2 -Wwrite-strings)
  # A fused multiply-add would round differently from one processor to the next.
  add_compile_options(-ffp-contract=off -fno-math-errno)
  # So would the x87, which rounds twice.
  check_target(QUARTZ_TARGET_USES_X87 float.h "defined(__i386__) && FLT_EVAL_METHOD != 0")
  if(QUARTZ_TARGET_USES_X87)
    add_compile_options(-msse2 -mfpmath=sse)
  endif()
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

check_target(QUARTZ_TARGET_HAS_CODEGEN "${PROJECT_SOURCE_DIR}/src/codegen/link.h" HAS_CODEGEN)
if(NOT QUARTZ_TARGET_HAS_CODEGEN)
  set(QUARTZ_JIT OFF)
endif()

if(NOT QUARTZ_JIT)
  add_compile_definitions(ZR_NO_JIT)
endif()
