# It builds nothing, so once is enough: instrumented and cross builds leave it out.
if(NOT CMAKE_BUILD_TYPE STREQUAL "Release" OR CMAKE_CROSSCOMPILING)
  return()
endif()

add_test(NAME missing_dependencies COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/run" "${CMAKE_COMMAND}")
set_tests_properties(missing_dependencies PROPERTIES LABELS package TIMEOUT 600)
