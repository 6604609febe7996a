# The module `re` runs on PCRE2 if that is installed. PCRE2_LIBRARIES is what a program must then link; else it is empty.

option(QUARTZ_PCRE2 "Use PCRE2 for the module re if it is installed" ON)

set(PCRE2_LIBRARIES "")
if(QUARTZ_PCRE2)
  find_path(PCRE2_INCLUDE_DIR pcre2.h)
  find_library(PCRE2_LIBRARY pcre2-8)
endif()

if(QUARTZ_PCRE2 AND PCRE2_INCLUDE_DIR AND PCRE2_LIBRARY)
  set(PCRE2_LIBRARIES "${PCRE2_LIBRARY}")
  target_compile_definitions(part_stdlib PRIVATE ZR_HAS_PCRE2)
  target_include_directories(part_stdlib SYSTEM PRIVATE "${PCRE2_INCLUDE_DIR}")
  target_link_libraries(internals PUBLIC ${PCRE2_LIBRARIES})
else()
  message(STATUS "Building without PCRE2 (on Debian, libpcre2-dev), so the module re will raise errors")
  list(APPEND MISSING_FEATURES re)
endif()
