cbalance_add_test(io
    SOURCES decimal_test.cpp files.cpp layout_test.cpp matrix_market_test.cpp table_test.cpp
            targets_test.cpp text_test.cpp write_test.cpp
    LIBRARIES cbalance_io LABELS tool)
set_source_files_properties(decimal_test.cpp PROPERTIES INCLUDE_DIRECTORIES "${PROJECT_SOURCE_DIR}/src")
set_source_files_properties(layout_test.cpp PROPERTIES
    COMPILE_DEFINITIONS CBALANCE_WITH_RBIO=$<BOOL:${CBALANCE_WITH_RBIO}>)

cbalance_add_test(command
    SOURCES command_test.cpp eig_test.cpp files.cpp process.cpp usage_test.cpp
            "${PROJECT_SOURCE_DIR}/src/tool/partners.cpp"
    LIBRARIES cbalance_io LABELS tool)
target_compile_definitions(test_command PRIVATE CBALANCE_COMMAND="$<TARGET_FILE:cbalance_tool>")
add_dependencies(test_command cbalance_tool)

find_package(nlohmann_json 3 QUIET)
if(nlohmann_json_FOUND)
  target_sources(test_command PRIVATE cases_test.cpp)
  target_link_libraries(test_command PRIVATE nlohmann_json::nlohmann_json)
  set_source_files_properties(cases_test.cpp PROPERTIES
      COMPILE_DEFINITIONS CBALANCE_TABLES="${PROJECT_SOURCE_DIR}/test/cases/tables")
endif()

add_test(NAME command_json
    COMMAND "${CMAKE_COMMAND}" "-DCBALANCE=$<TARGET_FILE:cbalance_tool>"
            -P "${CMAKE_CURRENT_SOURCE_DIR}/json_test.cmake")
set_tests_properties(command_json PROPERTIES LABELS tool TIMEOUT 600)
