find_package(nlohmann_json 3 QUIET)
if(NOT nlohmann_json_FOUND)
  message(WARNING "nlohmann_json was not found: the cases in test/cases will not be tested")
  return()
endif()

cbalance_add_test(scaling_cases
  SOURCES scaling_test.cpp uses_test.cpp LIBRARIES nlohmann_json::nlohmann_json LABELS cases)
target_compile_definitions(test_scaling_cases
  PRIVATE CBALANCE_CASES="${CMAKE_CURRENT_SOURCE_DIR}")
