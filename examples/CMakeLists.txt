add_executable(example_balance balance.c)
target_link_libraries(example_balance PRIVATE cbalance cbalance_warnings)
set_target_properties(example_balance PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)

if(CBALANCE_BUILD_TESTS)
  add_test(NAME example_balance COMMAND example_balance)
  set_tests_properties(example_balance PROPERTIES
    LABELS examples PASS_REGULAR_EXPRESSION "entries 1 1\n.*entries 1 2 2\n.*entries 2 3\n")
endif()
