# libzircon and libquartz, static and shared. They are linked from the same objects as the commands, and libquartz holds
# all of libzircon. Hosts know them as quartz::zircon, quartz::quartz, quartz::zircon_shared and quartz::quartz_shared.

include(GNUInstallDirs)

function(quartz_list_objects result)
  set(objects "")
  foreach(part ${ARGN})
    if(TARGET quartz_part_${part})
      list(APPEND objects $<TARGET_OBJECTS:quartz_part_${part}>)
    endif()
  endforeach()
  set(${result} "${objects}" PARENT_SCOPE)
endfunction()

quartz_list_objects(machine_objects codegen vm stdlib jit api)
quartz_list_objects(compiler_objects quartz api_source)

# Of the two parts that everything shares, each library leaves out the files that it has no use for.
set(unused_by_quartz "platform_process|process_heap|process_stack|budget|assemble|disassemble|scanner")
set(unused_by_zircon "${unused_by_quartz}|quote|write")
set(objects_of_zircon ${machine_objects})
set(objects_of_quartz ${machine_objects} ${compiler_objects})

set(public_libraries "")

function(quartz_add_library library kind name)
  set(target lib${name})
  add_library(${target} ${kind} ${objects_of_${library}})
  foreach(part base bytecode)
    target_sources(${target} PRIVATE "$<FILTER:$<TARGET_OBJECTS:quartz_part_${part}>,EXCLUDE,/(${unused_by_${library}})[.]c[.]o>")
  endforeach()
  set_target_properties(${target} PROPERTIES OUTPUT_NAME ${library} EXPORT_NAME ${name} LINKER_LANGUAGE C)
  target_include_directories(${target} INTERFACE "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>"
                                                 "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
  if(has_pcre2)
    # Where it lies on this machine says nothing about where it does on another: quartz-config.cmake looks for it.
    target_link_libraries(${target} PRIVATE "$<BUILD_INTERFACE:${PCRE2_LIBRARY}>" $<INSTALL_INTERFACE:quartz::pcre2>)
  endif()
  target_link_libraries(${target} PRIVATE ${math_library})
  add_library(quartz::${name} ALIAS ${target})
  set(public_libraries ${public_libraries} ${target} PARENT_SCOPE)
endfunction()

# A DLL exports what a list names. Marks in the objects would also make every host of a static library export them.
function(quartz_export_from_dll library)
  set(list "EXPORTS\n")
  set(headers zircon ${library})
  list(REMOVE_DUPLICATES headers)
  foreach(header ${headers})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "include/${header}.h")
    file(READ "include/${header}.h" text)
    string(REGEX MATCHALL "\nZR_API [^(]*" declarations "${text}")
    list(TRANSFORM declarations REPLACE ".*[ *]" "")
    list(JOIN declarations "\n" names)
    string(APPEND list "${names}\n")
  endforeach()
  file(GENERATE OUTPUT "${PROJECT_BINARY_DIR}/${library}.def" CONTENT "${list}")
  target_sources(lib${library}_shared PRIVATE "${PROJECT_BINARY_DIR}/${library}.def")
  # With Microsoft's names, the import library would replace the static one.
  if(MSVC)
    set_target_properties(lib${library}_shared PROPERTIES OUTPUT_NAME lib${library})
  endif()
endfunction()

get_property(has_shared_libraries GLOBAL PROPERTY TARGET_SUPPORTS_SHARED_LIBS)
if(CMAKE_EXE_LINKER_FLAGS MATCHES "(^| )--?static(-pie)?( |$)" OR CMAKE_C_COMPILER_TARGET MATCHES "wasm")
  set(has_shared_libraries FALSE)
endif()

foreach(library zircon quartz)
  quartz_add_library(${library} STATIC ${library})
  if(NOT has_shared_libraries)
    continue()
  endif()
  quartz_add_library(${library} SHARED ${library}_shared)
  set_target_properties(lib${library}_shared PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
  if(WIN32)
    quartz_export_from_dll(${library})
  elseif(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND NOT QUARTZ_SANITIZE)
    target_link_options(lib${library}_shared PRIVATE LINKER:--no-undefined,--gc-sections,-Bsymbolic-functions)
  endif()
endforeach()
