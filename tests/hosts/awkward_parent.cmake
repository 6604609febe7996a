# What a project that fetches ours may have done beforehand. None of it may break the build or change a result.
file(WRITE "${CMAKE_BINARY_DIR}/own/base/platform.h" "#error this header belongs to the parent\n")
include_directories(BEFORE "${CMAKE_BINARY_DIR}/own")

foreach(name internals base vm jit tests runner benchmark)
  add_library(${name} INTERFACE)
endforeach()

set(CMAKE_UNITY_BUILD ON)
add_compile_options(-Ofast -ffast-math)
add_link_options(-ffast-math)
