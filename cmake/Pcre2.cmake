# The module `re` runs on PCRE2 if that is installed.

option(QUARTZ_PCRE2 "Use PCRE2 for the module re if it is installed" ON)

if(QUARTZ_PCRE2)
  find_path(PCRE2_INCLUDE_DIR pcre2.h)
  find_library(PCRE2_LIBRARY pcre2-8)
endif()

if(QUARTZ_PCRE2 AND PCRE2_INCLUDE_DIR AND PCRE2_LIBRARY)
  set(has_pcre2 TRUE)
  set(missing_features "")
  target_compile_definitions(quartz_part_stdlib PRIVATE ZR_HAS_PCRE2)
  target_include_directories(quartz_part_stdlib SYSTEM PRIVATE "${PCRE2_INCLUDE_DIR}")
  target_link_libraries(quartz_internals PUBLIC ${PCRE2_LIBRARY})
else()
  set(has_pcre2 FALSE)
  set(missing_features re)
  message(STATUS "Building without PCRE2 (on Debian, libpcre2-dev), so the module re will raise errors")
endif()
