# The REPL edits lines with libedit. Only its header is needed here: the command loads the library when a prompt opens.

option(QUARTZ_LIBEDIT "Use libedit at the prompt if it is installed" ON)

if(QUARTZ_LIBEDIT AND UNIX AND NOT CMAKE_CROSSCOMPILING)
  find_path(LIBEDIT_INCLUDE_DIR histedit.h)
endif()

if(QUARTZ_LIBEDIT AND LIBEDIT_INCLUDE_DIR)
  target_compile_definitions(quartz PRIVATE HAS_LIBEDIT)
  target_include_directories(quartz SYSTEM PRIVATE "${LIBEDIT_INCLUDE_DIR}")
  target_link_libraries(quartz PRIVATE ${CMAKE_DL_LIBS})
else()
  message(STATUS "Building without libedit (on Debian, libedit-dev), so the REPL will have no history or completion")
endif()
