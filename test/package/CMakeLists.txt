# An instrumented library cannot be loaded by outside programs.
if(NOT CMAKE_BUILD_TYPE STREQUAL "Release" OR NOT CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
  return()
endif()

foreach(check install pkg_config find_package fetch_content deb docs tutorials r)
  add_test(NAME package_${check} COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/run" ${check} "${PROJECT_BINARY_DIR}")
  set_tests_properties(package_${check} PROPERTIES
    LABELS package SKIP_RETURN_CODE ${CBALANCE_SKIP_CODE} TIMEOUT 900)
endforeach()
set_tests_properties(package_install PROPERTIES FIXTURES_SETUP installed)
set_tests_properties(package_pkg_config package_find_package package_docs package_tutorials package_r
  PROPERTIES FIXTURES_REQUIRED installed)
set_tests_properties(package_install package_deb PROPERTIES RESOURCE_LOCK install_manifest)
