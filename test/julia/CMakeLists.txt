cbalance_add_test(julia_pattern SOURCES pattern_test.c LIBRARIES m LABELS julia)
# The shared precompiled headers are C++.
set_target_properties(test_julia_pattern PROPERTIES DISABLE_PRECOMPILE_HEADERS ON)

add_test(NAME julia_signatures COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/signatures.sh")
add_test(NAME julia_package
  COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/package.sh" $<TARGET_FILE:cbalance>)
set_tests_properties(julia_signatures julia_package PROPERTIES
  LABELS julia SKIP_RETURN_CODE ${CBALANCE_SKIP_CODE} TIMEOUT 600)
