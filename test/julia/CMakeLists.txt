# Julia cannot load a library that is instrumented with a sanitizer, as the Debug builds of CI are.
if(CMAKE_BUILD_TYPE STREQUAL "Debug")
  return()
endif()

add_test(NAME julia_package COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/package.sh"
  $<TARGET_FILE:cbalance> "${PROJECT_BINARY_DIR}/julia")
set_tests_properties(julia_package PROPERTIES
  LABELS julia SKIP_RETURN_CODE ${CBALANCE_SKIP_CODE} TIMEOUT 900)
