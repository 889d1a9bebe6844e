# What is installed, and the packages made of it. Every path in it is relative, so the tree can move.
include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/cbalance)
if(APPLE)
  set(origin @loader_path)
else()
  set(origin $ORIGIN)
endif()
file(RELATIVE_PATH lib_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(cbalance_tool PROPERTIES INSTALL_RPATH ${origin}/${lib_from_bin} EXPORT_NAME tool)
set_target_properties(cbalance_lapack PROPERTIES INSTALL_RPATH ${origin} EXPORT_NAME lapack)

install(TARGETS cbalance cbalance_lapack cbalance_tool EXPORT cbalance-targets)
install(FILES include/cbalance.h TYPE INCLUDE)
install(FILES docs/cbalance.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES LICENSE README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC PATTERN *.1 EXCLUDE)

# The libraries are shared, so their users need none of their dependencies.
install(EXPORT cbalance-targets NAMESPACE cbalance:: FILE cbalance-config.cmake
  DESTINATION ${package_dir})
write_basic_package_version_file(cbalance-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/cbalance-config-version.cmake DESTINATION ${package_dir})

configure_file(cbalance.pc.in cbalance.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/cbalance.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR TGZ)
  find_program(DPKG_SHLIBDEPS dpkg-shlibdeps)
  if(DPKG_SHLIBDEPS)
    list(APPEND CPACK_GENERATOR DEB)
  endif()
  set(CPACK_PACKAGE_CONTACT "The cbalance authors" CACHE STRING "The maintainer named in packages")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION math)
  set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "A library with a LAPACK-style C interface, and a command.")
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  set(CPACK_SOURCE_IGNORE_FILES "/\\\\.git/" "/build[^/]*/")
  include(CPack)
endif()
