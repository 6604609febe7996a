# How the sources are compiled. These flags come after those of the packager or the parent project, and overrule them
# only where results depend on it.

include(CheckCSourceCompiles)

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
set(CMAKE_UNITY_BUILD OFF) # many files have static functions and types of the same name

# A parent project may have a base/os/platform.h too.
include_directories(BEFORE "${PROJECT_SOURCE_DIR}/src" "${PROJECT_SOURCE_DIR}/include")
# On these systems a request for POSIX would hide MAP_ANONYMOUS and getentropy, and none is needed.
if(NOT CMAKE_SYSTEM_NAME MATCHES "Darwin|BSD")
  add_compile_definitions(_XOPEN_SOURCE=700 _DEFAULT_SOURCE _FILE_OFFSET_BITS=64)
endif()

# Sets `result` to whether a condition of the preprocessor holds on the target, once `header` is included. It links
# nothing, since a cross-compiler may be unable to.
function(quartz_check_target result header condition)
  set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
  set(CMAKE_REQUIRED_QUIET ON)
  foreach(setting FLAGS DEFINITIONS INCLUDES LIBRARIES LINK_OPTIONS)
    set(CMAKE_REQUIRED_${setting} "")
  endforeach()
  check_c_source_compiles("#include \"${header}\"\n#if !(${condition})\n#error\n#endif\nextern int holds;" ${result})
endfunction()

if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
  add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla -Wundef
                      -Wformat=2 -Wwrite-strings)
  # Scripts compute by IEEE 754, with NaN, the infinities and -0. The first flag undoes -ffast-math and each of its
  # parts. A fused multiply-add would round differently from one processor to the next.
  add_compile_options(-fno-fast-math -ffp-contract=off -fno-math-errno)
  if(CMAKE_C_COMPILER_ID STREQUAL "GNU")
    add_compile_options(-fno-single-precision-constant)
  endif()
  # So would the x87, which rounds twice.
  quartz_check_target(QUARTZ_TARGET_USES_X87 float.h "defined(__i386__) && FLT_EVAL_METHOD != 0")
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
elseif(MSVC)
  add_compile_options(/fp:precise)
endif()

if(QUARTZ_PORTABLE)
  add_compile_definitions(ZR_PORTABLE)
endif()
if(QUARTZ_CHECKED)
  add_compile_definitions(ZR_CHECKED)
endif()

quartz_check_target(QUARTZ_TARGET_HAS_CODEGEN "${PROJECT_SOURCE_DIR}/src/codegen/target/link.h" HAS_CODEGEN)
if(NOT QUARTZ_TARGET_HAS_CODEGEN)
  set(QUARTZ_JIT OFF)
endif()

if(NOT QUARTZ_JIT)
  add_compile_definitions(ZR_NO_JIT)
endif()
