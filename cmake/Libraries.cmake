# libzircon and libquartz, static and shared. They are linked from the same objects as the commands, and libquartz holds
# all of libzircon. Hosts know them as quartz::zircon, quartz::quartz, quartz::zircon_shared and quartz::quartz_shared.

include(GNUInstallDirs)

function(objects_of result)
  foreach(part ${ARGN})
    if(TARGET part_${part})
      list(APPEND objects $<TARGET_OBJECTS:part_${part}>)
    endif()
  endforeach()
  set(${result} "${objects}" PARENT_SCOPE)
endfunction()

objects_of(machine_objects codegen vm stdlib jit api)
objects_of(compiler_objects quartz api_source)

# Of the two parts that everything shares, each library leaves out the files that it has no use for.
set(unused_by_quartz "platform_process|assemble|disassemble|scanner")
set(unused_by_zircon "${unused_by_quartz}|write")
set(objects_of_zircon ${machine_objects})
set(objects_of_quartz ${machine_objects} ${compiler_objects})

set(system_libraries ${PCRE2_LIBRARIES})
if(MATH_LIBRARY)
  list(APPEND system_libraries m)
endif()

function(add_public_library library kind name)
  set(target lib${name})
  add_library(${target} ${kind} ${objects_of_${library}})
  foreach(part base bytecode)
    target_sources(${target} PRIVATE "$<FILTER:$<TARGET_OBJECTS:part_${part}>,EXCLUDE,/(${unused_by_${library}})[.]c[.]o>")
  endforeach()
  set_target_properties(${target} PROPERTIES OUTPUT_NAME ${library} EXPORT_NAME ${name} LINKER_LANGUAGE C)
  target_include_directories(${target} INTERFACE "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>"
                                                 "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
  target_link_libraries(${target} PRIVATE ${system_libraries})
  add_library(quartz::${name} ALIAS ${target})
  set(public_libraries ${public_libraries} ${target} PARENT_SCOPE)
endfunction()

get_property(has_shared_libraries GLOBAL PROPERTY TARGET_SUPPORTS_SHARED_LIBS)
if(CMAKE_EXE_LINKER_FLAGS MATCHES "-static" OR CMAKE_C_COMPILER_TARGET MATCHES "wasm")
  set(has_shared_libraries FALSE)
endif()

foreach(library zircon quartz)
  add_public_library(${library} STATIC ${library})
  if(NOT has_shared_libraries)
    continue()
  endif()
  add_public_library(${library} SHARED ${library}_shared)
  set_target_properties(lib${library}_shared PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
  if(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND NOT QUARTZ_SANITIZE)
    target_link_options(lib${library}_shared PRIVATE LINKER:--no-undefined,--gc-sections,-Bsymbolic-functions)
  endif()
endforeach()

if(WIN32)
  target_compile_definitions(part_api PRIVATE ZR_BUILDING_DLL)
  target_compile_definitions(part_api_source PRIVATE ZR_BUILDING_DLL)
endif()
