# The two commands. In src/cli, a file whose name starts with a command's belongs to that command; the rest are shared.

file(GLOB shared_sources CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/src/cli/*.c")
list(FILTER shared_sources EXCLUDE REGEX "/(quartz|zircon)[^/]*$")
add_library(quartz_part_cli OBJECT ${shared_sources})
target_compile_definitions(quartz_part_cli PRIVATE QUARTZ_VERSION="${PROJECT_VERSION}")

foreach(command quartz zircon)
  file(GLOB sources CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/src/cli/${command}*.c")
  add_executable(${command} ${sources})
  target_link_libraries(${command} PRIVATE quartz_part_cli quartz_internals)
  target_compile_definitions(${command} PRIVATE QUARTZ_VERSION="${PROJECT_VERSION}")
  # As much C stack as other systems give a command.
  if(MINGW)
    target_link_options(${command} PRIVATE LINKER:--stack,8388608)
  elseif(WIN32)
    target_link_options(${command} PRIVATE LINKER:/STACK:8388608)
  endif()
endforeach()
