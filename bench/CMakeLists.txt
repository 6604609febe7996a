# The harness. A section that needs programs of its own adds them here, as dependencies of `benchmark`.

file(GLOB sources CONFIGURE_DEPENDS *.c)
add_executable(benchmark ${sources} $<TARGET_OBJECTS:quartz_part_base> $<TARGET_OBJECTS:quartz_part_process>)
target_link_libraries(benchmark PRIVATE m ${thread_library})
target_compile_definitions(benchmark PRIVATE BENCH_SOURCE_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}"
                           BENCH_OUTPUT_FOLDER="${CMAKE_CURRENT_BINARY_DIR}" BENCH_BINARY_FOLDER="${PROJECT_BINARY_DIR}")

add_custom_target(bench COMMAND "${CMAKE_COMMAND}" --build "${PROJECT_BINARY_DIR}" COMMAND benchmark USES_TERMINAL)

add_executable(quartz_host embedding/quartz_host.c)
target_link_libraries(quartz_host PRIVATE quartz::quartz)
add_dependencies(benchmark quartz_host)
find_library(LUA_STATIC_LIBRARY liblua5.4.a)
if(LUA_STATIC_LIBRARY)
  add_executable(lua_host embedding/lua_host.c)
  target_link_libraries(lua_host PRIVATE "${LUA_STATIC_LIBRARY}" m ${CMAKE_DL_LIBS})
  add_dependencies(benchmark lua_host)
endif()
