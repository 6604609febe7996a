# The optional modules of the library. Each folder in src/stdlib/optional is one, and gets an option such as
# QUARTZ_MODULE_JSON. A module is absent if its option is off, or if something that it needs was not found.
#
# This sets `absent_modules`, and writes quartz_modules.h, from which src/stdlib/standard.c learns which modules to
# register and what to say of the others.

set(optional_folder "${PROJECT_SOURCE_DIR}/src/stdlib/optional")
file(GLOB optional_modules CONFIGURE_DEPENDS RELATIVE "${optional_folder}" "${optional_folder}/*")
list(FILTER optional_modules INCLUDE REGEX "^[a-z0-9]+$")

# lack_of_NAME completes the message "json.parse needs …", and is empty for a module that is built.
foreach(module ${optional_modules})
  string(TOUPPER "QUARTZ_MODULE_${module}" option)
  option(${option} "Build the module ${module} of the library" ON)
  set(lack_of_${module} "")
  if(NOT ${option})
    set(lack_of_${module} "the module ${module}, which this build leaves out; build again with -D${option}=ON")
  endif()
endforeach()

include(cmake/Pcre2.cmake)

set(absent_modules "")
set(list "")
foreach(module ${optional_modules})
  if(lack_of_${module} STREQUAL "")
    string(APPEND list " \\\n    BUILT(${module})")
  else()
    string(APPEND list " \\\n    ABSENT_FOR(${module}, \"${lack_of_${module}}\")")
    list(APPEND absent_modules ${module})
  endif()
endforeach()

set(generated_folder "${PROJECT_BINARY_DIR}/generated")
file(GENERATE OUTPUT "${generated_folder}/quartz_modules.h"
     CONTENT "// Written by cmake/Modules.cmake.\n#define OPTIONAL_MODULES(BUILT, ABSENT_FOR)${list}\n")
