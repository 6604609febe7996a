# The two commands: each is its folder in src/cli, and what they share.

quartz_find_sources(shared_sources cli/common)
add_library(quartz_part_cli OBJECT ${shared_sources})
target_compile_definitions(quartz_part_cli PRIVATE QUARTZ_VERSION="${PROJECT_VERSION}")

foreach(command quartz zircon)
  quartz_find_sources(sources cli/${command})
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
