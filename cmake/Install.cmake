# What `cmake --install` puts in place, and the packages that `cpack` makes of it. No installed file names the prefix
# or any other path of this machine, so the tree can be moved.

include(CMakePackageConfigHelpers)

set(templates "${PROJECT_SOURCE_DIR}/cmake/package")
set(made "${PROJECT_BINARY_DIR}/package")

install(TARGETS quartz zircon)
install(TARGETS ${public_libraries} EXPORT quartz-targets)
install(FILES include/quartz.h include/zircon.h TYPE INCLUDE)
install(DIRECTORY docs/ TYPE DOC FILES_MATCHING PATTERN "*.md" PATTERN "*.svg" PATTERN "*.png" PATTERN man EXCLUDE)
install(FILES LICENSE TYPE DOC RENAME copyright)
install(FILES docs/man/quartz.1 docs/man/zircon.1 DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
install(FILES docs/man/libquartz.3 docs/man/libzircon.3 DESTINATION "${CMAKE_INSTALL_MANDIR}/man3")

# For find_package.
set(config_folder "${CMAKE_INSTALL_LIBDIR}/cmake/quartz")
write_basic_package_version_file("${made}/quartz-config-version.cmake" COMPATIBILITY SameMajorVersion)
configure_file("${templates}/quartz-config.cmake.in" "${made}/quartz-config.cmake" @ONLY)
install(EXPORT quartz-targets NAMESPACE quartz:: DESTINATION "${config_folder}")
install(FILES "${made}/quartz-config.cmake" "${made}/quartz-config-version.cmake" DESTINATION "${config_folder}")

# For pkg-config.
file(RELATIVE_PATH include_from_pc "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
set(private_flags "")
if(has_pcre2)
  string(APPEND private_flags " -lpcre2-8")
endif()
if(math_library)
  string(APPEND private_flags " -l${math_library}")
endif()
set(about_zircon "Runs Quartz bytecode under limits")
set(about_quartz "Compiles Quartz source and runs it under limits")
foreach(library zircon quartz)
  set(about "${about_${library}}")
  configure_file("${templates}/library.pc.in" "${made}/${library}.pc" @ONLY)
  install(FILES "${made}/${library}.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
endforeach()

set(CPACK_GENERATOR TGZ)
find_program(DPKG_SHLIBDEPS dpkg-shlibdeps)
if(DPKG_SHLIBDEPS AND NOT CMAKE_CROSSCOMPILING)
  list(APPEND CPACK_GENERATOR DEB)
endif()
set(CPACK_PACKAGE_FILE_NAME "quartz-${PROJECT_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR}")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "small, fast scripting language that runs untrusted code under limits")
set(CPACK_PACKAGE_DESCRIPTION "The commands quartz and zircon, and the libraries and headers to embed them.")
set(CPACK_STRIP_FILES ON)
if(NOT CPACK_PACKAGE_CONTACT)
  set(CPACK_PACKAGE_CONTACT "The Quartz project")
endif()
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION interpreters)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON) # which also has ldconfig run
if(has_pcre2)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS libedit2) # loaded at a prompt
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS libpcre2-dev) # for linking statically
endif()
include(CPack)
