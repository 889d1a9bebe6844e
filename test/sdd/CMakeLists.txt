# SDD test matrices, and dense computations on them that do not use the library.
add_library(cbalance_sdd_reference STATIC reference.cpp)
target_compile_options(cbalance_sdd_reference PRIVATE ${CBALANCE_TEST_OPTIMIZATION})
target_link_libraries(cbalance_sdd_reference PUBLIC cbalance_testing PRIVATE cbalance_warnings)

cbalance_add_test(sdd SOURCES minimize_test.cpp oracle_method_test.cpp oracle_test.cpp solve_test.cpp
  LIBRARIES cbalance_sdd_reference LABELS sdd)
