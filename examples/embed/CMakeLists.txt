# Builds these hosts against an installed Quartz, or with -DQUARTZ_GIT=URL against one that it fetches.
cmake_minimum_required(VERSION 3.16)
project(hosts LANGUAGES C CXX)

if(QUARTZ_GIT)
  set(QUARTZ_GIT_TAG main CACHE STRING "The commit to fetch")
  include(FetchContent)
  FetchContent_Declare(quartz GIT_REPOSITORY "${QUARTZ_GIT}" GIT_TAG "${QUARTZ_GIT_TAG}")
  FetchContent_MakeAvailable(quartz)
else()
  find_package(quartz 1.0 REQUIRED)
endif()

foreach(source hello.c plugins.c rules.cpp)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE quartz::quartz)
endforeach()
