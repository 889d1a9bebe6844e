foreach(name balance minimize)
  add_executable(example_${name} ${name}.c)
  target_link_libraries(example_${name} PRIVATE cbalance cbalance_warnings m)
  set_target_properties(example_${name} PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
endforeach()

if(CBALANCE_BUILD_TESTS)
  add_test(NAME example_balance COMMAND example_balance)
  set_tests_properties(example_balance PROPERTIES
    LABELS examples PASS_REGULAR_EXPRESSION "entries 1 1\n.*entries 1 2 2\n.*entries 2 3\n")
  # The values of the closed form at 0.25, 1 and 4.
  add_test(NAME example_minimize COMMAND example_minimize)
  set_tests_properties(example_minimize PROPERTIES
    LABELS examples PASS_REGULAR_EXPRESSION "= 3.899,.*= 1.483,.*= 0.071,")
endif()
