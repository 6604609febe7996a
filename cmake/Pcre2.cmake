# The module `re` runs on PCRE2, and is absent without it. This sets `has_pcre2` if the libraries are to link with that.

option(QUARTZ_PCRE2 "Use PCRE2 for the module re if it is installed" ON)

set(has_pcre2 FALSE)
if(NOT QUARTZ_MODULE_RE)
  return()
endif()

if(QUARTZ_PCRE2)
  find_path(PCRE2_INCLUDE_DIR pcre2.h)
  find_library(PCRE2_LIBRARY pcre2-8)
endif()

if(QUARTZ_PCRE2 AND PCRE2_INCLUDE_DIR AND PCRE2_LIBRARY)
  set(has_pcre2 TRUE)
else()
  set(lack_of_re "PCRE2, which this build lacks; install it (on Debian, libpcre2-dev) and build again")
  message(STATUS "Building without PCRE2 (on Debian, libpcre2-dev), so the module re will raise errors")
endif()
